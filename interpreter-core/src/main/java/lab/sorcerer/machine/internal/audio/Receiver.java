package lab.sorcerer.machine.internal.audio;

/**
 * Makes bytes of half cycles. At either speed a half cycle of a 1 is one unit long and that of a 0 is two. Time is counted
 * in those units and not in seconds, so the tape's own speed is the clock.
 */
final class Receiver {
    static final int NOTHING = -1;

    private static final int IDLE = -1;
    private static final int STOP_BIT = 9;

    /** Half cycles of a likely length raise the confidence by one, and others lower it by {@link #PENALTY}. */
    private static final int FULL_CONFIDENCE = 96;

    private static final int PENALTY = 4;
    private static final double TOLERANCE = 0.2;

    /** Longer than this is a gap, and not a crossing or two that were missed. */
    private static final int LONGEST_UNITS = 6;

    private static final int HIGH_TONE_RUN = 8;

    private final int unitsPerBit;

    private int confidence;
    private boolean carrier;
    private int highRun;
    private int unitsSinceHighTone = Integer.MAX_VALUE;

    private int bit = IDLE;
    private int units;
    private int highUnits;
    private int value;

    Receiver(int unitsPerBit) {
        this.unitsPerBit = unitsPerBit;
    }

    /** Takes a half cycle of that many units. Returns the byte that it completes, or {@link #NOTHING}. */
    int accept(double length) {
        int count = (int) Math.max(1, Math.min(LONGEST_UNITS + 1, length + 0.55));
        judge(length, count);
        if (!carrier || count > LONGEST_UNITS) {
            bit = IDLE;
            return NOTHING;
        }
        int completed = NOTHING;
        for (int unit = 0; unit < count; unit++) {
            completed = Math.max(completed, unit(count == 1));
        }
        return completed;
    }

    /** Whether a steady tone of 1s was heard within the last two bytes' time. */
    boolean heardHighTone() {
        return carrier && unitsSinceHighTone < 22 * unitsPerBit;
    }

    private void judge(double length, int count) {
        boolean likely = count <= 2 && Math.abs(length - count) <= TOLERANCE * (1 + count / 2.0);
        confidence = Math.max(0, Math.min(FULL_CONFIDENCE, confidence + (likely ? 1 : -PENALTY)));
        carrier = confidence > (carrier ? FULL_CONFIDENCE / 4 : FULL_CONFIDENCE * 3 / 4);
        highRun = count == 1 ? Math.min(HIGH_TONE_RUN, highRun + 1) : 0;
        unitsSinceHighTone = highRun == HIGH_TONE_RUN ? 0 : Math.min(unitsSinceHighTone, 1 << 20) + count;
    }

    private int unit(boolean high) {
        if (bit == IDLE) {
            if (high) {
                return NOTHING;
            }
            bit = 0;
            units = 0;
            highUnits = 0;
            value = 0;
        }
        units++;
        highUnits += high ? 1 : 0;
        boolean one = highUnits * 2 > units;
        if (bit == 0 && one) {
            bit = IDLE;
        } else if (units == unitsPerBit) {
            return endBit(one);
        }
        return NOTHING;
    }

    private int endBit(boolean one) {
        units = 0;
        highUnits = 0;
        if (bit == STOP_BIT) {
            // A byte with a wrong stop bit is kept too: the checksum will tell, and later blocks stay in place.
            bit = IDLE;
            return value >> 1;
        }
        value |= (one ? 1 : 0) << bit++;
        return NOTHING;
    }
}
