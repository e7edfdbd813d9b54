package lab.sorcerer.machine.internal.numbers;

import lab.sorcerer.machine.BasicError;
import lab.sorcerer.machine.internal.BasicException;

/** Numbers as the whole values that statements need, and the operators that work on those. All take the floor. */
public final class Integers {
    /** The bits of a relation: which outcomes of a comparison make it true. */
    public static final int GREATER = 1;

    public static final int EQUAL = 2;
    public static final int LESS = 4;

    private Integers() {}

    /** −32768 to 32767: addresses, and the operands of AND, OR and NOT. */
    public static int signed(double value) {
        int whole = (int) value;
        if (whole > value) {
            whole--;
        }
        if (whole != (short) whole) {
            throw notSigned(value);
        }
        return whole;
    }

    public static int signed(int value) {
        return value == (short) value ? value : signed((double) value);
    }

    private static BasicException notSigned(double value) {
        String advice = value > 0 && value < 65536 ? "; write that address as " + ((int) value - 65536) : "";
        return outOfRange("addresses, AND, OR and NOT take -32768 to 32767", value, advice);
    }

    private static BasicException outOfRange(String rule, double value, String advice) {
        return new BasicException(
                BasicError.FUNCTION_CALL,
                rule + ", and this is " + NumberWriter.write(value).strip() + advice);
    }

    /** 0 to 32767: subscripts and sizes. */
    public static int positive(double value) {
        if (value >= 0 && value < 32768) {
            return (int) value;
        }
        throw outOfRange("a subscript or a size must be 0 to 32767", value, "");
    }

    public static int positive(int value) {
        return value >>> 15 == 0 ? value : positive((double) value);
    }

    public static int unsignedByte(int value) {
        return value >>> 8 == 0 ? value : unsignedByte((double) value);
    }

    public static int unsignedByte(double value) {
        if (value >= 0 && value < 256) {
            return (int) value;
        }
        throw outOfRange("a code, a count, a column, a choice or a byte must be 0 to 255", value, "");
    }

    public static int nonZero(int value) {
        if (value == 0) {
            throw new BasicException(BasicError.FUNCTION_CALL, "MID$ counts from 1, and this starts at 0");
        }
        return value;
    }

    public static int and(double left, double right) {
        return signed(left) & signed(right);
    }

    public static int or(double left, double right) {
        return signed(left) | signed(right);
    }

    public static int not(double value) {
        return ~signed(value);
    }

    /** −1 if the relation holds between two things that differ by so much, else 0. */
    public static int compare(int relation, int difference) {
        return -(relation >> (1 - Integer.signum(difference)) & 1);
    }

    /** −1 if the relation holds, else 0. */
    public static int compare(int relation, double left, double right) {
        int outcome = left < right ? LESS : left > right ? GREATER : EQUAL;
        return (relation & outcome) == 0 ? 0 : -1;
    }
}
