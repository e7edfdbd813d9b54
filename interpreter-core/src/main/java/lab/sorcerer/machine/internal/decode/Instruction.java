package lab.sorcerer.machine.internal.decode;

import lab.sorcerer.machine.BasicError;

/** An {@link Op} and what it carries, packed into a long: a number, or two small integers. */
@SuppressWarnings("EnumOrdinal") // Instructions are never stored.
public final class Instruction {
    private static final Op[] OPS = Op.values();

    private Instruction() {}

    static long of(Op op, int first, int second) {
        return (long) first << 32 | (long) second << 8 | op.ordinal();
    }

    /** A number has 24 bits of mantissa, which leaves the low byte of its double free. */
    static long ofNumber(double value) {
        return Double.doubleToRawLongBits(value) | Op.NUMBER.ordinal();
    }

    static long ofFailure(BasicError error) {
        return of(Op.FAIL, error.ordinal(), 0);
    }

    public static BasicError error(long instruction) {
        return BasicError.values()[first(instruction)];
    }

    public static Op op(long instruction) {
        return OPS[(int) instruction & 0xFF];
    }

    public static boolean is(Op op, long instruction) {
        return ((int) instruction & 0xFF) == op.ordinal();
    }

    /** How many operands it takes. */
    public static int takes(long instruction) {
        Op op = op(instruction);
        return op == Op.ELEMENT || op == Op.DIMENSION ? second(instruction) : op.takes();
    }

    public static int first(long instruction) {
        return (int) (instruction >> 32);
    }

    public static int second(long instruction) {
        return (int) instruction >>> 8;
    }

    public static double number(long instruction) {
        return Double.longBitsToDouble(instruction & ~0xFFL);
    }
}
