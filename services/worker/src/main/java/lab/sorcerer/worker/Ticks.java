package lab.sorcerer.worker;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * When paced machines run, and so how often their screens change. They tick together in groups, so that one wake-up and
 * one message to the gateway serve many. A worker that has very many lets each run further, less often: their speed
 * stays true, and there are fewer frames to send.
 */
final class Ticks {
    /** Every wait longer than a tick ends on a multiple of this. */
    private static final long GRID_NANOS = Governor.TICK_NANOS / 2;

    private static final int FULL_RATE_PER_PROCESSOR = 25;
    private static final int LONGEST_STRETCH = 4;

    private final int fullRateMachines;
    private final AtomicInteger paced = new AtomicInteger();

    Ticks(int processors) {
        fullRateMachines = FULL_RATE_PER_PROCESSOR * processors;
    }

    /** A machine has begun to tick, or has ceased to. */
    void count(boolean ticking) {
        paced.addAndGet(ticking ? 1 : -1);
    }

    /** How long until that session's next tick. One that someone is playing keeps the full rate. */
    long untilNext(String sessionId, boolean played, long now) {
        int stretch = played ? 1 : Math.min(LONGEST_STRETCH, 1 + (paced.get() - 1) / fullRateMachines);
        int groups = 2 * stretch;
        long phase = Math.floorMod(sessionId.hashCode(), groups) * GRID_NANOS;
        return groups * GRID_NANOS - Math.floorMod(now - phase, groups * GRID_NANOS);
    }

    /** A long wait, made to end together with others. */
    static long aligned(long delay, long now) {
        return delay <= Governor.TICK_NANOS ? delay : delay + Math.floorMod(-(now + delay), GRID_NANOS);
    }
}
