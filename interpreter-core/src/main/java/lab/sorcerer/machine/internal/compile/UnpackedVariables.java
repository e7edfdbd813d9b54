package lab.sorcerer.machine.internal.compile;

import java.util.Arrays;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.numbers.Numbers;
import lab.sorcerer.machine.internal.text.Names;
import lab.sorcerer.machine.internal.values.Variables;

/** The numeric variables that compiled code is using, as doubles. Memory lags behind them until they are written back. */
final class UnpackedVariables {
    /** By slot. */
    final double[] values = new double[Names.NUMBER_SLOTS];

    private final Memory memory;
    private final Variables variables;
    private final boolean[] isLoaded = new boolean[Names.NUMBER_SLOTS];

    /** Each is a slot, above the address of its value. */
    private int[] loaded = new int[16];

    private int count;

    UnpackedVariables(Memory memory, Variables variables) {
        this.memory = memory;
        this.variables = variables;
    }

    /** Fails if a value is watched by a cache, or is a zero with stray bits, which unpacking would lose. */
    boolean load(int[] slots) {
        for (int slot : slots) {
            if (!isLoaded[slot] && !load(slot)) {
                return false;
            }
        }
        return true;
    }

    private boolean load(int slot) {
        int address = variables.find(slot);
        int stored = memory.readInt(address);
        values[slot] = Numbers.unpack(stored);
        if (address == Layout.NOTHING) {
            return true;
        }
        if ((values[slot] == 0 && stored != 0) || !memory.isPlainInt(address)) {
            return false;
        }
        if (count == loaded.length) {
            loaded = Arrays.copyOf(loaded, 2 * count);
        }
        loaded[count++] = slot << 16 | address;
        isLoaded[slot] = true;
        return true;
    }

    void writeBack() {
        for (int index = 0; index < count; index++) {
            memory.writeNumber(loaded[index] & 0xFFFF, values[loaded[index] >>> 16]);
        }
    }

    /** Writes them back, and leaves them to memory. */
    void unload() {
        writeBack();
        while (count > 0) {
            isLoaded[loaded[--count] >>> 16] = false;
        }
    }
}
