package lab.sorcerer.support.machines;

/** Keeps something to a rate over time, and lets it come a little early, so that a jittery clock costs no wait. */
public final class Pace {
    /** The most frames that anyone is sent in a second. */
    public static final int TOP_RATE = 30;

    private long period;
    private long due;

    public Pace(int perSecond, long now) {
        setRate(perSecond, now);
    }

    /** Starts afresh at this rate. */
    public void setRate(int perSecond, long now) {
        period = 1_000_000_000L / perSecond;
        due = now;
    }

    /** Zero or less if the time has come. */
    public long nanosToWait(long now) {
        return due - period / 4 - now;
    }

    public void count(long now) {
        due = (due - now > 0 ? due : now) + period;
    }
}
