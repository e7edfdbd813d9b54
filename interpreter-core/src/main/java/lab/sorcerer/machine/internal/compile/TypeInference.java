package lab.sorcerer.machine.internal.compile;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import lab.sorcerer.machine.internal.compile.Operand.Constant;
import lab.sorcerer.machine.internal.decode.Instruction;
import lab.sorcerer.machine.internal.decode.Op;
import lab.sorcerer.machine.internal.text.Names;

/**
 * Guesses which of a region's variables will hold only small whole numbers. A wrong guess costs a new compilation, and
 * never changes a result.
 */
final class TypeInference {
    /** An operand, whose expression starts at this instruction. */
    private record Value(int start, boolean isWhole) {}

    private final Set<Integer> wholes;

    /** The variables that count loops, or that go into subscripts and the like. */
    private final Set<Integer> indexes = new HashSet<>();

    /** Those that are worked out from themselves, and so may grow without limit. */
    private final Set<Integer> totals = new HashSet<>();

    private TypeInference(Set<Integer> wholes) {
        this.wholes = wholes;
    }

    /** Narrows down the variables that have been whole so far. */
    static void narrow(Set<Integer> wholes, List<Region.Statement> statements) {
        TypeInference inference = new TypeInference(wholes);
        int before;
        do {
            before = wholes.size();
            for (Region.Statement statement : statements) {
                inference.follow(statement);
            }
            inference.totals.removeAll(inference.indexes);
            wholes.removeAll(inference.totals);
        } while (wholes.size() < before);
    }

    private void follow(Region.Statement statement) {
        long[] code = statement.routine().code;
        Deque<Value> stack = new ArrayDeque<>();
        for (int index = 0; index < statement.length(); index++) {
            long instruction = code[index];
            Op op = Instruction.op(instruction);
            int start = index;
            int lastStart = stack.isEmpty() ? index : stack.element().start();
            boolean lastIsWhole = !stack.isEmpty() && stack.element().isWhole();
            boolean allWhole = true;
            for (int taken = 0; taken < Instruction.takes(instruction); taken++) {
                start = stack.element().start();
                allWhole &= stack.pop().isWhole();
            }
            int target = variable(code[start]);
            switch (op) {
                case STORE -> assign(target, lastIsWhole, variablesIn(code, lastStart, index));
                case TAKE_NUMBER -> assign(target, false, Set.of());
                case FOR -> {
                    indexes.add(target);
                    assign(target, lastIsWhole, Set.of());
                }
                case NEXT -> indexes.add(target == Names.NO_SLOT ? statement.loopSlot() : target);
                case TO_POSITIVE, TO_BYTE, TO_SIGNED -> indexes.addAll(variablesIn(code, start, index));
                default -> {}
            }
            if (op.leaves() == 1) {
                stack.push(new Value(start, isWhole(instruction, allWhole)));
            }
        }
    }

    private void assign(int target, boolean isWhole, Set<Integer> sources) {
        if (!isWhole) {
            wholes.remove(target);
        } else if (sources.contains(target)) {
            totals.add(target);
        }
    }

    private boolean isWhole(long instruction, boolean operandsAreWhole) {
        return switch (Instruction.op(instruction)) {
            case NUMBER -> new Constant(Instruction.number(instruction)).isWhole();
            case VARIABLE -> wholes.contains(Instruction.first(instruction));
            case ADD, SUBTRACT, MULTIPLY, NEGATE, ABS -> operandsAreWhole;
            case INT, SGN, COMPARE, COMPARE_STRINGS, AND, OR, NOT, LEN, ASC, PEEK, POS, IN_RESULT -> true;
            default -> false;
        };
    }

    /** The numeric variable whose address an instruction gives, if it does. */
    private static int variable(long instruction) {
        Op op = Instruction.op(instruction);
        int slot = Instruction.first(instruction);
        return (op == Op.TARGET || op == Op.FIND) && Names.isNumber(slot) ? slot : Names.NO_SLOT;
    }

    private static Set<Integer> variablesIn(long[] code, int from, int to) {
        Set<Integer> slots = new HashSet<>();
        for (int index = from; index < to; index++) {
            if (Instruction.op(code[index]) == Op.VARIABLE) {
                slots.add(Instruction.first(code[index]));
            }
        }
        return slots;
    }
}
