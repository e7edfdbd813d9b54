package lab.sorcerer.machine.internal.snapshot;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.ByteString;

/** Checks on values read from a snapshot, which may come from anywhere. Each throws IllegalArgumentException. */
public final class Saved {
    private Saved() {}

    public static int within(int value, int lowest, int highest) {
        if (value < lowest || value > highest) {
            throw new IllegalArgumentException(value + " is not between " + lowest + " and " + highest);
        }
        return value;
    }

    public static int word(int value) {
        return within(value, 0, 0xFFFF);
    }

    public static int unsignedByte(int value) {
        return within(value, 0, 0xFF);
    }

    /** A clock or a count, with room left to grow. */
    public static long count(long value) {
        if (value < 0 || value > Long.MAX_VALUE / 2) {
            throw new IllegalArgumentException(value + " is no possible count");
        }
        return value;
    }

    public static ByteString bytes(CharSequence text) {
        return ByteString.copyFrom(text.toString(), ISO_8859_1);
    }

    public static String text(ByteString bytes, int longest) {
        within(bytes.size(), 0, longest);
        return bytes.toString(ISO_8859_1);
    }
}
