package lab.sorcerer.machine;

import java.util.Arrays;

/** A crunched program: the bytes from 01D5 up to the start of the variables. Immutable. */
public final class Program {
    /** Where a program lies in memory. */
    public static final int ADDRESS = 0x01D5;

    /** A program with no lines. */
    public static final Program EMPTY = new Program(new byte[2]);

    private final byte[] bytes;

    private Program(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Takes linked lines, the zero link, and any machine code that is carried behind it. */
    public static Program of(byte[] bytes) {
        if (bytes.length < 2) {
            throw new IllegalArgumentException("a crunched program has at least its two closing bytes");
        }
        return new Program(bytes.clone());
    }

    public byte[] bytes() {
        return bytes.clone();
    }

    public int size() {
        return bytes.length;
    }

    /** Whether it has no lines. */
    public boolean isEmpty() {
        return bytes[0] == 0 && bytes[1] == 0;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Program program && Arrays.equals(bytes, program.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    @Override
    public String toString() {
        return "Program of " + bytes.length + " bytes";
    }
}
