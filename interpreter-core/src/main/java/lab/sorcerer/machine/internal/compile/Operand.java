package lab.sorcerer.machine.internal.compile;

/** A value on the interpreter's stack, as the compiler sees it. No code is written for it until it is used. */
sealed interface Operand {
    /** Whether it is an int in the JVM. Such a number is within the range of AND and OR. */
    default boolean isWhole() {
        return true;
    }

    record Constant(double value) implements Operand {
        @Override
        public boolean isWhole() {
            return value == (short) value;
        }
    }

    /** A result, in one of the JVM's locals. */
    record Local(int index, boolean isWhole) implements Operand {}

    /** A numeric variable's value. */
    record Variable(int slot) implements Operand {
        @Override
        public boolean isWhole() {
            return false;
        }
    }

    /** The address of a simple variable's value. */
    record Place(int slot, int address) implements Operand {}

    /** The address of an array's element, which is in a local. */
    record Element(Local address) implements Operand {}

    /** −1 or 0. */
    sealed interface Condition extends Operand {}

    record Comparison(int relation, Operand left, Operand right) implements Condition {}

    record Logic(boolean isAnd, Condition left, Condition right) implements Condition {}
}
