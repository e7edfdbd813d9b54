package lab.sorcerer.machine.internal.numbers;

/**
 * A polynomial by Horner's rule, rounded at every step as on the original, for an {@code x} from 0 to 1. At every step
 * the coefficient must outweigh the product that it is added to.
 */
final class Series {
    /** Below this, a product may be too small to count at all, which the shorter way does not allow for. */
    private static final double LEAST = 0x1p-20;

    private final double[] coefficients;

    /**
     * Each coefficient, made a little larger so that the host's rounding to nearest gives the original's sum. That rounds
     * halves away from zero, and before a subtraction it cuts the smaller operand to 8 bits beyond the larger.
     */
    private final double[] biased;

    /** Takes the coefficients as they are stored, that of the highest power first. */
    Series(int... stored) {
        coefficients = new double[stored.length];
        biased = new double[stored.length];
        for (int index = 0; index < stored.length; index++) {
            double coefficient = Numbers.constant(stored[index]);
            double lastBit = Math.copySign(Longhand.powerOfTwo(Math.getExponent(coefficient) - 23), coefficient);
            boolean subtracts = index > 0 && coefficient * coefficients[index - 1] < 0;
            coefficients[index] = coefficient;
            biased[index] = coefficient + lastBit * (subtracts ? 0x1p-8 - 0x1p-26 : 0x1p-26);
        }
    }

    double at(double x) {
        if (x < LEAST) {
            return stepByStep(x);
        }
        double result = coefficients[0];
        for (int index = 1; index < biased.length; index++) {
            result = (float) (Numbers.midRangeProduct(result, x) + biased[index]);
        }
        return result;
    }

    /** {@code x} times the polynomial in its square. */
    double oddAt(double x) {
        return Numbers.multiply(at(Numbers.multiply(x, x)), x);
    }

    /** The definition. */
    double stepByStep(double x) {
        double result = coefficients[0];
        for (int index = 1; index < coefficients.length; index++) {
            result = Numbers.add(Numbers.multiply(result, x), coefficients[index]);
        }
        return result;
    }
}
