package lab.sorcerer.gateway.history;

import com.google.common.base.Suppliers;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.grpc.Context;
import io.grpc.Status;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import lab.sorcerer.machine.Accelerator;
import lab.sorcerer.machine.history.Waypoints;
import lab.sorcerer.support.GrpcErrors;

/** What all the replays of a gateway share: the processors, compiled code, and waypoints. */
final class Replays {
    /** How long one call may replay. What it has learnt is kept, so another try gets further. */
    private static final Duration LONGEST = Duration.ofSeconds(10);

    private static final long SLICE_NANOS = 2_000_000;
    private static final int CACHE_BYTES = 24 << 20;

    /** Replays take turns on half of the processors, so that they hold up neither each other nor the event loop. */
    private final Semaphore processors =
            new Semaphore(Math.max(1, Runtime.getRuntime().availableProcessors() / 2), true);
    /** It compiles on the caller's thread, and so at the caller's cost. */
    private final Supplier<Accelerator> accelerator = Suppliers.memoize(() -> Accelerator.on(Runnable::run));

    private final Cache<Key, Waypoints> waypoints = CacheBuilder.newBuilder()
            .concurrencyLevel(1)
            .expireAfterAccess(Duration.ofMinutes(5))
            .maximumWeight(CACHE_BYTES)
            .<Key, Waypoints>weigher((key, value) -> value.bytes())
            .build();

    /** A segment, by the number of the checkpoint that it starts from. */
    record Key(String sessionId, long checkpoint) {}

    Optional<Waypoints> waypoints(Key key) {
        return Optional.ofNullable(waypoints.getIfPresent(key));
    }

    void remember(Key key, Waypoints learnt) {
        waypoints.put(key, learnt);
    }

    Accelerator accelerator() {
        return accelerator.get();
    }

    /** One call's share of the processors. */
    final class Turns implements AutoCloseable {
        private final long began = System.nanoTime();
        private boolean held;
        private long heldSince;

        Duration elapsed() {
            return Duration.ofNanos(System.nanoTime() - began);
        }

        /** Lets the other replays go first, once this one has had a slice. It throws if the call is to end. */
        void pace() {
            if (held && System.nanoTime() - heldSince < SLICE_NANOS) {
                return;
            }
            close();
            if (Context.current().isCancelled()) {
                throw Status.CANCELLED.asRuntimeException();
            }
            if (elapsed().compareTo(LONGEST) > 0) {
                throw GrpcErrors.rateLimited(
                        GrpcErrors.SOON,
                        "that moment is taking long to rebuild; ask again, and the replay goes on from where it is");
            }
            processors.acquireUninterruptibly();
            held = true;
            heldSince = System.nanoTime();
        }

        @Override
        public void close() {
            if (held) {
                held = false;
                processors.release();
            }
        }
    }
}
