package lab.sorcerer.machine.internal.compile;

import java.util.List;
import java.util.NavigableMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lab.sorcerer.machine.internal.decode.Instruction;
import lab.sorcerer.machine.internal.decode.Op;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.text.Names;
import lab.sorcerer.machine.internal.values.ArrayTable;
import lab.sorcerer.machine.internal.values.ControlStack;
import org.jspecify.annotations.Nullable;

/**
 * Statements that are compiled together, and what the compiled code takes for granted about where their variables and
 * arrays lie. Equal regions compile to equal code.
 *
 * @param variables the addresses of the values, by slot
 */
record Region(
        List<Statement> statements, NavigableMap<Integer, Integer> variables, NavigableMap<Integer, Shape> arrays) {
    /**
     * @param code the instructions that are compiled; if these are not all, the interpreter does the rest
     * @param likelyNext where it went last time, which is the best guess for NEXT and RETURN
     * @param loopSlot the variable that a bare NEXT is expected to step
     */
    record Statement(int address, int line, int cycles, List<Long> code, int likelyNext, int loopSlot) {
        Stream<Op> ops() {
            return code.stream().map(Instruction::op);
        }

        /** Whether it may change text that has been decoded, or spend time that cannot be foreseen. */
        boolean maySurprise() {
            boolean storesElement = ops().anyMatch(op -> op == Op.ELEMENT) && ops().anyMatch(op -> op == Op.STORE);
            return storesElement
                    || ops().anyMatch(op -> op == Op.FOR || op == Op.GOSUB || Calls.touchesMemoryFreely(op));
        }
    }

    /** An array of one dimension, which has one column, or of two. */
    record Shape(int elements, int dimensions, int rows, int columns) {
        /** Null if the array is missing, has more dimensions, or claims more elements than it has room for. */
        static @Nullable Shape of(ArrayTable arrays, int slot) {
            int array = arrays.find(slot);
            int dimensions = array == ArrayTable.NONE ? 0 : arrays.dimensions(array);
            if (dimensions != 1 && dimensions != 2) {
                return null;
            }
            int rows = arrays.extent(array, 0);
            int columns = dimensions == 1 ? 1 : arrays.extent(array, 1);
            boolean whole = (long) rows * columns * ArrayTable.ELEMENT_SIZE == arrays.elementBytes(array)
                    && !arrays.isArray(Memory.SIZE - 1)
                    && arrays.isArray(arrays.after(array) - 1);
            return whole ? new Shape(arrays.elements(array), dimensions, rows, columns) : null;
        }
    }

    /** The slots of the numeric variables, in the order in which {@link Activation#values} holds them. */
    List<Integer> numericSlots() {
        return variables.keySet().stream().filter(slot -> !Names.isString(slot)).toList();
    }

    /**
     * Whether anything here could look at a variable's bytes. If so every store goes to memory at once; if not, memory
     * is brought up to date when the code returns.
     */
    boolean exposesVariables() {
        return statements.stream().flatMap(Statement::ops).anyMatch(Calls::touchesMemoryFreely);
    }

    /** The cost of running every statement once. */
    long cycles() {
        return statements.stream().mapToLong(Statement::cycles).sum()
                + carriedBy(Op.CHARGE).asLongStream().sum();
    }

    /** The most stack that any of its statements needs. */
    int room() {
        return carriedBy(Op.ROOM).max().orElse(0) + ControlStack.FOR_SIZE;
    }

    private IntStream carriedBy(Op op) {
        return statements.stream()
                .flatMap(statement -> statement.code().stream())
                .filter(instruction -> Instruction.op(instruction) == op)
                .mapToInt(Instruction::first);
    }
}
