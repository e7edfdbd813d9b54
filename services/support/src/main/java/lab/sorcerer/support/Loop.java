package lab.sorcerer.support;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import lab.sorcerer.storage.StorageException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that does one thing over and over. It outlives failures, and logs an outage once, not at every try. */
public final class Loop implements AutoCloseable {
    /** The pause of a loop that has nothing to do until it is woken. */
    public static final Duration UNTIL_WOKEN = Duration.ofDays(1);

    private static final Logger LOG = LoggerFactory.getLogger(Loop.class);
    private static final Duration AFTER_FAILURE = Duration.ofMillis(200);

    private final String name;
    private final Step step;
    private final Thread thread;
    private final Semaphore wakeups = new Semaphore(0);
    /** Whether it has said that it will be back by itself, and has yet to be. */
    private final AtomicBoolean due = new AtomicBoolean();

    private volatile boolean closed;
    private volatile boolean failing;

    /** One round. */
    public interface Step {
        /** Returns how long to pause before the next. */
        Duration run() throws Exception;
    }

    public Loop(String name, Step step) {
        this.name = name;
        this.step = step;
        thread = Threads.named(name).newThread(this::run);
    }

    /** A loop that pauses after every round. */
    public static Loop every(String name, Duration pause, Runnable action) {
        return new Loop(name, () -> {
            action.run();
            return pause;
        });
    }

    /** A loop that goes on for as long as its batch says that there may be more, and then pauses. */
    public static Loop inBatches(String name, Duration pause, BooleanSupplier batch) {
        return new Loop(name, () -> batch.getAsBoolean() ? Duration.ZERO : pause);
    }

    public void start() {
        thread.start();
    }

    /** Cuts the pause short. */
    public void wake() {
        wakeups.release();
    }

    /** Sees that there is another round, but cuts no timed pause short. */
    public void wakeIfIdle() {
        if (!due.getAndSet(true)) {
            wake();
        }
    }

    /** Whether the last round threw. */
    public boolean isFailing() {
        return failing;
    }

    private void run() {
        while (!closed) {
            wakeups.drainPermits();
            due.set(false);
            Duration pause = round();
            if (!pause.equals(UNTIL_WOKEN)) {
                due.set(true);
            }
            if (failing) {
                Uninterruptibles.sleepUninterruptibly(pause);
            } else if (!closed) {
                boolean unused = Uninterruptibles.tryAcquireUninterruptibly(wakeups, pause);
            }
        }
    }

    private Duration round() {
        try {
            Duration pause = step.run();
            if (failing) {
                LOG.info("{} works again", name);
            }
            failing = false;
            return pause;
        } catch (Exception e) {
            if (!failing && !closed) {
                boolean outage = e instanceof StorageException storage
                        ? storage.isOutage()
                        : e instanceof UncheckedIOException || !(e instanceof RuntimeException);
                LOG.warn("{} failed, and will keep trying: {}", name, e.getMessage(), outage ? null : e);
            }
            failing = true;
            return AFTER_FAILURE;
        }
    }

    /** Begins no further round, and does not wait for the one under way. */
    public void stop() {
        closed = true;
        wake();
    }

    /** Lets the round under way finish, for up to two seconds. */
    @Override
    public void close() {
        stop();
        Uninterruptibles.joinUninterruptibly(thread, Duration.ofSeconds(2));
    }
}
