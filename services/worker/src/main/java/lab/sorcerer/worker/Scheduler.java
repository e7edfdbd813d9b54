package lab.sorcerer.worker;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import lab.sorcerer.machine.Accelerator;
import lab.sorcerer.support.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The threads that run machines. Work that someone is waiting for, such as echoing a key, goes ahead of work that wants
 * all the time there is, which is shared fairly between labs and is never starved.
 */
final class Scheduler implements AutoCloseable {
    /** How long a task should keep its thread. */
    static final long SLICE_NANOS = 2_000_000;

    private static final Logger LOG = LoggerFactory.getLogger(Scheduler.class);
    private static final int PROMPT_IN_A_ROW = 64;

    private final Deque<Runnable> prompt = new ArrayDeque<>();
    private final FairQueue background = new FairQueue();
    private final ProcessorQuota quota = new ProcessorQuota();
    private final ScheduledThreadPoolExecutor timers = new ScheduledThreadPoolExecutor(1, Threads.named("timer"));
    private final ExecutorService runners = Executors.newCachedThreadPool(Threads.named("runner"));
    private final Accelerator accelerator =
            Accelerator.on(Executors.newSingleThreadExecutor(Threads.named("compiler")));
    private int promptInARow;

    Scheduler(int threads) {
        timers.setRemoveOnCancelPolicy(true);
        for (int i = 0; i < threads; i++) {
            runners.execute(this::work);
        }
    }

    /** The one that all machines here share. */
    Accelerator accelerator() {
        return accelerator;
    }

    synchronized void prompt(Runnable task) {
        prompt.add(task);
        notify();
    }

    /** The task is held back a little if its owner has used up the quota of such time. */
    void background(String owner, Runnable task) {
        long delay = quota.delayNanos(owner, System.nanoTime());
        if (delay == 0) {
            enqueue(owner, task);
        } else {
            Future<?> unused = after(delay, () -> enqueue(owner, task));
        }
    }

    boolean isOverQuota(String owner) {
        return quota.isNearlySpent(owner, System.nanoTime());
    }

    private synchronized void enqueue(String owner, Runnable task) {
        background.add(owner, task);
        notify();
    }

    /** Runs a very short action on the timer's own thread. */
    Future<?> after(long nanos, Runnable action) {
        return timers.schedule(action, nanos, TimeUnit.NANOSECONDS);
    }

    private void work() {
        while (true) {
            try {
                next().run();
            } catch (InterruptedException e) {
                return;
            } catch (RuntimeException e) {
                LOG.error("a task failed", e);
            }
        }
    }

    private synchronized Runnable next() throws InterruptedException {
        while (prompt.isEmpty() && background.isEmpty()) {
            wait();
        }
        if (background.isEmpty() || (!prompt.isEmpty() && promptInARow++ < PROMPT_IN_A_ROW)) {
            return prompt.remove();
        }
        promptInARow = 0;
        FairQueue.Turn turn = background.take();
        return () -> runAndCharge(turn);
    }

    private void runAndCharge(FairQueue.Turn turn) {
        long began = System.nanoTime();
        try {
            turn.task().run();
        } finally {
            long now = System.nanoTime();
            quota.spend(turn.owner(), now - began, now);
            synchronized (this) {
                background.done(turn, now - began);
            }
        }
    }

    @Override
    public void close() {
        runners.shutdownNow();
        timers.shutdownNow();
    }
}
