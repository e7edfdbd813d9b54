package lab.sorcerer.cli.local;

import lab.sorcerer.cli.Speed;
import lab.sorcerer.machine.Machine;

/** Holds a machine's clock to real time. */
final class Pacer {
    private static final int SLICES_PER_SECOND = 60;

    /** Time lost beyond this, to a wait or a busy host, is not made up in a rush. */
    private static final long MOST_BEHIND_NANOS = 50_000_000;

    private final Speed speed;
    private long lastClock;
    private long due = System.nanoTime();

    Pacer(Speed speed, Machine machine) {
        this.speed = speed;
        this.lastClock = machine.clock();
    }

    long sliceCycles(long most) {
        return (long) Math.min((double) most, Machine.CYCLES_PER_SECOND * speed.multiple() / SLICES_PER_SECOND);
    }

    /** How long to rest before the next slice; 0 or less for not at all. */
    long nanosAhead(Machine machine) {
        if (speed.isMax()) {
            return 0;
        }
        long now = System.nanoTime();
        due += (long) ((machine.clock() - lastClock) * 1e9 / (Machine.CYCLES_PER_SECOND * speed.multiple()));
        lastClock = machine.clock();
        if (now - due > MOST_BEHIND_NANOS) {
            due = now - MOST_BEHIND_NANOS;
        }
        return due - now;
    }
}
