package lab.sorcerer.machine.internal.compile;

import java.util.ArrayDeque;
import java.util.Deque;
import lab.sorcerer.machine.internal.Computer;
import lab.sorcerer.machine.internal.decode.Instruction;
import lab.sorcerer.machine.internal.decode.Op;
import lab.sorcerer.machine.internal.decode.Routine;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.text.Names;

/** Looks at one statement, with the FNs that it calls: how much of it can be compiled, and what that would need. */
final class Survey {
    /** With more, one statement would be too long for the JVM to optimize. It also ends an FN that calls itself. */
    private static final int MOST_INSTRUCTIONS = 300;

    final Assumptions assumptions = new Assumptions();

    /** All of the statement, or else as far as the last THEN that can be reached, or else nothing. */
    final int length;

    // These count the instructions up to the first that cannot be compiled, and so may count too many.
    int instructions;
    long cycles;
    int room;
    boolean prints;

    /** The variable that a bare NEXT was last seen to step. */
    final int loopSlot;

    private final Computer computer;

    Survey(Computer computer, Routine statement) {
        this.computer = computer;
        loopSlot = computer.variables.numericSlotAt(statement.lastLoopVariable);
        int compilable = statement.isStatement ? compilable(statement, 0, 0) : 0;
        while (compilable > 0
                && compilable < statement.code.length
                && Instruction.op(statement.code[compilable - 1]) != Op.UNLESS) {
            compilable--;
        }
        length = compilable;
    }

    /** The number of instructions that can be compiled, of a routine that is inside so many FNs. */
    private int compilable(Routine routine, int nesting, int stackBytes) {
        cycles += routine.cycles;
        Deque<Integer> called = new ArrayDeque<>();
        for (int index = 0; index < routine.code.length; index++) {
            long instruction = routine.code[index];
            Op op = Instruction.op(instruction);
            int first = Instruction.first(instruction);
            if (op == Op.TARGET && Names.isFunction(first)) {
                called.push(first);
            }
            boolean can = ++instructions <= MOST_INSTRUCTIONS
                    && (nesting == 0 || fitsInFunction(routine, op, nesting))
                    && switch (op) {
                        case CALL -> canCall(called.pop(), nesting + 1, stackBytes + first + Op.CALL_BYTES);
                        case NEXT -> canStep(routine.code[index - 1]);
                        default -> canCompile(instruction, stackBytes);
                    };
            if (!can) {
                return index;
            }
        }
        return routine.code.length;
    }

    /**
     * Compiled code cannot hand over to the interpreter inside an FN. So a surprise is allowed only where the next
     * chance to pause is back in the statement.
     */
    private static boolean fitsInFunction(Routine body, Op op, int nesting) {
        if (op == Op.FAIL || op == Op.FREE_MEMORY || (op.pauses() && op != Op.CALL)) {
            return false;
        }
        return !Calls.maySurprise(op) || (nesting == 1 && !body.contains(Op.CALL));
    }

    private boolean canCall(int slot, int nesting, int stackBytes) {
        UserFunction function = UserFunction.of(computer, slot);
        if (function == null) {
            return false;
        }
        assumptions.functions.put(slot, function);
        assumeAddress(function.parameter());
        return compilable(function.body(), nesting, stackBytes) == function.body().code.length;
    }

    /** NEXT needs a numeric variable: one that it names, or one that it has been seen to step. */
    private boolean canStep(long operand) {
        return switch (Instruction.op(operand)) {
            case TARGET -> Names.isNumber(Instruction.first(operand));
            case NUMBER -> loopSlot != Names.NO_SLOT && assumeAddress(loopSlot);
            default -> false;
        };
    }

    private boolean canCompile(long instruction, int stackBytes) {
        Op op = Instruction.op(instruction);
        int first = Instruction.first(instruction);
        switch (op) {
            case VARIABLE -> assumptions.numbers.add(first);
            case FIND -> assumeAddress(first);
            case TARGET -> {
                return assumeAddress(first);
            }
            case ELEMENT -> {
                ArrayShape shape = ArrayShape.of(computer.arrays, first);
                assumptions.arrays.put(first, shape);
                return shape != null && shape.extents().size() == Instruction.second(instruction);
            }
            case ROOM -> room = Math.max(room, stackBytes + first);
            case CHARGE -> cycles += first;
            default -> prints |= Calls.prints(op);
        }
        return Calls.covers(op) || StatementTranslator.WRITTEN_OUT.contains(op);
    }

    /** Says whether the variable exists. */
    private boolean assumeAddress(int slot) {
        int address = computer.variables.find(slot);
        assumptions.addresses.put(slot, address);
        if (Names.isNumber(slot)) {
            assumptions.numbers.add(slot);
        }
        return address != Layout.NOTHING;
    }
}
