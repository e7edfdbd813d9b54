package lab.sorcerer.machine.internal.compile;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import lab.sorcerer.machine.Program;
import lab.sorcerer.machine.internal.basic.Items;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import org.jspecify.annotations.Nullable;

/** The DATA items that compiled code has read, parsed once. All are dropped when a byte that one came from changes. */
final class DataItems {
    private static final int PAGE_BITS = 7;
    private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;

    private final Memory memory;
    private final Items items;
    private final Memory.Watch watch;

    /** By the address of the separator before each. */
    private final Items.@Nullable Datum[] @Nullable [] pages = new Items.Datum[Memory.SIZE >> PAGE_BITS][];

    private Items.@Nullable Datum found;

    DataItems(Memory memory, Items items) {
        this.memory = memory;
        this.items = items;
        watch = memory.watch(this::forget);
    }

    /** Looks for the next item, and changes nothing. False if reading it is the interpreter's business. */
    boolean find(boolean isString) {
        int address = items.address();
        Items.@Nullable Datum[] page = pages[address >> PAGE_BITS];
        Items.Datum datum = page == null ? null : page[address & PAGE_MASK];
        found = datum != null && datum.isString() == isString ? datum : parse(address, isString);
        return found != null;
    }

    private Items.@Nullable Datum parse(int address, boolean isString) {
        Items.Datum datum = items.preview(isString);
        if (datum == null || !isInProgram(address, datum)) {
            return null;
        }
        watch.add(Layout.PROGRAM_START, 2);
        watch.add(address, datum.end() + 1 - address);
        Items.@Nullable Datum[] page = pages[address >> PAGE_BITS];
        if (page == null) {
            page = new Items.Datum[PAGE_MASK + 1];
            pages[address >> PAGE_BITS] = page;
        }
        page[address & PAGE_MASK] = datum;
        return datum;
    }

    /** A string that lies there is only pointed at, so taking it cannot fail. */
    private boolean isInProgram(int address, Items.Datum datum) {
        return address >= Math.max(Program.ADDRESS, memory.readWord(Layout.PROGRAM_START)) - 1
                && datum.end() < memory.readWord(Layout.VARIABLES_START);
    }

    /** Reads the item that was found. */
    double takeNumber() {
        Items.Datum datum = requireNonNull(found);
        items.pass(datum);
        return datum.number();
    }

    void takeString(int variable) {
        Items.Datum datum = requireNonNull(found);
        items.pass(datum);
        items.assign(variable, datum);
    }

    private void forget() {
        Arrays.fill(pages, null);
    }
}
