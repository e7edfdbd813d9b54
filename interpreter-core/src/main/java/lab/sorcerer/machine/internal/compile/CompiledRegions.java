package lab.sorcerer.machine.internal.compile;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Compiles regions on an executor, for any number of machines to share. Only those most recently asked for have code,
 * however many machines there are and whatever they run.
 */
public final class CompiledRegions {
    private static final int MOST_WAITING = 32;

    private final Executor executor;
    private final int threshold;
    private final int capacity;
    private final Map<List<Long>, Compilation> kept = new LinkedHashMap<>(16, 0.75f, true);
    private final AtomicInteger waiting = new AtomicInteger();
    private final AtomicInteger failures = new AtomicInteger();

    /** A statement is hot once it has been interpreted {@code threshold} times. {@code capacity} regions are kept. */
    public CompiledRegions(Executor executor, int threshold, int capacity) {
        this.executor = executor;
        this.threshold = threshold;
        this.capacity = capacity;
    }

    int threshold() {
        return threshold;
    }

    /** Null if the compiler has too much to do already, or its executor refuses. */
    synchronized @Nullable Compilation compile(Region region) {
        List<Long> key = region.key();
        Compilation compilation = kept.get(key);
        if (compilation != null || waiting.get() >= MOST_WAITING) {
            return compilation;
        }
        compilation = new Compilation();
        waiting.incrementAndGet();
        try {
            executor.execute(new Task(region, compilation));
        } catch (RejectedExecutionException refused) {
            waiting.decrementAndGet();
            return null;
        }
        kept.put(key, compilation);
        if (kept.size() > capacity) {
            Iterator<Compilation> oldest = kept.values().iterator();
            oldest.next().evict();
            oldest.remove();
        }
        return compilation;
    }

    /** How many of the regions kept have code. */
    public synchronized long compiled() {
        return kept.values().stream().filter(region -> region.code() != null).count();
    }

    /** How many regions the JVM has refused. Any is a fault in the translator. */
    public int failures() {
        return failures.get();
    }

    private final class Task implements Runnable {
        private final Region region;
        private final Compilation compilation;

        Task(Region region, Compilation compilation) {
            this.region = region;
            this.compilation = compilation;
        }

        @Override
        public void run() {
            try {
                compilation.finish(new RegionTranslator(region).compile());
            } catch (ReflectiveOperationException | RuntimeException | LinkageError refused) {
                failures.incrementAndGet(); // The interpreter goes on running these statements.
            } finally {
                waiting.decrementAndGet();
            }
        }
    }
}
