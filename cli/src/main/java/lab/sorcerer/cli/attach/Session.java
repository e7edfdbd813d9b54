package lab.sorcerer.cli.attach;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.Semaphore;
import lab.sorcerer.cli.Speed;
import lab.sorcerer.machine.Key;
import org.jspecify.annotations.Nullable;

/** Carries keys from the terminal to a machine, and its screen back, until the user leaves. */
final class Session {
    /** A terminal never says that a key went up, so each is held for this long, or until another is pressed. */
    private static final int HOLD_MILLIS = 150;

    private static final int IDLE_MILLIS = 1000;
    private static final int FRAME_MILLIS = 25;
    private static final int PAGE_ROWS = 10;

    private final Attachment machine;
    private final FullScreen terminal;
    private final Viewport viewport = new Viewport();
    private final Semaphore changes = new Semaphore(0);
    private final Speed paced;

    private volatile Speed speed;
    private volatile Attachment.@Nullable View view;
    private volatile @Nullable RuntimeException failure;
    private @Nullable Key held;

    Session(Attachment machine, FullScreen terminal, Speed speed) {
        this.machine = machine;
        this.terminal = terminal;
        this.speed = speed;
        this.paced = speed.isMax() ? Speed.PERIOD : speed;
    }

    void run() throws IOException {
        Thread painter = new Thread(this::paint, "painter");
        painter.setDaemon(true);
        painter.start();
        terminal.onResize(changes::release);
        machine.start(this::show, problem -> failure = problem);
        KeyDecoder keys = new KeyDecoder(terminal::read);
        try {
            boolean staying = true;
            while (staying && failure == null && !Thread.interrupted()) {
                staying = obey(keys.next(held == null ? IDLE_MILLIS : HOLD_MILLIS));
            }
        } catch (InterruptedIOException told) {
            // A signal to stop is one more way of leaving.
            Thread.interrupted();
        } finally {
            painter.interrupt();
            hold(null);
        }
        RuntimeException problem = failure;
        if (problem != null) {
            throw problem;
        }
    }

    private boolean obey(KeyDecoder.Press press) {
        hold(press.key());
        switch (press.action()) {
            case NONE, LEAVE -> {}
            case TYPE -> machine.type(String.valueOf((char) press.code()));
            case BREAK -> machine.pressBreak();
            case RESET -> machine.warmReset();
            case SPEED -> {
                speed = speed.isMax() ? paced : Speed.MAX;
                machine.setSpeed(speed);
                changes.release();
            }
            case PAGE_UP, PAGE_DOWN -> {
                viewport.scroll(press.action() == KeyDecoder.Action.PAGE_UP ? -PAGE_ROWS : PAGE_ROWS);
                changes.release();
            }
        }
        return press.action() != KeyDecoder.Action.LEAVE;
    }

    private void hold(@Nullable Key key) {
        if (held != null && held != key) {
            machine.hold(held, false);
        }
        if (key != null && held != key) {
            machine.hold(key, true);
        }
        held = key;
    }

    private void show(Attachment.View newest) {
        view = newest;
        changes.release();
    }

    /** On a thread of its own, so that a slow terminal skips frames and holds up nothing. */
    private void paint() {
        try {
            while (true) {
                changes.acquire();
                changes.drainPermits();
                Attachment.View newest = view;
                if (newest != null) {
                    terminal.draw(viewport.lay(newest, speedName(), terminal.columns(), terminal.rows()));
                }
                Thread.sleep(FRAME_MILLIS);
            }
        } catch (InterruptedException left) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException e) {
            failure = e;
        }
    }

    private String speedName() {
        if (speed.isMax()) {
            return "flat out";
        }
        return speed.equals(Speed.PERIOD)
                ? "period speed"
                : String.valueOf(speed.multiple()).replaceAll("\\.0$", "") + "x speed";
    }
}
