package lab.sorcerer.cli.remote;

import java.util.concurrent.CompletableFuture;
import lab.sorcerer.cli.Backend;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.batch.BatchJob;
import lab.sorcerer.cli.batch.BatchResult;
import lab.sorcerer.cli.run.KeyInput;
import lab.sorcerer.cli.run.RunOutcome;
import lab.sorcerer.cli.run.RunOutput;
import lab.sorcerer.cli.run.RunRequest;

/** Runs programs and jobs on a server. */
public final class RemoteBackend implements Backend {
    private final Remote remote;
    private final RemoteJobs jobs;

    private RemoteBackend(Remote remote, boolean keepTranscripts) {
        this.remote = remote;
        jobs = new RemoteJobs(remote, keepTranscripts);
    }

    /** {@code keepTranscripts} is for jobs: a run always leaves one. */
    public static Backend connect(String url, boolean keepTranscripts) {
        return new RemoteBackend(Remote.connect(url), keepTranscripts);
    }

    @Override
    public RunOutcome run(RunRequest request, KeyInput keys, RunOutput output) {
        if (request.maxStatements() != Long.MAX_VALUE) {
            throw Failure.badCall(
                    "--max-statements does not go with --server; a job of `sorcerer batch` can have such a limit");
        }
        if (request.trace()) {
            throw Failure.badCall("--trace does not go with --server; a session there has a history to step through");
        }
        return new RemoteRun(remote, request, keys, output).run();
    }

    @Override
    public CompletableFuture<BatchResult> submit(BatchJob job, long snapshotEvery) {
        return jobs.submit(job, snapshotEvery);
    }

    @Override
    public void close() {
        jobs.close();
        remote.close();
    }
}
