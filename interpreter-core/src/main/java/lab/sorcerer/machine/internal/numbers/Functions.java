package lab.sorcerer.machine.internal.numbers;

import static lab.sorcerer.machine.internal.numbers.Numbers.add;
import static lab.sorcerer.machine.internal.numbers.Numbers.constant;
import static lab.sorcerer.machine.internal.numbers.Numbers.divide;
import static lab.sorcerer.machine.internal.numbers.Numbers.midRangeProduct;
import static lab.sorcerer.machine.internal.numbers.Numbers.midRangeSum;
import static lab.sorcerer.machine.internal.numbers.Numbers.multiply;
import static lab.sorcerer.machine.internal.numbers.Numbers.round;
import static lab.sorcerer.machine.internal.numbers.Numbers.subtract;

import lab.sorcerer.machine.BasicError;
import lab.sorcerer.machine.internal.BasicException;

/** The transcendental functions. Every step rounds, so the order of the steps is part of the result. */
public final class Functions {
    private static final double LN_2 = constant(0x18723180);
    private static final double LOG2_E = constant(0x3baa3881);
    private static final double ROOT_HALF = constant(0xf3043580);
    private static final double HALF_PI = constant(0xdb0f4981);
    private static final double TWO_PI = constant(0xdb0f4983);

    static final Series LOG_SERIES = new Series(0xaa561980, 0xf1227680, 0x45aa3882);
    static final Series EXP_SERIES =
            new Series(0x402e9474, 0x704f2e77, 0x6e02887a, 0xe6a02a7c, 0x50aaaa7e, 0xffff7f7f, 0x00008081, 0x00000081);
    static final Series SIN_SERIES = new Series(0xbad71e86, 0x64269987, 0x58342387, 0xe05da586, 0xda0f4983);
    static final Series ATN_SERIES = new Series(
            0x4ad73b78, 0x026e847b, 0xfec12f7c, 0x74319a7d, 0x843d5a7d, 0xc87f917e, 0xe4bb4c7e, 0x6caaaa7f, 0x00000081);

    private Functions() {}

    public static double log(double x) {
        if (x <= 0) {
            throw new BasicException(BasicError.FUNCTION_CALL, "LOG needs a number above 0");
        }
        int power = Math.getExponent(x) + 1;
        double fraction = x * Longhand.powerOfTwo(-power);
        // Nothing here comes near the ends of the range, and the quotient is so near 1 that taking it away is exact.
        double t = 1 - round(2 * ROOT_HALF / round(fraction + ROOT_HALF));
        return midRangeProduct(midRangeSum(midRangeSum(LOG_SERIES.oddAt(t), -0.5), power), LN_2);
    }

    public static double exp(double x) {
        double y = multiply(x, LOG2_E);
        if (y <= -128) {
            return 0;
        }
        if (y >= 126) {
            throw new BasicException(BasicError.OVERFLOW);
        }
        double power = Math.floor(y) + 1;
        double t = subtract(midRangeProduct(power, LN_2), x);
        return multiply(EXP_SERIES.at(t), Longhand.powerOfTwo((int) power));
    }

    public static double power(double base, double exponent) {
        if (exponent == 0) {
            return 1;
        }
        if (base > 0) {
            return exp(multiply(log(base), exponent));
        }
        if (base == 0) {
            if (exponent < 0) {
                throw new BasicException(BasicError.DIVISION_BY_ZERO);
            }
            return 0;
        }
        if (exponent != Math.floor(exponent)) {
            throw new BasicException(BasicError.FUNCTION_CALL, "a negative number has no SQR, and only whole powers");
        }
        // From 2^24 up, the original takes the mantissa's last bit for the units.
        long units = Math.abs(exponent) < 0x1p24 ? (long) exponent : Longhand.mantissa(exponent);
        double size = power(-base, exponent);
        return (units & 1) == 0 ? size : -size;
    }

    public static double sqr(double x) {
        return x > 0 ? exp(log(x) / 2) : power(x, 0.5);
    }

    public static double sin(double x) {
        double turns = divide(x, TWO_PI);
        double t = subtract(0.25, subtract(turns, Math.floor(turns)));
        if (t >= 0) {
            return SIN_SERIES.oddAt(subtract(0.25, t));
        }
        t = add(t, 0.5);
        return SIN_SERIES.oddAt(-subtract(0.25, Math.abs(t)));
    }

    public static double cos(double x) {
        return sin(add(x, HALF_PI));
    }

    public static double tan(double x) {
        return divide(sin(x), cos(x));
    }

    public static double atn(double x) {
        double size = Math.abs(x);
        double angle = size < 1 ? ATN_SERIES.oddAt(size) : subtract(HALF_PI, ATN_SERIES.oddAt(divide(1, size)));
        return x < 0 ? -angle : angle;
    }
}
