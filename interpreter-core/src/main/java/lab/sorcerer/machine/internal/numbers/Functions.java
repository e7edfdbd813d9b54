package lab.sorcerer.machine.internal.numbers;

import static lab.sorcerer.machine.internal.numbers.Numbers.add;
import static lab.sorcerer.machine.internal.numbers.Numbers.constant;
import static lab.sorcerer.machine.internal.numbers.Numbers.divide;
import static lab.sorcerer.machine.internal.numbers.Numbers.multiply;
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

    private static final double[] LOG_SERIES = series(0xaa561980, 0xf1227680, 0x45aa3882);
    private static final double[] EXP_SERIES =
            series(0x402e9474, 0x704f2e77, 0x6e02887a, 0xe6a02a7c, 0x50aaaa7e, 0xffff7f7f, 0x00008081, 0x00000081);
    private static final double[] SIN_SERIES = series(0xbad71e86, 0x64269987, 0x58342387, 0xe05da586, 0xda0f4983);
    private static final double[] ATN_SERIES = series(
            0x4ad73b78, 0x026e847b, 0xfec12f7c, 0x74319a7d, 0x843d5a7d, 0xc87f917e, 0xe4bb4c7e, 0x6caaaa7f, 0x00000081);

    private Functions() {}

    public static double log(double x) {
        if (x <= 0) {
            throw new BasicException(BasicError.FUNCTION_CALL, "LOG needs a number above 0");
        }
        int power = Math.getExponent(x) + 1;
        double fraction = x * Longhand.powerOfTwo(-power);
        double t = subtract(1, divide(2 * ROOT_HALF, add(fraction, ROOT_HALF)));
        return multiply(add(subtract(oddPolynomial(t, LOG_SERIES), 0.5), power), LN_2);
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
        double t = subtract(multiply(power, LN_2), x);
        return multiply(polynomial(t, EXP_SERIES), Longhand.powerOfTwo((int) power));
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
        return power(x, 0.5);
    }

    public static double sin(double x) {
        double turns = divide(x, TWO_PI);
        double t = subtract(0.25, subtract(turns, Math.floor(turns)));
        if (t >= 0) {
            return oddPolynomial(subtract(0.25, t), SIN_SERIES);
        }
        t = add(t, 0.5);
        return oddPolynomial(-subtract(0.25, Math.abs(t)), SIN_SERIES);
    }

    public static double cos(double x) {
        return sin(add(x, HALF_PI));
    }

    public static double tan(double x) {
        return divide(sin(x), cos(x));
    }

    public static double atn(double x) {
        double size = Math.abs(x);
        double angle = size < 1
                ? oddPolynomial(size, ATN_SERIES)
                : subtract(HALF_PI, oddPolynomial(divide(1, size), ATN_SERIES));
        return x < 0 ? -angle : angle;
    }

    private static double oddPolynomial(double x, double[] coefficients) {
        return multiply(x, polynomial(multiply(x, x), coefficients));
    }

    /** No series is given an {@code x} above 1. */
    private static double polynomial(double x, double[] coefficients) {
        double result = coefficients[0];
        for (int index = 1; index < coefficients.length; index++) {
            result = Numbers.midRangeSum(Numbers.midRangeProduct(result, x), coefficients[index]);
        }
        return result;
    }

    private static double[] series(int... stored) {
        double[] values = new double[stored.length];
        for (int index = 0; index < stored.length; index++) {
            values[index] = constant(stored[index]);
        }
        return values;
    }
}
