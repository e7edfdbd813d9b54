package lab.sorcerer.machine.internal.compile;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** Compiles regions on an executor, and keeps the most recently used for any number of machines to share. */
public final class CompiledRegions {
    /** At some tens of kilobytes each, with the JVM's machine code. */
    private static final int MOST_KEPT = 256;

    private static final int MOST_WAITING = 32;

    private final Executor executor;
    private final int threshold;
    private final Map<Region, CompletableFuture<CompiledCode>> kept = new LinkedHashMap<>(16, 0.75f, true);

    /** A statement is hot once it has been interpreted {@code threshold} times. */
    public CompiledRegions(Executor executor, int threshold) {
        this.executor = executor;
        this.threshold = threshold;
    }

    int threshold() {
        return threshold;
    }

    /** Null if the compiler has too much to do already, or its executor refuses. */
    synchronized @Nullable CompletableFuture<CompiledCode> compile(Region region) {
        CompletableFuture<CompiledCode> code = kept.get(region);
        if (code != null
                || kept.values().stream().filter(other -> !other.isDone()).count() >= MOST_WAITING) {
            return code;
        }
        try {
            code = CompletableFuture.supplyAsync(() -> new RegionTranslator(region).compile(), executor);
        } catch (RejectedExecutionException refused) {
            return null;
        }
        kept.put(region, code);
        if (kept.size() > MOST_KEPT) {
            kept.remove(kept.keySet().iterator().next());
        }
        return code;
    }

    /** Of the regions kept, how many have been compiled, and how many could not be. */
    public synchronized long count(boolean failed) {
        return kept.values().stream()
                .filter(code -> code.isDone() && code.isCompletedExceptionally() == failed)
                .count();
    }
}
