package lab.sorcerer.machine.internal;

import lab.sorcerer.machine.Budget;

/** The machine's own time, in cycles, and the limits of the slice being run. */
public final class Clock {
    /** Cycles since switch-on. */
    public long now;

    /** Statements started since switch-on. */
    public long statements;

    /** No step starts once {@link #now} has reached this. */
    public long limit;

    public long statementLimit;

    public void startSlice(Budget budget) {
        limit = saturatedSum(now, budget.cycles());
        statementLimit = saturatedSum(statements, budget.statements());
    }

    /** Ends the slice after the step under way. */
    public void endSlice() {
        limit = 0;
    }

    public boolean sliceWasEnded() {
        return limit == 0;
    }

    public boolean sliceIsOver() {
        return now >= limit;
    }

    public void spend(long cycles) {
        now += cycles;
    }

    private static long saturatedSum(long base, long more) {
        return more > Long.MAX_VALUE - base ? Long.MAX_VALUE : base + more;
    }
}
