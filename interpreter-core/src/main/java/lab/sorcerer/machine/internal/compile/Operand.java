package lab.sorcerer.machine.internal.compile;

/** A value on the interpreter's stack, as the compiler sees it. No code is written for it until it is used. */
sealed interface Operand {
    /** Up to this size, a whole number needs no rounding. */
    int LARGEST_EXACT = 1 << 24;

    int NOT_WHOLE = Integer.MAX_VALUE;

    /** The largest size that it can have if it is an int in the JVM, and otherwise {@link #NOT_WHOLE}. */
    default int bound() {
        return 0xFFFF;
    }

    default boolean isWhole() {
        return bound() != NOT_WHOLE;
    }

    record Constant(double value) implements Operand {
        @Override
        public int bound() {
            return UnpackedVariables.isWhole(value) ? Math.abs((int) value) : NOT_WHOLE;
        }
    }

    /** A result, in one of the JVM's locals. */
    record Local(int index, int bound) implements Operand {}

    /** A numeric variable's value. */
    record Variable(int slot, int bound) implements Operand {}

    /** The address of a simple variable's value. */
    record Place(int slot, int address) implements Operand {}

    /** The address of an array's element, which is in a local. */
    record Element(Local address) implements Operand {}

    /** −1 or 0. */
    sealed interface Condition extends Operand {
        @Override
        default int bound() {
            return 1;
        }
    }

    record Comparison(int relation, Operand left, Operand right) implements Condition {}

    record Logic(boolean isAnd, Condition left, Condition right) implements Condition {}
}
