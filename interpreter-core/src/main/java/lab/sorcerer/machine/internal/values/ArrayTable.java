package lab.sorcerer.machine.internal.values;

import java.util.Arrays;
import lab.sorcerer.machine.BasicError;
import lab.sorcerer.machine.internal.BasicException;
import lab.sorcerer.machine.internal.Clock;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.text.Names;

/**
 * Arrays. Each is its name, the size of the rest, the number of dimensions, each extent (the last dimension first), and
 * the elements, with the first subscript changing fastest.
 */
public final class ArrayTable {
    public static final int ELEMENT_SIZE = 4;

    /** Offsets from an array's name. */
    private static final int SIZE = 2;

    private static final int DIMENSIONS = 4;
    private static final int EXTENTS = 5;

    public static final int NONE = 0;
    private static final int DEFAULT_EXTENT = 11;
    private static final int CYCLES_PER_CLEARED_BYTE = 55;

    private final Memory memory;
    private final Clock clock;
    private final ControlStack stack;
    private final Memory.Watch watch;
    private final char[] addresses = new char[Names.ARRAY_SLOTS];

    public ArrayTable(Memory memory, Clock clock, ControlStack stack) {
        this.memory = memory;
        this.clock = clock;
        this.stack = stack;
        watch = memory.watch(this::forget);
    }

    public int element(int slot, int subscript) {
        int array = used(slot, 1);
        if (memory.read(array + DIMENSIONS) != 1 || subscript >= memory.readWord(array + EXTENTS)) {
            throw new BasicException(BasicError.BAD_SUBSCRIPT);
        }
        return (array + EXTENTS + 2 + ELEMENT_SIZE * subscript) & 0xFFFF;
    }

    public int element(int slot, int first, int second) {
        int array = used(slot, 2);
        int rows = memory.readWord(array + EXTENTS + 2);
        if (memory.read(array + DIMENSIONS) != 2 || second >= memory.readWord(array + EXTENTS) || first >= rows) {
            throw new BasicException(BasicError.BAD_SUBSCRIPT);
        }
        return (array + EXTENTS + 4 + ELEMENT_SIZE * (second * rows + first)) & 0xFFFF;
    }

    public int element(int slot, int[] subscripts) {
        int array = used(slot, subscripts.length);
        if (memory.read(array + DIMENSIONS) != subscripts.length) {
            throw new BasicException(BasicError.BAD_SUBSCRIPT);
        }
        int index = 0;
        for (int dimension = subscripts.length - 1; dimension >= 0; dimension--) {
            if (subscripts[dimension] >= extent(array, dimension)) {
                throw new BasicException(BasicError.BAD_SUBSCRIPT);
            }
            index = index * extent(array, dimension) + subscripts[dimension];
        }
        return (elements(array) + ELEMENT_SIZE * index) & 0xFFFF;
    }

    public void dimension(int slot, int[] bounds) {
        if (find(slot) != NONE) {
            throw new BasicException(BasicError.DOUBLE_DIMENSION);
        }
        int[] extents = new int[bounds.length];
        for (int dimension = 0; dimension < bounds.length; dimension++) {
            extents[dimension] = Math.max(0, bounds[dimension]) + 1;
        }
        create(slot, extents);
    }

    /** The address of an array that must exist already. */
    public int existing(int slot) {
        if (find(slot) == NONE) {
            throw new BasicException(BasicError.FUNCTION_CALL);
        }
        return find(slot);
    }

    public int first() {
        return memory.readWord(Layout.ARRAYS_START);
    }

    public boolean isArray(int array) {
        return array < memory.readWord(Layout.ARRAYS_END);
    }

    public int after(int array) {
        return array + DIMENSIONS + memory.readWord(array + SIZE);
    }

    public int dimensions(int array) {
        return memory.read(array + DIMENSIONS);
    }

    public int extent(int array, int dimension) {
        return memory.readWord(array + EXTENTS + 2 * (dimensions(array) - 1 - dimension));
    }

    public int elements(int array) {
        return array + EXTENTS + 2 * dimensions(array);
    }

    public int elementBytes(int array) {
        return Math.max(0, after(array) - elements(array));
    }

    /** Any use creates an array, with subscripts up to 10. */
    private int used(int slot, int dimensions) {
        int array = addresses[slot];
        return array == NONE ? findOrCreate(slot, dimensions) : array;
    }

    private int findOrCreate(int slot, int dimensions) {
        int array = find(slot);
        if (array != NONE) {
            return array;
        }
        int[] extents = new int[dimensions];
        Arrays.fill(extents, DEFAULT_EXTENT);
        return create(slot, extents);
    }

    /** The address of an array, or {@link #NONE}. */
    public int find(int slot) {
        if (addresses[slot] != NONE) {
            return addresses[slot];
        }
        watch.add(Layout.ARRAYS_START, 4);
        for (int array = first(); isArray(array); array = after(array)) {
            watch.add(array, DIMENSIONS);
            if (memory.readWord(array) == Names.stored(slot)) {
                addresses[slot] = (char) array;
                return array;
            }
        }
        return NONE;
    }

    private int create(int slot, int[] extents) {
        long bytes = ELEMENT_SIZE;
        for (int extent : extents) {
            bytes *= extent;
            if (bytes > 0xFFFF) {
                throw new BasicException(BasicError.BAD_SUBSCRIPT);
            }
        }
        int array = memory.readWord(Layout.ARRAYS_END);
        int size = EXTENTS + 2 * extents.length + (int) bytes;
        stack.requireRoom(size + 6);
        clock.spend((long) CYCLES_PER_CLEARED_BYTE * size);
        memory.fill(array, size, 0);
        memory.writeWord(array, Names.stored(slot));
        memory.writeWord(array + SIZE, size - DIMENSIONS);
        memory.write(array + DIMENSIONS, extents.length);
        for (int dimension = 0; dimension < extents.length; dimension++) {
            memory.writeWord(array + EXTENTS + 2 * (extents.length - 1 - dimension), extents[dimension]);
        }
        memory.writeWord(Layout.ARRAYS_END, array + size);
        return array;
    }

    private void forget() {
        Arrays.fill(addresses, (char) NONE);
    }
}
