package lab.sorcerer.worker.devices;

import java.util.function.Consumer;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.ScreenFrame;
import lab.sorcerer.proto.v1.AttachResponse;
import lab.sorcerer.proto.v1.Frame;
import lab.sorcerer.support.machines.Frames;
import lab.sorcerer.support.machines.Pace;

/** Sends the screen's changes: the first after a lull at once, and none for a machine that is unwatched or has not run. */
final class ScreenFeed {
    private static final long NO_CLOCK = -1;

    private final Machine machine;
    private final Consumer<AttachResponse> viewers;
    private final Frames frames = new Frames();
    private final Pace pace;
    private int rate;
    private long lookedAtClock = NO_CLOCK;

    ScreenFeed(Machine machine, Consumer<AttachResponse> viewers, long now) {
        this.machine = machine;
        this.viewers = viewers;
        pace = new Pace(Pace.TOP_RATE, now);
    }

    /** Frames a second; 0 for none. */
    void setRate(int wanted, long now) {
        if (wanted != rate) {
            rate = wanted;
            pace.setRate(Math.max(1, wanted), now);
            showEverything();
        }
    }

    void touched() {
        lookedAtClock = NO_CLOCK;
    }

    void showEverything() {
        frames.forget();
        touched();
    }

    long show(long now, boolean last) {
        if (rate == 0 || machine.clock() == lookedAtClock) {
            return SessionDevices.NEVER;
        }
        long wait = pace.nanosToWait(now);
        if (wait > 0 && !last) {
            return wait;
        }
        lookedAtClock = machine.clock();
        ScreenFrame screen = machine.screen();
        Frame frame = frames.next(screen.cells(), screen.glyphs());
        if (frame != null) {
            pace.count(now);
            viewers.accept(AttachResponse.newBuilder().setFrame(frame).build());
        }
        return SessionDevices.NEVER;
    }
}
