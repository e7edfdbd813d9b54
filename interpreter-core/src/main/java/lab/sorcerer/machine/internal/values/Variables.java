package lab.sorcerer.machine.internal.values;

import lab.sorcerer.machine.internal.Clock;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.text.Names;

/** Simple variables: six bytes each, a name and a value, in the order in which they were first set. */
public final class Variables {
    public static final int SIZE = 6;

    /** In the table, a variable that has not been looked for. One that was, in vain, is {@link Layout#NOTHING}. */
    private static final char UNKNOWN = 0;

    /** Copying is quick from the first, whereas filling is slow until the JVM has optimized it. */
    private static final char[] ALL_UNKNOWN = new char[Names.VARIABLE_SLOTS];

    private static final int CYCLES_PER_MOVED_BYTE = 60;

    private final Memory memory;
    private final Clock clock;
    private final ControlStack stack;
    private final Memory.Watch watch;
    private final char[] addresses = new char[Names.VARIABLE_SLOTS];
    private int generation;

    public Variables(Memory memory, Clock clock, ControlStack stack) {
        this.memory = memory;
        this.clock = clock;
        this.stack = stack;
        watch = memory.watch(this::forget);
    }

    public double value(int slot) {
        return memory.readNumber(find(slot));
    }

    /** The address of the value. Reading a variable that does not exist creates nothing. */
    public int find(int slot) {
        int address = addresses[slot];
        return address == UNKNOWN ? search(slot) : address;
    }

    /** The address of the value, which is about to be set. */
    public int target(int slot) {
        int address = find(slot);
        return address == Layout.NOTHING ? create(slot) : address;
    }

    /** The numeric variable whose value is at this address, or {@link Names#NO_SLOT}. */
    public int numericSlotAt(int address) {
        int slot = Names.numericSlot(memory.readWord(address - 2));
        return slot != Names.NO_SLOT && find(slot) == address ? slot : Names.NO_SLOT;
    }

    private int search(int slot) {
        watch.add(Layout.VARIABLES_START, 4);
        int name = Names.stored(slot);
        int found = Layout.NOTHING;
        int end = memory.readWord(Layout.ARRAYS_START);
        for (int entry = memory.readWord(Layout.VARIABLES_START); entry < end; entry += SIZE) {
            watch.add(entry, 2);
            if (memory.readWord(entry) == name) {
                found = (entry + 2) & 0xFFFF;
                break;
            }
        }
        addresses[slot] = (char) found;
        return found;
    }

    private int create(int slot) {
        int entry = memory.readWord(Layout.ARRAYS_START);
        int end = memory.readWord(Layout.ARRAYS_END);
        stack.requireRoom(SIZE + 12);
        clock.spend((long) CYCLES_PER_MOVED_BYTE * Math.max(SIZE, end - entry));
        memory.move(entry, entry + SIZE, end - entry);
        memory.writeWord(Layout.ARRAYS_START, entry + SIZE);
        memory.writeWord(Layout.ARRAYS_END, end + SIZE);
        memory.writeWord(entry, Names.stored(slot));
        memory.writeInt(entry + 2, 0);
        return (entry + 2) & 0xFFFF;
    }

    /** Changes whenever one that has been looked for may have moved or appeared. */
    public int generation() {
        return generation;
    }

    private void forget() {
        generation++;
        System.arraycopy(ALL_UNKNOWN, 0, addresses, 0, addresses.length);
    }
}
