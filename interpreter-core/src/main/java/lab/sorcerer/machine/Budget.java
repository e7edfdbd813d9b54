package lab.sorcerer.machine;

/**
 * How far one call of {@link Machine#run} may go. The slice ends at whichever limit comes first.
 *
 * @param statements how many statements may start
 * @param cycles how far the machine's clock may advance; the step under way is finished
 * @param output how many bytes may be sent to the output device
 * @param machineCode how many of the cycles may go to machine code, which costs the host far more than BASIC does
 */
public record Budget(long statements, long cycles, long output, long machineCode) {
    /** No limit at all: narrow it with the {@code with} methods. */
    public static final Budget UNLIMITED = new Budget(Long.MAX_VALUE, Long.MAX_VALUE, Long.MAX_VALUE, Long.MAX_VALUE);

    /** One turn for a machine that runs flat out among others: a millisecond or so of the host, whatever it runs. */
    public static final Budget QUANTUM = UNLIMITED.withCycles(150_000_000).withMachineCode(400_000);

    public Budget {
        if (statements < 0 || cycles < 0 || output < 0 || machineCode < 0) {
            throw new IllegalArgumentException("a budget cannot be negative");
        }
    }

    /** With no separate limit on machine code. */
    public Budget(long statements, long cycles, long output) {
        this(statements, cycles, output, Long.MAX_VALUE);
    }

    /** A budget of machine time alone. It bounds everything: BASIC, machine code, LIST and WAIT. */
    public static Budget ofCycles(long cycles) {
        return UNLIMITED.withCycles(cycles);
    }

    public Budget withStatements(long limit) {
        return new Budget(limit, cycles, output, machineCode);
    }

    public Budget withCycles(long limit) {
        return new Budget(statements, limit, output, machineCode);
    }

    public Budget withOutput(long limit) {
        return new Budget(statements, cycles, limit, machineCode);
    }

    public Budget withMachineCode(long limit) {
        return new Budget(statements, cycles, output, limit);
    }
}
