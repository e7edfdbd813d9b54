package lab.sorcerer.worker.machine;

import com.google.common.collect.Comparators;

/** Says when a session's changes are due to be committed. */
final class CommitTimer {
    /** Leaves a fifth of the promised second for waiting for a batch, and for the commit itself. */
    private static final long SAVE_WITHIN_NANOS = 800_000_000L;

    private Urgency urgency = Urgency.NONE;
    private long changedAt;

    /** How soon a change should be committed. */
    enum Urgency {
        NONE,
        /** Within a second: a half-typed line, or a program in mid run. */
        LAZY,
        /** As soon as the machine waits for something, and else within a second. */
        AT_REST,
        NOW
    }

    void changed(Urgency how, long now) {
        if (urgency == Urgency.NONE) {
            changedAt = now;
        }
        urgency = Comparators.max(urgency, how);
    }

    boolean hasChanges() {
        return urgency != Urgency.NONE;
    }

    /** Whether someone would be waiting for the commit. */
    boolean isAwaited(boolean atRest) {
        return urgency == Urgency.NOW || (urgency == Urgency.AT_REST && atRest);
    }

    /** How long changes that nobody awaits may still wait. */
    long nanosLeft(long now) {
        return changedAt + SAVE_WITHIN_NANOS - now;
    }

    void taken() {
        urgency = Urgency.NONE;
    }
}
