package lab.sorcerer.worker.machine;

import java.util.function.BooleanSupplier;
import lab.sorcerer.machine.Budget;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.proto.v1.Hold;
import lab.sorcerer.proto.v1.SessionStatus;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.support.TokenBucket;
import lab.sorcerer.support.machines.Statuses;
import lab.sorcerer.worker.WorkerSettings;
import lab.sorcerer.worker.scheduling.ProcessorQuota;
import lab.sorcerer.worker.scheduling.Ticks;
import org.jspecify.annotations.Nullable;

/** Decides how far a session may run now: its speed, its pause, and the limits on what it outputs and stores. */
final class Governor {

    private static final long TICKS_PER_SECOND = 1_000_000_000L / Ticks.TICK_NANOS;
    /** How far a paced machine catches up after being kept waiting for a thread. Longer delays are lost time. */
    private static final int CATCH_UP_TICKS = 8;

    private static final int BURST_SECONDS = 4;
    /** At the default rate, enough to put a full tape in each deck, file both, and keep both in the history. */
    private static final int WRITE_BURST_SECONDS = 32;

    private static final long THROTTLE_SHOWN_NANOS = 1_000_000_000L;

    private final WorkerSettings settings;
    private final BooleanSupplier outboxFull;
    private final BooleanSupplier atBreakpoint;
    private final TokenBucket output;
    private final TokenBucket writes;
    private @Nullable TokenBucket cycles;
    private double speed;
    private boolean paused;
    private boolean overQuota;
    private boolean storageFull;
    private long throttledUntil;
    private long writesThrottledUntil;
    private long slowedUntil;

    Governor(
            WorkerSettings settings,
            BooleanSupplier outboxFull,
            BooleanSupplier atBreakpoint,
            SessionTable.State state,
            long now) {
        SessionStatus stored = state.status();
        this.settings = settings;
        this.outboxFull = outboxFull;
        this.atBreakpoint = atBreakpoint;
        long burst = settings.outputRate() * BURST_SECONDS;
        output = new TokenBucket(settings.outputRate(), burst, burst, now);
        writes = new TokenBucket(
                settings.writeRate(),
                writeBurst(),
                writeBurst() - state.ledger().getWritesSpent(),
                now);
        storageFull = stored.getHold() == Hold.HOLD_STORAGE_QUOTA;
        writesThrottledUntil = now;
        speed = stored.getSpeed();
        paused = stored.getHold() == Hold.HOLD_PAUSED;
        overQuota = stored.getHold() == Hold.HOLD_OUTPUT_QUOTA;
        throttledUntil = now;
        slowedUntil = now;
    }

    void setSpeed(double speed) {
        this.speed = speed;
        rest();
    }

    void setPaused(boolean paused) {
        this.paused = paused;
    }

    boolean isPaused() {
        return paused;
    }

    void setOverQuota(boolean overQuota) {
        this.overQuota = overQuota;
    }

    void setStorageFull(boolean storageFull) {
        this.storageFull = storageFull;
    }

    boolean isStorageFull() {
        return storageFull;
    }

    /** Whether the session has paid for its commits so far, and may make more changes. */
    boolean mayWrite(long now) {
        boolean paid = writes.available(now) > 0;
        if (!paid) {
            writesThrottledUntil = now + THROTTLE_SHOWN_NANOS;
        }
        return paid;
    }

    void spendWrites(long bytes) {
        writes.spend(bytes);
    }

    /** It is committed, so that moving to another worker earns no new burst. */
    long writesSpent(long now) {
        return writeBurst() - writes.available(now);
    }

    private long writeBurst() {
        return settings.writeRate() * WRITE_BURST_SECONDS;
    }

    void slowed(long now) {
        slowedUntil = now + THROTTLE_SHOWN_NANOS;
    }

    /** The machine is not running, so time that passes from now earns it nothing. */
    void rest() {
        cycles = null;
    }

    /** Whether only a person can make it go on. */
    boolean needsAttention() {
        return paused || overQuota || atBreakpoint.getAsBoolean();
    }

    boolean mayRun() {
        return !needsAttention() && !storageFull && !outboxFull.getAsBoolean();
    }

    /** What the machine may spend in its next step; null if it must wait for a later tick. */
    @Nullable
    Budget budget(long now) {
        if (!mayWrite(now)) {
            return null;
        }
        long bytes = output.available(now);
        if (bytes <= 0) {
            throttledUntil = now + THROTTLE_SHOWN_NANOS;
            return null;
        }
        long allowed = Budget.QUANTUM.cycles();
        if (speed != 0) {
            long perSecond = (long) (speed * Machine.CYCLES_PER_SECOND);
            long perTick = perSecond / TICKS_PER_SECOND;
            if (cycles == null) {
                cycles = new TokenBucket(perSecond, CATCH_UP_TICKS * perTick, perTick, now);
            }
            allowed = Math.min(allowed, cycles.available(now));
        }
        return allowed <= 0 ? null : Budget.QUANTUM.withCycles(allowed).withOutput(bytes);
    }

    void spend(long cyclesRun, long bytesStored) {
        if (cycles != null) {
            cycles.spend(cyclesRun);
        }
        output.spend(bytesStored);
    }

    Hold hold(long now) {
        if (paused) {
            return Hold.HOLD_PAUSED;
        }
        if (overQuota) {
            return Hold.HOLD_OUTPUT_QUOTA;
        }
        if (atBreakpoint.getAsBoolean()) {
            return Hold.HOLD_DEBUGGER;
        }
        if (storageFull) {
            return Hold.HOLD_STORAGE_QUOTA;
        }
        if (outboxFull.getAsBoolean()) {
            return Hold.HOLD_OUTBOX_FULL;
        }
        if (slowedUntil - now > 0) {
            return Hold.HOLD_PROCESSOR_QUOTA;
        }
        if (writesThrottledUntil - now > 0) {
            return Hold.HOLD_WRITE_RATE;
        }
        return throttledUntil - now > 0 ? Hold.HOLD_OUTPUT_RATE : Hold.HOLD_UNSPECIFIED;
    }

    double speed() {
        return speed;
    }

    String explain(Hold hold) {
        return switch (hold) {
            case HOLD_PAUSED -> Statuses.PAUSED;
            case HOLD_DEBUGGER -> "the debugger has stopped the program; step, go on, or press Ctrl-C";
            case HOLD_OUTPUT_RATE ->
                "the session is slowed to %d KB of output a second".formatted(settings.outputRate() / 1024);
            case HOLD_OUTPUT_QUOTA ->
                "the session has output %d KB, which is its quota, and is paused with nothing lost;"
                                .formatted(settings.outputQuota() / 1024)
                        + " resume it to go on, or press Ctrl-C";
            case HOLD_WRITE_RATE ->
                "the session is slowed to storing %d KB a second".formatted(settings.writeRate() / 1024);
            case HOLD_STORAGE_QUOTA ->
                "the quota for programs and tapes is used up, so the session is paused with its recording safe in the"
                        + " deck; delete a tape or a program to go on, or press Ctrl-C";
            case HOLD_OUTBOX_FULL -> "too much output is waiting to be archived; the session goes on once it has been";
            case HOLD_PROCESSOR_QUOTA -> ProcessorQuota.EXPLANATION;
            case HOLD_UNSPECIFIED, HOLD_SET_ASIDE, UNRECOGNIZED -> "";
        };
    }
}
