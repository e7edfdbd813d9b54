package lab.sorcerer.machine.internal.numbers;

import lab.sorcerer.machine.BasicError;
import lab.sorcerer.machine.internal.BasicException;

/**
 * The four operations, and the stored form.
 *
 * <p>While it is being worked on, a number is the {@code double} of exactly its value. The host's operation then gives
 * a result close enough to round once, which is the original's except in the rare cases left to {@link Longhand}.
 */
public final class Numbers {
    /** What to add to a stored exponent to get a double's. */
    private static final int BIAS = 894;

    private static final int SPARE_BITS = 29;
    private static final long HALF = 1L << (SPARE_BITS - 1);
    private static final long KEPT = -1L << SPARE_BITS;
    private static final long FRACTION = 0x7F_FFFFL << SPARE_BITS;

    /** The original keeps 8 bits beyond the mantissa, 7 after a shift; this is the weight of the last. */
    private static final int LAST_WORKING_BIT = 1 << (SPARE_BITS - 7);

    private Numbers() {}

    /** The value of four stored bytes, the first of them in the low bits. */
    public static double unpack(int stored) {
        if (stored >>> 24 == 0) {
            return 0;
        }
        long size = ((stored >>> 1 & 0x7F80_0000) | (stored & 0x7F_FFFF)) + ((long) BIAS << 23);
        return Double.longBitsToDouble(size << SPARE_BITS | (long) (stored >>> 23) << 63);
    }

    public static int pack(double value) {
        long bits = Double.doubleToRawLongBits(value);
        if (bits << 1 == 0) {
            return 0;
        }
        return ((int) (bits >>> 52) - BIAS) << 24
                | (int) (bits >>> 63) << 23
                | ((int) (bits >>> SPARE_BITS) & 0x7F_FFFF);
    }

    /** The value of four bytes written in the order in which they are stored. */
    public static double constant(int bytes) {
        return unpack(Integer.reverseBytes(bytes));
    }

    public static double add(double left, double right) {
        long bits = Double.doubleToRawLongBits(left + right);
        if (isShort(bits)) {
            return left + right;
        }
        if (isMidRange(bits) && !dependsOnCutBits(bits)) {
            return round(bits);
        }
        return bits << 1 == 0 ? 0 : Longhand.add(left, right);
    }

    public static double subtract(double left, double right) {
        return add(left, -right);
    }

    public static double multiply(double left, double right) {
        long bits = Double.doubleToRawLongBits(left * right);
        if (isMidRange(bits)) {
            return round(bits);
        }
        return bits << 1 == 0 ? 0 : Longhand.multiply(left, right);
    }

    public static double divide(double left, double right) {
        long bits = Double.doubleToRawLongBits(left / right);
        return isMidRange(bits) ? round(bits) : Longhand.divide(left, right);
    }

    static double timesTen(double value) {
        return inRange(add(inRange(4 * value), value) * 2);
    }

    private static double inRange(double value) {
        if (Math.abs(value) >= 0x1p127) {
            throw new BasicException(BasicError.OVERFLOW);
        }
        return value;
    }

    /** Counters and subscripts need no rounding: they have at most 16 bits, and lie between 2^−63 and 2^65. */
    private static boolean isShort(long bits) {
        return ((bits - (0x3C0L << 52)) & 0x7800_001F_FFFF_FFFFL) == 0;
    }

    /** Whether the stored exponent would be 3 to 253, clear of the rules for the ends of the range. */
    private static boolean isMidRange(long bits) {
        return (char) ((bits << 1 >>> 53) - (BIAS + 3)) <= 250;
    }

    /**
     * A difference loses the smaller operand's last bits before it is rounded. That shows only just short of a half, or
     * just short of a power of two.
     */
    private static boolean dependsOnCutBits(long bits) {
        return ((int) bits & (int) ~KEPT & -LAST_WORKING_BIT) == HALF - LAST_WORKING_BIT || (~bits & FRACTION) == 0;
    }

    /** To 24 bits, halves away from zero. */
    private static double round(long bits) {
        return Double.longBitsToDouble(bits + HALF & KEPT);
    }
}
