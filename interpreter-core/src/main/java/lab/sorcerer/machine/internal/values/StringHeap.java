package lab.sorcerer.machine.internal.values;

import java.util.Arrays;
import lab.sorcerer.machine.BasicError;
import lab.sorcerer.machine.internal.BasicException;
import lab.sorcerer.machine.internal.Clock;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.text.Names;

/**
 * String space, and the three descriptors for intermediate strings.
 *
 * <p>A descriptor is a length, a spare byte and the address of the text. Space is taken from the top down, given back
 * only when the last string made is the first to go, and otherwise recovered by compaction.
 */
public final class StringHeap {
    private static final int DESCRIPTOR_SIZE = 4;
    private static final int CYCLES_PER_COPIED_BYTE = 45;

    /** The original scans every descriptor again for each string that it moves. */
    private static final int CYCLES_PER_SCANNED_DESCRIPTOR = 170;

    private final Memory memory;
    private final Clock clock;
    private final ArrayTable arrays;

    /** During compaction: for each string in string space, the address of its text above that of its descriptor. */
    private long[] live = new long[16];

    private int liveCount;
    private int scanned;

    public StringHeap(Memory memory, Clock clock, ArrayTable arrays) {
        this.memory = memory;
        this.clock = clock;
        this.arrays = arrays;
    }

    public int length(int descriptor) {
        return memory.read(descriptor);
    }

    public int text(int descriptor) {
        return memory.readWord(descriptor + 2);
    }

    /** An intermediate string, whose text is in place already. */
    public int temporary(int text, int length) {
        int descriptor = describe(text, length);
        memory.writeWord(Layout.NEXT_TEMPORARY, descriptor + DESCRIPTOR_SIZE);
        return descriptor;
    }

    /** Leaves what making an intermediate string and releasing it would. */
    void useUp(int text, int length) {
        describe(text, length);
        giveBack(text, length);
    }

    private int describe(int text, int length) {
        int descriptor = memory.readWord(Layout.NEXT_TEMPORARY);
        if (descriptor == Layout.TEMPORARIES_END) {
            throw new BasicException(BasicError.STRING_TOO_COMPLEX);
        }
        memory.writeInt(descriptor, text << 16 | length);
        return descriptor;
    }

    public void dropTemporaries() {
        memory.writeWord(Layout.NEXT_TEMPORARY, Layout.TEMPORARIES);
    }

    /** An operand has been used. Its text stays readable until more space is taken. */
    public void release(int descriptor) {
        if (dropIfNewest(descriptor)) {
            giveBack(text(descriptor), length(descriptor));
        }
    }

    private void giveBack(int text, int length) {
        if (text - 1 == memory.readWord(Layout.STRINGS_FREE)) {
            memory.writeWord(Layout.STRINGS_FREE, text - 1 + length);
        }
    }

    private boolean dropIfNewest(int descriptor) {
        boolean newest = descriptor == memory.readWord(Layout.NEXT_TEMPORARY) - DESCRIPTOR_SIZE;
        if (newest) {
            memory.writeWord(Layout.NEXT_TEMPORARY, descriptor);
        }
        return newest;
    }

    private BasicException full() {
        int space = memory.readWord(Layout.STRINGS_TOP) - memory.readWord(Layout.STACK_TOP);
        return new BasicException(
                BasicError.OUT_OF_STRING_SPACE,
                space == Layout.FIRST_STRING_SPACE
                        ? ""
                        : "the " + space + " bytes of string space are full; give CLEAR a larger number");
    }

    /** Takes space, which may move every string, and gives its address. */
    public int allocate(int length) {
        if (free() < length && compact() < length) {
            throw full();
        }
        int below = memory.readWord(Layout.STRINGS_FREE) - length;
        memory.writeWord(Layout.STRINGS_FREE, below);
        clock.spend((long) CYCLES_PER_COPIED_BYTE * length);
        return (below + 1) & 0xFFFF;
    }

    /** Text in the program is pointed at, and an intermediate string is taken over. Anything else is copied. */
    public void assign(int variable, int descriptor) {
        int text = text(descriptor);
        boolean typed = text <= memory.readWord(Layout.PROGRAM_START) || Layout.isTyped(text);
        boolean owned = text > memory.readWord(Layout.STACK_TOP) && descriptor > Layout.TEMPORARIES_END;
        int value = memory.readInt(descriptor);
        dropIfNewest(descriptor);
        if (typed || owned) {
            int length = length(descriptor);
            int copy = allocate(length);
            memory.move(text(descriptor), copy, length);
            value = copy << 16 | length;
        }
        memory.writeInt(variable, value);
    }

    private int free() {
        return memory.readWord(Layout.STRINGS_FREE) - memory.readWord(Layout.STACK_TOP);
    }

    /** Moves the strings still in use to the top, keeping their order, and gives the space that is then free. */
    public int compact() {
        findLive();
        Arrays.sort(live, 0, liveCount);
        int free = memory.readWord(Layout.STRINGS_TOP);
        for (int index = liveCount - 1; index >= 0; index--) {
            int descriptor = (int) live[index] & 0xFFFF;
            int text = (int) (live[index] >> 16);
            if (text <= free) {
                int length = length(descriptor);
                free -= length;
                if (text != free + 1) {
                    memory.move(text, free + 1, length);
                    memory.writeWord(descriptor + 2, free + 1);
                }
            }
        }
        memory.writeWord(Layout.STRINGS_FREE, free);
        clock.spend((long) CYCLES_PER_SCANNED_DESCRIPTOR * scanned * (liveCount + 1));
        return free();
    }

    private void findLive() {
        liveCount = 0;
        scanned = 0;
        findLive(Layout.TEMPORARIES, Math.min(Layout.TEMPORARIES_END, memory.readWord(Layout.NEXT_TEMPORARY)));
        int end = memory.readWord(Layout.ARRAYS_START);
        for (int entry = memory.readWord(Layout.VARIABLES_START); entry < end; entry += Variables.SIZE) {
            scanned++;
            if ((memory.read(entry) & Names.STRING_MARK) != 0) {
                consider(entry + 2);
            }
        }
        for (int array = arrays.first(); arrays.isArray(array); array = arrays.after(array)) {
            scanned++;
            if ((memory.read(array) & Names.STRING_MARK) != 0) {
                findLive(arrays.elements(array), Math.min(Memory.SIZE, arrays.after(array)));
            }
        }
    }

    private void findLive(int first, int end) {
        for (int descriptor = first; descriptor < end; descriptor += DESCRIPTOR_SIZE) {
            scanned++;
            consider(descriptor);
        }
    }

    private void consider(int descriptor) {
        if (length(descriptor) > 0 && text(descriptor) > memory.readWord(Layout.STACK_TOP)) {
            if (liveCount == live.length) {
                live = Arrays.copyOf(live, 2 * liveCount);
            }
            live[liveCount++] = (long) text(descriptor) << 16 | (descriptor & 0xFFFF);
        }
    }
}
