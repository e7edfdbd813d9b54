package lab.sorcerer.machine.internal.numbers;

import lab.sorcerer.machine.BasicError;
import lab.sorcerer.machine.internal.BasicException;

/** The four operations on exponents and mantissas, step by step. This is the definition; {@link Numbers} is fast. */
final class Longhand {
    private Longhand() {}

    static double add(double left, double right) {
        if (left == 0 || right == 0) {
            return left + right;
        }
        if (exponent(left) < exponent(right)) {
            return add(right, left);
        }
        int distance = exponent(left) - exponent(right);
        if (distance > 24) {
            return left;
        }
        long larger = mantissa(left) << 8;
        long smaller = (mantissa(right) << 8) >> distance;
        long total = (left < 0) == (right < 0) ? larger + smaller : larger - smaller;
        double size =
                total >> 32 > 0 ? finish(exponent(left) + 1, total >> 1) : finish(exponent(left), Math.abs(total));
        return (left < 0) == (total < 0) ? size : -size;
    }

    static double multiply(double left, double right) {
        if (left == 0 || right == 0) {
            return 0;
        }
        int exponent = exponent(left) + exponent(right) - 128;
        if (exponent > 255) {
            throw new BasicException(BasicError.OVERFLOW);
        }
        return Math.copySign(finish(exponent, (mantissa(left) * mantissa(right)) >> 16), left * right);
    }

    static double divide(double left, double right) {
        if (right == 0) {
            throw new BasicException(BasicError.DIVISION_BY_ZERO);
        }
        if (left == 0 || exponent(left) - exponent(right) <= -127) {
            return 0;
        }
        long quotient = (mantissa(left) << 31) / mantissa(right);
        return Math.copySign(finish(exponent(left) - exponent(right) + 129, quotient), left * right);
    }

    /** The positive number with this stored exponent and 32-bit working mantissa, normalized and rounded. */
    private static double finish(int exponent, long working) {
        int shift = Long.numberOfLeadingZeros(working) - 32;
        if (working == 0 || exponent <= shift) {
            return 0;
        }
        if (exponent - shift + (((working << shift) + 128) >> 32) > 255) {
            throw new BasicException(BasicError.OVERFLOW);
        }
        return Numbers.unpack(stored(exponent, (int) working));
    }

    /** As {@link #finish}, in stored form, for a result that is known to be within the range and not 0. */
    static int stored(int exponent, int working) {
        int shift = Integer.numberOfLeadingZeros(working);
        // The leading 1 adds to the exponent, and so does a carry from rounding.
        int rounded = ((exponent - shift - 1) << 23) + ((((working << shift) >>> 7) + 1) >>> 1);
        return (rounded >>> 23) << 24 | (rounded & 0x7F_FFFF);
    }

    static double powerOfTwo(int power) {
        return Double.longBitsToDouble((power + 1023L) << 52);
    }

    /** The exponent byte of a number that is not zero. */
    static int exponent(double value) {
        return Math.getExponent(value) + 129;
    }

    static long mantissa(double value) {
        return (Numbers.pack(value) & 0xFF_FFFF) | 0x80_0000;
    }
}
