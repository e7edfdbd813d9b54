package lab.sorcerer.machine.internal.compile;

import java.util.Arrays;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.numbers.Numbers;
import lab.sorcerer.machine.internal.text.Names;
import lab.sorcerer.machine.internal.values.Variables;

/**
 * The numeric variables that compiled code is using. Memory lags behind them until they are written back.
 *
 * <p>Each is held as an int or as a double, and all of a machine's regions agree on which. One that has had to be a
 * double stays so, until the program changes.
 */
final class UnpackedVariables {
    /** The largest size of a variable that is held as an int. Sums of several still need no rounding. */
    static final int LARGEST_WHOLE = 1 << 20;

    private static final int WHOLE = 1 << 31;

    // By slot.
    final double[] values = new double[Names.NUMBER_SLOTS];
    final int[] wholes = new int[Names.NUMBER_SLOTS];
    private final boolean[] isLoaded = new boolean[Names.NUMBER_SLOTS];
    private final boolean[] isDouble = new boolean[Names.NUMBER_SLOTS];

    private final Memory memory;
    private final Variables variables;

    /** Each is a slot above the address of its value, with {@link #WHOLE} if it is held as an int. */
    private int[] loaded = new int[16];

    private int count;

    UnpackedVariables(Memory memory, Variables variables) {
        this.memory = memory;
        this.variables = variables;
    }

    static boolean isWhole(double value) {
        return (int) value == value && Math.abs(value) <= LARGEST_WHOLE;
    }

    static boolean isInRange(int value) {
        return value >= -LARGEST_WHOLE && value <= LARGEST_WHOLE;
    }

    /** Whether the variable has had no need to be a double, by now. It must not be loaded. */
    boolean mayBeWhole(int slot) {
        return !isDouble[slot] && isWhole(variables.value(slot));
    }

    /** Takes effect when it is next loaded. */
    void makeDouble(int slot) {
        isDouble[slot] = true;
    }

    void forgetTypes() {
        Arrays.fill(isDouble, false);
    }

    /** Whether the variable is held, or would be, in the way that a region expects. */
    boolean hasType(int slot, boolean whole) {
        isDouble[slot] |= !isLoaded[slot] && !mayBeWhole(slot);
        return isDouble[slot] != whole;
    }

    /** Fails if the value is watched by a cache, or is a zero with stray bits, which unpacking would lose. */
    boolean load(int slot) {
        if (isLoaded[slot]) {
            return true;
        }
        int address = variables.find(slot);
        int stored = memory.readInt(address);
        values[slot] = Numbers.unpack(stored);
        wholes[slot] = (int) values[slot];
        if (address == Layout.NOTHING) {
            return true;
        }
        if ((values[slot] == 0 && stored != 0) || !memory.isPlainInt(address)) {
            return false;
        }
        if (count == loaded.length) {
            loaded = Arrays.copyOf(loaded, 2 * count);
        }
        loaded[count++] = (isDouble[slot] ? 0 : WHOLE) | slot << 16 | address;
        isLoaded[slot] = true;
        return true;
    }

    void writeBack() {
        for (int index = 0; index < count; index++) {
            int entry = loaded[index];
            memory.writeNumber(entry & 0xFFFF, (entry & WHOLE) == 0 ? values[slot(entry)] : wholes[slot(entry)]);
        }
    }

    /** Writes them back, and leaves them to memory. */
    void unload() {
        writeBack();
        while (count > 0) {
            isLoaded[slot(loaded[--count])] = false;
        }
    }

    private static int slot(int entry) {
        return (entry & ~WHOLE) >>> 16;
    }
}
