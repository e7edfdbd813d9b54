package lab.sorcerer.machine.internal.compile;

import org.jspecify.annotations.Nullable;

/** The code of one region, which machines share. It is there from when it has been compiled until it is evicted. */
final class Compilation {
    enum State {
        WAITING,
        COMPILED,
        FAILED,
        EVICTED
    }

    private volatile State state = State.WAITING;
    private volatile @Nullable CompiledCode code;

    State state() {
        return state;
    }

    @Nullable
    CompiledCode code() {
        return code;
    }

    /** Null if it could not be compiled. */
    synchronized void finish(@Nullable CompiledCode compiled) {
        if (state == State.WAITING) {
            code = compiled;
            state = compiled == null ? State.FAILED : State.COMPILED;
        }
    }

    /** Takes the code from every machine that has it, so that the JVM can unload it. */
    synchronized void evict() {
        state = State.EVICTED;
        code = null;
    }
}
