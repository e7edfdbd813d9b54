package lab.sorcerer.machine.internal.compile;

import org.jspecify.annotations.Nullable;

/** The code of one region, which machines share. It is there from when it has been compiled until it is evicted. */
final class Compilation {
    private volatile @Nullable CompiledCode code;
    private volatile boolean evicted;

    boolean isEvicted() {
        return evicted;
    }

    @Nullable
    CompiledCode code() {
        return code;
    }

    synchronized void finish(CompiledCode compiled) {
        code = evicted ? null : compiled;
    }

    /** Takes the code from every machine that has it, so that the JVM can unload it. */
    synchronized void evict() {
        evicted = true;
        code = null;
    }
}
