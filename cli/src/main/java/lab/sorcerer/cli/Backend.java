package lab.sorcerer.cli;

import java.util.concurrent.CompletableFuture;
import lab.sorcerer.cli.batch.BatchJob;
import lab.sorcerer.cli.batch.BatchResult;
import lab.sorcerer.cli.run.KeyInput;
import lab.sorcerer.cli.run.RunOutcome;
import lab.sorcerer.cli.run.RunOutput;
import lab.sorcerer.cli.run.RunRequest;

/** Where machines run: in this process, or on a server. Trouble that ends the command is a {@link Failure}. */
public interface Backend extends AutoCloseable {
    /**
     * Loads a program, types {@link RunRequest#startKeys}, and returns when the machine is back at READY or can go no
     * further. If the calling thread is interrupted, it returns {@link RunOutcome.Kind#INTERRUPTED} promptly.
     */
    RunOutcome run(RunRequest request, KeyInput keys, RunOutput output);

    /**
     * Starts a job. Many are submitted before the first is awaited, but the last may have no other behind it for long.
     * A bad job fails with an {@link IllegalArgumentException} that names the cause, thrown or in the future.
     *
     * @param snapshotEvery how many statements between moves through a snapshot, or 0 for no moves
     */
    CompletableFuture<BatchResult> submit(BatchJob job, long snapshotEvery);

    @Override
    void close();
}
