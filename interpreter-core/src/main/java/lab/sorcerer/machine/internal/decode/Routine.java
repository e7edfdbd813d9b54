package lab.sorcerer.machine.internal.decode;

import java.util.List;
import lab.sorcerer.machine.BasicError;
import lab.sorcerer.machine.internal.BasicException;
import org.jspecify.annotations.Nullable;

/**
 * One decoded statement, or the expression of an FN.
 *
 * <p>A statement is known by the address of the colon or 00 before it, which is what FOR, GOSUB and CONT remember.
 */
public final class Routine {
    /** The {@link #line} of a statement that follows a colon. */
    public static final int SAME_LINE = -1;

    /** No routine costs less. */
    public static final int LEAST_CYCLES = 900;

    /** The number of the line that it starts. */
    public final int line;

    /** False for the end of the program and for text that follows no separator, which are not counted. */
    public final boolean isStatement;

    /** The cost of everything up to the first THEN. */
    public final int cycles;

    public final long[] code;

    /** For each point where it can pause: the index of the next instruction, and the number of operands waiting. */
    private final int[] points;

    // What the fast tier has learnt of the statement. It is dropped with the routine, and never changes a result.

    public int heat;

    /** Where its NEXT or RETURN last went. */
    public int lastJump;

    /** The address of the variable that its bare NEXT last stepped, or 0. */
    public int lastLoopVariable;

    public @Nullable Object compiled;

    Routine(int line, boolean isStatement, int cycles, long[] code, int[] points) {
        this.line = line;
        this.isStatement = isStatement;
        this.cycles = cycles;
        this.code = code;
        this.points = points;
    }

    public boolean contains(Op op) {
        for (long instruction : code) {
            if (Instruction.op(instruction) == op) {
                return true;
            }
        }
        return false;
    }

    /** Adds numbers that are equal only for routines that do the same. */
    public void describe(List<Long> key) {
        key.add((long) line << 32 | cycles);
        key.add((long) code.length);
        for (long instruction : code) {
            key.add(instruction);
        }
    }

    /** Counting from 1, the point that lies just before this instruction. */
    public int pointBefore(int index) {
        int point = 1;
        while (points[2 * point - 2] != index) {
            point++;
        }
        return point;
    }

    /**
     * The index of the instruction at a point, where point 0 is the start.
     *
     * @throws BasicException if the text has been changed under the paused statement, and no longer has such a point
     */
    public int resume(int point, int operands) {
        if (point == 0 && operands == 0) {
            return 0;
        }
        if (point == 0 || point > points.length / 2 || points[2 * point - 1] != operands) {
            throw new BasicException(BasicError.SYNTAX);
        }
        return points[2 * point - 2];
    }
}
