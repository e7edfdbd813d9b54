package lab.sorcerer.machine;

/**
 * How far one call of {@link Machine#run} may go. The slice ends at whichever limit comes first.
 *
 * @param statements how many statements may start
 * @param cycles how far the machine's clock may advance; the step under way is finished
 * @param output how many bytes may be sent to the output device
 */
public record Budget(long statements, long cycles, long output) {
    /** No limit at all: narrow it with the {@code with} methods. */
    public static final Budget UNLIMITED = new Budget(Long.MAX_VALUE, Long.MAX_VALUE, Long.MAX_VALUE);

    public Budget {
        if (statements < 0 || cycles < 0 || output < 0) {
            throw new IllegalArgumentException("a budget cannot be negative");
        }
    }

    /** A budget of machine time alone. It bounds everything: BASIC, machine code, LIST and WAIT. */
    public static Budget ofCycles(long cycles) {
        return UNLIMITED.withCycles(cycles);
    }

    public Budget withStatements(long limit) {
        return new Budget(limit, cycles, output);
    }

    public Budget withCycles(long limit) {
        return new Budget(statements, limit, output);
    }

    public Budget withOutput(long limit) {
        return new Budget(statements, cycles, limit);
    }
}
