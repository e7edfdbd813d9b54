package lab.sorcerer.cli.local;

import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.ScreenFrame;
import org.jspecify.annotations.Nullable;

/**
 * Tells when a running program is only waiting for a key: it has polled the keyboard in a tight loop for ten minutes of its
 * own time, printing nothing and leaving the screen as it was. Flat out, that takes a moment.
 */
final class KeyWatch {
    private static final int SECONDS = 600;
    private static final int POLLS_PER_SECOND = 20;

    private final Machine machine;
    private long since;
    private long polls;
    private @Nullable ScreenFrame screen;

    KeyWatch(Machine machine) {
        this.machine = machine;
    }

    void restart() {
        screen = null;
    }

    /** Call it after each slice. */
    boolean programWaits() {
        long seconds = (machine.clock() - since) / Machine.CYCLES_PER_SECOND;
        if (machine.emptyKeyPolls() == 0 || (screen != null && seconds < SECONDS)) {
            return false;
        }
        ScreenFrame now = machine.screen();
        boolean waits =
                screen != null && now.equals(screen) && machine.emptyKeyPolls() - polls >= seconds * POLLS_PER_SECOND;
        screen = now;
        since = machine.clock();
        polls = machine.emptyKeyPolls();
        return waits;
    }
}
