package lab.sorcerer.machine.internal.memory;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import lab.sorcerer.machine.internal.numbers.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * The address space. Addresses wrap at 64K, and writes to ROM or to missing RAM are ignored.
 *
 * <p>Memory is the truth, and caches only follow it: a cache {@linkplain Watch watches} the bytes that it was built
 * from, and is told when one changes, whoever wrote it.
 */
public final class Memory {
    public static final int SIZE = 0x10000;

    private static final int MASK = SIZE - 1;
    private static final byte READ_ONLY = 1;
    private static final byte TRACED = (byte) 0x80;

    /** Three spare bytes let a number be read at any address. */
    private final byte[] bytes = new byte[SIZE + 3];

    /** For each byte, {@link #READ_ONLY} and the bit of each watch on it. Where it is 0, a write is just a store. */
    private final byte[] guards = new byte[SIZE + 3];

    private final List<Watch> watches = new ArrayList<>();
    private final int ramSize;
    private @Nullable IntConsumer tracer;

    public Memory(int ramSize, byte[] font) {
        this.ramSize = ramSize;
        setAll(bytes, ramSize, Layout.ROM_END, (byte) 0xFF);
        setAll(bytes, Layout.NOTHING, Layout.NOTHING + 4, (byte) 0);
        setAll(bytes, Layout.LONG_LINE_PAGES, Layout.LONG_LINE_END, (byte) 0);
        System.arraycopy(font, 0, bytes, Layout.GLYPHS, font.length);
        setAll(guards, ramSize, Layout.ROM_END, READ_ONLY);
        setAll(guards, Layout.GLYPHS, Layout.STANDARD_GRAPHICS, READ_ONLY);
        setAll(guards, SIZE, guards.length, READ_ONLY);
    }

    /** By copying, which unlike {@link Arrays#fill} is quick before the JVM has optimized it. */
    private static void setAll(byte[] array, int from, int to, byte value) {
        array[from] = value;
        for (int done = 1; done < to - from; done *= 2) {
            System.arraycopy(array, from, array, from + done, Math.min(done, to - from - done));
        }
    }

    public int ramSize() {
        return ramSize;
    }

    public int read(int address) {
        return bytes[address & MASK] & 0xFF;
    }

    // Bytes one by one: a VarHandle is slow until the JVM has optimized it, and takes a while to set up.
    public int readWord(int address) {
        int at = address & MASK;
        return (bytes[at + 1] & 0xFF) << 8 | (bytes[at] & 0xFF);
    }

    public int readInt(int address) {
        int at = address & MASK;
        return bytes[at + 3] << 24 | (bytes[at + 2] & 0xFF) << 16 | (bytes[at + 1] & 0xFF) << 8 | (bytes[at] & 0xFF);
    }

    public double readNumber(int address) {
        return Numbers.unpack(readInt(address));
    }

    public byte[] readBytes(int address, int length) {
        byte[] result = new byte[length];
        for (int done = 0; done < length; ) {
            int from = (address + done) & MASK;
            int count = Math.min(length - done, SIZE - from);
            System.arraycopy(bytes, from, result, done, count);
            done += count;
        }
        return result;
    }

    public String readText(int address, int length) {
        return new String(readBytes(address, length), ISO_8859_1);
    }

    public void write(int address, int value) {
        int at = address & MASK;
        if (guards[at] == 0) {
            bytes[at] = (byte) value;
        } else if ((guards[at] & READ_ONLY) == 0) {
            force(at, value);
        }
    }

    public void writeWord(int address, int value) {
        int at = address & MASK;
        if ((guards[at + 1] | guards[at]) == 0) {
            bytes[at + 1] = (byte) (value >> 8);
            bytes[at] = (byte) value;
        } else {
            writeEach(at, value, 2);
        }
    }

    public void writeInt(int address, int value) {
        int at = address & MASK;
        if (isPlainInt(at)) {
            bytes[at + 3] = (byte) (value >> 24);
            bytes[at + 2] = (byte) (value >> 16);
            bytes[at + 1] = (byte) (value >> 8);
            bytes[at] = (byte) value;
        } else {
            writeEach(at, value, 4);
        }
    }

    /** Whether four bytes can be written, and are watched by nobody. */
    public boolean isPlainInt(int address) {
        int at = address & MASK;
        return (guards[at + 3] | guards[at + 2] | guards[at + 1] | guards[at]) == 0;
    }

    public void writeNumber(int address, double value) {
        writeInt(address, Numbers.pack(value));
    }

    public void writeBytes(int address, byte[] values) {
        for (int index = 0; index < values.length; index++) {
            write(address + index, values[index]);
        }
    }

    /** Writes even where programs cannot: the machine keeps a long typed line in the space that ROM left free. */
    public void force(int address, int value) {
        if (tracer != null && (guards[address] & TRACED) != 0) {
            tracer.accept(address);
        }
        if (bytes[address] == (byte) value) {
            return;
        }
        bytes[address] = (byte) value;
        for (Watch watch : watches) {
            if ((guards[address] & watch.bit) != 0) {
                watch.fire();
            }
        }
    }

    public void fill(int address, int length, int value) {
        if (length > 16 && isPlain(address, length)) {
            setAll(bytes, address, address + length, (byte) value);
            return;
        }
        for (int index = 0; index < length; index++) {
            write(address + index, value);
        }
    }

    /** Copies a block, which may overlap its new place. */
    public void move(int from, int to, int length) {
        if (length == 1) {
            write(to, read(from));
        } else if (length > 3 && from >= 0 && from + length <= SIZE && isPlain(to, length)) {
            System.arraycopy(bytes, from, bytes, to, length);
        } else if (to < from) {
            for (int index = 0; index < length; index++) {
                write(to + index, read(from + index));
            }
        } else {
            for (int index = length - 1; index >= 0; index--) {
                write(to + index, read(from + index));
            }
        }
    }

    /** Whether a range is all of one value, found by comparing it with itself one byte on. */
    private static boolean isAll(byte[] array, int from, int length, int value) {
        int end = from + length;
        return array[from] == value && Arrays.equals(array, from, end - 1, array, from + 1, end);
    }

    /** Whether a range can be written, and is watched by nobody. */
    public boolean isPlain(int address, int length) {
        if (address < 0 || address + length > SIZE) {
            return false;
        }
        if (length < 4 || length > 16) {
            return isAll(guards, address, length, 0);
        }
        // Most strings are short: up to four looks at four bytes cover them, with no loop to set up.
        int last = address + length - 4;
        return isPlainInt(address)
                && isPlainInt(last)
                && (length <= 8 || (isPlainInt(address + 4) && isPlainInt(last - 4)));
    }

    public boolean isZero(int address, int length) {
        return isAll(bytes, address, length, 0);
    }

    /** Whether the byte is part of the machine's state, and not the same in every machine of this size. */
    public boolean holdsState(int address) {
        return (guards[address] & READ_ONLY) == 0
                || (address >= Layout.LONG_LINE_PAGES && address < Layout.LONG_LINE_END);
    }

    /** Puts back saved bytes, before anything is watched. */
    public void restore(int address, byte[] source, int offset, int length) {
        System.arraycopy(source, offset, bytes, address, length);
    }

    private void writeEach(int address, int value, int length) {
        for (int index = 0; index < length; index++) {
            write(address + index, value >> (8 * index));
        }
    }

    /** The tracer is told of each write to a {@linkplain #setTraced traced} byte just before it, even if it changes nothing. */
    public void traceWith(IntConsumer tracer) {
        this.tracer = tracer;
    }

    public void setTraced(int address, int length, boolean traced) {
        for (int index = 0; index < length; index++) {
            int at = (address + index) & MASK;
            guards[at] = (byte) (traced ? guards[at] | TRACED : guards[at] & ~TRACED);
        }
    }

    public Watch watch(Runnable onChange) {
        Watch watch = new Watch(2 << watches.size(), onChange);
        watches.add(watch);
        return watch;
    }

    /** A set of watched bytes. The first change to any of them empties the set and tells its owner. */
    public final class Watch {
        private final int bit;
        private final Runnable onChange;
        private int lowest = SIZE;
        private int highest = -1;

        private Watch(int bit, Runnable onChange) {
            this.bit = bit;
            this.onChange = onChange;
        }

        public void add(int address, int length) {
            for (int index = 0; index < length; index++) {
                int at = (address + index) & MASK;
                guards[at] = (byte) (guards[at] | bit);
                lowest = Math.min(lowest, at);
                highest = Math.max(highest, at);
            }
        }

        public void fire() {
            byte others = (byte) ~bit;
            for (int at = lowest; at <= highest; at++) {
                guards[at] &= others;
            }
            lowest = SIZE;
            highest = -1;
            onChange.run();
        }
    }
}
