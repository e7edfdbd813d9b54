package lab.sorcerer.machine.debug;

import java.util.Optional;
import java.util.function.Supplier;
import lab.sorcerer.machine.Machine;

/** A variable or a cell of the screen, whose writes can be watched for. */
public sealed interface Subject permits VariableSubject, CellSubject {
    /** Whether the machine has such a thing now. */
    boolean existsIn(Machine machine);

    /**
     * Begins to watch a machine that will have this subject once it has been run on. It must have no other gate or watch.
     *
     * @param now describes a write that is made at this very point
     * @param exact false to learn only whether there may have been a write, which does not slow the machine
     */
    Watch watch(Machine machine, Supplier<Write> now, boolean exact);

    interface Watch {
        /** The last write so far, if there was one. */
        Optional<Write> lastWrite();

        /** What the subject was when the watch began; empty if it was nothing yet. */
        Optional<Subject> earlier();
    }

    /**
     * When it was written.
     *
     * @param statements how many had been started
     * @param byStatement whether the last of them wrote it, and not something at a prompt
     */
    record Write(long statements, long millis, boolean byStatement) {}
}
