package lab.sorcerer.machine.internal.numbers;

import java.util.Arrays;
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

    /** Times this, a number moves up by the bits that a double has to spare. */
    private static final double SHIFT = 1 << SPARE_BITS;

    /** Times this, a half becomes a little more, and nothing else that the operations can give passes one. */
    private static final double NUDGE = 1 + 0x1p-50;

    /** The bits that are 0 in a number of at most 16 bits. */
    private static final long BEYOND_SHORT = (1L << 37) - 1;

    private static final long ALL = -1;

    /** By a stored number's top nine bits: what its mantissa's last bit is worth, with its sign. */
    private static final double[] UNITS = new double[1 << 9];

    /** By a double's top twelve bits: the top nine of its stored form. */
    private static final int[] HEADS = new int[1 << 12];

    /**
     * By a double's top twelve bits: {@link #BEYOND_SHORT} for zero and for a stored exponent of 3 to 253, which is clear
     * of the rules for the ends of the range; otherwise {@link #ALL}.
     */
    private static final long[] MASKS = new long[1 << 12];

    static {
        Arrays.fill(MASKS, ALL);
        for (int sign = 0; sign < 2; sign++) {
            MASKS[sign << 11] = BEYOND_SHORT;
            for (int exponent = 1; exponent < 256; exponent++) {
                int top = sign << 11 | (exponent + BIAS);
                UNITS[exponent << 1 | sign] = Double.longBitsToDouble((top - 23L) << 52);
                HEADS[top] = exponent << 24 | sign << 23;
                MASKS[top] = exponent >= 3 && exponent <= 253 ? BEYOND_SHORT : ALL;
            }
        }
    }

    private Numbers() {}

    /** The value of four stored bytes, the first of them in the low bits. */
    public static double unpack(int stored) {
        return ((stored & 0x7F_FFFF) | 0x80_0000) * UNITS[stored >>> 23];
    }

    public static int pack(double value) {
        long bits = Double.doubleToRawLongBits(value);
        return HEADS[(int) (bits >>> 52)] | ((int) (bits >>> SPARE_BITS) & 0x7F_FFFF);
    }

    /** The value of four bytes written in the order in which they are stored. */
    public static double constant(int bytes) {
        return unpack(Integer.reverseBytes(bytes));
    }

    /** Counters and subscripts are short, and need no rounding. */
    public static double add(double left, double right) {
        double sum = left + right;
        long bits = Double.doubleToRawLongBits(sum);
        return (bits & MASKS[(int) (bits >>> 52)]) == 0 ? sum : roundedSum(left, right);
    }

    private static double roundedSum(double left, double right) {
        return isMidRange(left + right) ? midRangeSum(left, right) : Longhand.add(left, right);
    }

    /** For a sum that is known to be clear of the ends of the range. */
    static double midRangeSum(double left, double right) {
        double sum = left + right;
        return dependsOnCutBits(Double.doubleToRawLongBits(sum)) ? Longhand.add(left, right) : round(sum);
    }

    public static double subtract(double left, double right) {
        return add(left, -right);
    }

    public static double multiply(double left, double right) {
        double product = midRangeProduct(left, right);
        return isMidRange(product) ? product : Longhand.multiply(left, right);
    }

    /**
     * For a product that is known to be clear of the ends of the range. This is {@link #round}, with less to wait for
     * if {@code right} is known first.
     */
    static double midRangeProduct(double left, double right) {
        double shifted = left * (right * SHIFT);
        return left * (right * NUDGE) - shifted + shifted;
    }

    public static double divide(double left, double right) {
        double quotient = left / right;
        return isMidRange(quotient) ? round(quotient) : Longhand.divide(left, right);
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

    private static boolean isMidRange(double value) {
        return MASKS[(int) (Double.doubleToRawLongBits(value) >>> 52)] != ALL;
    }

    /**
     * A difference loses the smaller operand's last bits before it is rounded. That shows only just short of a half, or
     * just short of a power of two.
     */
    private static boolean dependsOnCutBits(long bits) {
        return ((int) bits & (int) ~KEPT & -LAST_WORKING_BIT) == HALF - LAST_WORKING_BIT || (~bits & FRACTION) == 0;
    }

    /** To 24 bits, halves away from zero. The host drops the other bits when it takes away a number so much larger. */
    static double round(double value) {
        double shifted = value * SHIFT;
        return value * NUDGE - shifted + shifted;
    }
}
