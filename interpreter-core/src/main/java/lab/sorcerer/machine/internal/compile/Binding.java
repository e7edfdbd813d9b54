package lab.sorcerer.machine.internal.compile;

import lab.sorcerer.machine.internal.decode.Routine;

/** A region as one machine has it. Each of its statements' routines points here. */
final class Binding {
    /** Entering from the interpreter costs about as much as interpreting this many statements. */
    private static final int ENTRY_COST = 6;

    /** For each statement that an entry falls short of its cost, this many chances to enter are let go by. */
    private static final int PENALTY = 16;

    private static final int MOST_CREDIT = 4096;

    final Region region;
    final Compilation compilation;
    final int size;

    /** The slots of its numeric variables, and whether it holds each as an int. */
    final int[] numbers;

    final boolean[] isWhole;

    /** The last {@link Activation#entries} at which the region's assumptions were seen to hold. */
    long checkedAt;

    /** The generations of the variables and the arrays, when their places were last seen to be as assumed. */
    long layout = -1;

    /** How often its code has been called. */
    long calls;

    private long credit = MOST_CREDIT;

    Binding(Region region, Compilation compilation) {
        this.region = region;
        this.compilation = compilation;
        size = region.statements().size();
        numbers = new int[region.assumptions().numbers.size()];
        isWhole = new boolean[numbers.length];
        int index = 0;
        for (int slot : region.assumptions().numbers) {
            isWhole[index] = region.assumptions().wholes.contains(slot);
            numbers[index++] = slot;
        }
    }

    void bind() {
        for (Region.Statement statement : region.statements()) {
            statement.routine().compiled = this;
        }
    }

    /** Leaves the statements to become hot again. */
    void unbind() {
        for (Region.Statement statement : region.statements()) {
            statement.routine().compiled = null;
            statement.routine().heat = 1;
        }
    }

    /** One of the statements, as it was decoded, even if its text has changed since. */
    Routine routineAt(int address) {
        for (Region.Statement statement : region.statements()) {
            if (statement.address() == address) {
                return statement.routine();
            }
        }
        throw new IllegalArgumentException("the region has no statement at " + address);
    }

    /** Code that keeps handing back at once is tried only now and then. */
    boolean isWorthEntering() {
        return credit >= 0 || ++credit >= 0;
    }

    void entered(long statementsRun) {
        credit = Math.min(MOST_CREDIT, credit + PENALTY * (statementsRun - ENTRY_COST));
    }
}
