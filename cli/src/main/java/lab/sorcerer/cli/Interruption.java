package lab.sorcerer.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** While open, turns Ctrl-C and SIGTERM into an interrupt of the opening thread, and gives it time to save its work. */
public final class Interruption implements AutoCloseable {
    private static final int GRACE_SECONDS = 10;

    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread worker = Thread.currentThread();
    private final Thread hook = new Thread("interruption") {
        @Override
        public void run() {
            worker.interrupt();
            try {
                if (!closed.await(GRACE_SECONDS, TimeUnit.SECONDS)) {
                    System.err.println("sorcerer: stopped before everything was saved");
                }
            } catch (InterruptedException e) {
                interrupt();
            }
        }
    };

    public Interruption() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    @Override
    public void close() {
        closed.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            // The hook is running, and has just been let go.
        }
    }
}
