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
    private static final char[] ALL_NONE = new char[Names.ARRAY_SLOTS];

    private static final int DEFAULT_EXTENT = 11;
    private static final int CYCLES_PER_CLEARED_BYTE = 55;

    private final Memory memory;
    private final Clock clock;
    private final ControlStack stack;
    private final Memory.Watch watch;
    private final char[] addresses = new char[Names.ARRAY_SLOTS];
    private int generation;

    public ArrayTable(Memory memory, Clock clock, ControlStack stack) {
        this.memory = memory;
        this.clock = clock;
        this.stack = stack;
        watch = memory.watch(this::forget);
    }

    public int element(int slot, int subscript) {
        int array = used(slot, 1);
        int index = checked(subscript, memory.readWord(array + EXTENTS), slot);
        return (array + EXTENTS + 2 + ELEMENT_SIZE * index) & 0xFFFF;
    }

    public int element(int slot, int first, int second) {
        int array = used(slot, 2);
        int rows = memory.readWord(array + EXTENTS + 2);
        int index = checked(second, memory.readWord(array + EXTENTS), slot) * rows + checked(first, rows, slot);
        return (array + EXTENTS + 4 + ELEMENT_SIZE * index) & 0xFFFF;
    }

    public int element(int slot, int[] subscripts) {
        int array = used(slot, subscripts.length);
        int index = 0;
        for (int dimension = subscripts.length - 1; dimension >= 0; dimension--) {
            int extent = extent(array, dimension);
            index = index * extent + checked(subscripts[dimension], extent, slot);
        }
        return (elements(array) + ELEMENT_SIZE * index) & 0xFFFF;
    }

    /** Gives the subscript back, if it is within the extent. */
    public static int checked(int subscript, int extent, int slot) {
        if (subscript >= extent) {
            throw outside(subscript, extent, slot);
        }
        return subscript;
    }

    private static BasicException outside(int subscript, int extent, int slot) {
        String advice = extent == DEFAULT_EXTENT ? "; for more, DIM it with a larger number before its first use" : "";
        return failure(
                BasicError.BAD_SUBSCRIPT,
                slot,
                " goes up to " + (extent - 1) + ", and the subscript is " + subscript + advice);
    }

    private static BasicException failure(BasicError error, int slot, String rest) {
        return new BasicException(error, "the array " + Names.written(Names.stored(slot)) + rest);
    }

    public void dimension(int slot, int[] bounds) {
        if (find(slot) != NONE) {
            throw failure(
                    BasicError.DOUBLE_DIMENSION,
                    slot,
                    " exists already; DIM it once, before its first use and outside any loop");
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
            throw failure(BasicError.FUNCTION_CALL, slot, " does not exist yet; DIM it first");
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
        int array = addresses[slot] == NONE ? findOrCreate(slot, dimensions) : addresses[slot];
        if (dimensions(array) != dimensions) {
            throw wrongShape(slot, dimensions(array), dimensions);
        }
        return array;
    }

    private static BasicException wrongShape(int slot, int made, int given) {
        return failure(
                BasicError.BAD_SUBSCRIPT,
                slot,
                " was made with " + made + (made == 1 ? " subscript" : " subscripts") + ", and here it has " + given);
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
            watch.add(array, elements(array) - array);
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
                throw failure(BasicError.BAD_SUBSCRIPT, slot, " is larger than the whole memory");
            }
        }
        int array = memory.readWord(Layout.ARRAYS_END);
        int size = EXTENTS + 2 * extents.length + (int) bytes;
        if (!stack.hasRoom(size + 6)) {
            throw failure(BasicError.OUT_OF_MEMORY, slot, " needs " + size + " bytes, which is more than is free");
        }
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

    /** Changes whenever one that has been looked for may have moved, appeared or changed its shape. */
    public int generation() {
        return generation;
    }

    private void forget() {
        generation++;
        System.arraycopy(ALL_NONE, 0, addresses, 0, addresses.length);
    }
}
