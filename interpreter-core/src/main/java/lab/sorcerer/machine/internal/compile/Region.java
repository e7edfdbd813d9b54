package lab.sorcerer.machine.internal.compile;

import java.util.ArrayList;
import java.util.List;
import lab.sorcerer.machine.internal.decode.Routine;

/**
 * Statements that are compiled together.
 *
 * @param cycles the foreseeable cost of running every statement once
 * @param room the most stack that any of them needs
 * @param prints whether any of them writes to the screen
 */
record Region(List<Statement> statements, Assumptions assumptions, long cycles, int room, boolean prints) {
    /**
     * @param length how many of its instructions are compiled; the interpreter does the rest
     * @param likelyNext where it went last time, which is the best guess for NEXT and RETURN
     * @param loopSlot the variable that a bare NEXT is expected to step
     */
    record Statement(int address, Routine routine, int length, int likelyNext, int loopSlot) {}

    /** Regions with equal keys compile to equal code. A key refers to nothing of the machine that it came from. */
    List<Long> key() {
        List<Long> key = new ArrayList<>();
        key.add((long) statements.size());
        for (Statement statement : statements) {
            key.add((long) statement.address() << 32 | statement.length());
            key.add((long) statement.likelyNext() << 32 | statement.loopSlot());
            statement.routine().describe(key);
        }
        assumptions.describe(key);
        return key;
    }
}
