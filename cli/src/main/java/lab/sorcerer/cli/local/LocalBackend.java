package lab.sorcerer.cli.local;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import lab.sorcerer.cli.Backend;
import lab.sorcerer.cli.batch.BatchJob;
import lab.sorcerer.cli.batch.BatchResult;
import lab.sorcerer.cli.run.KeyInput;
import lab.sorcerer.cli.run.RunOutcome;
import lab.sorcerer.cli.run.RunOutput;
import lab.sorcerer.cli.run.RunRequest;
import lab.sorcerer.machine.Accelerator;
import lab.sorcerer.machine.files.ProgramFile;
import lab.sorcerer.machine.files.ProgramFileException;
import lab.sorcerer.machine.job.Job;
import lab.sorcerer.machine.job.JobResult;
import lab.sorcerer.machine.job.JobRun;

/** Runs a program on the calling thread, and jobs on a thread for each processor. */
public final class LocalBackend implements Backend {
    private final ExecutorService jobs =
            Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    private final ExecutorService compiler = Executors.newSingleThreadExecutor();
    private final Accelerator accelerator = Accelerator.on(compiler);

    @Override
    public RunOutcome run(RunRequest request, KeyInput keys, RunOutput output) {
        // Interpreting while a loop is compiled would only give the JVM the interpreter to optimize first.
        return new LocalRun(request, keys, output, Accelerator.on(Runnable::run)).run();
    }

    @Override
    public CompletableFuture<BatchResult> submit(BatchJob job, long snapshotEvery) {
        return CompletableFuture.supplyAsync(
                () -> finish(new JobRun(toJob(job), snapshotEvery).accelerateWith(accelerator)), jobs);
    }

    private static BatchResult finish(JobRun run) {
        while (!run.advance()) {
            if (Thread.currentThread().isInterrupted()) {
                throw new IllegalStateException("the batch has ended");
            }
        }
        JobResult result = run.result();
        return new BatchResult(
                result.output(),
                result.printer(),
                result.stop().name(),
                result.memory(),
                result.recorded1(),
                result.recorded2(),
                result.statements(),
                result.cycles(),
                "");
    }

    private static Job toJob(BatchJob given) {
        Job.Builder job = Job.builder().keys(given.keys());
        if (given.ramKb() != null) {
            job.ramKb(given.ramKb());
        }
        if (given.program() != null) {
            load(given.program(), job);
        }
        if (given.tape1() != null) {
            job.tape(1, given.tape1());
        }
        if (given.tape2() != null) {
            job.tape(2, given.tape2());
        }
        if (given.maxOutput() != null) {
            job.maxOutput(given.maxOutput());
        }
        if (given.maxStatements() != null) {
            job.maxStatements(given.maxStatements());
        }
        if (given.maxCycles() != null) {
            job.maxCycles(given.maxCycles());
        }
        given.reads().forEach(range -> job.read(range.address(), range.length()));
        return job.build();
    }

    private static void load(byte[] program, Job.Builder job) {
        try {
            ProgramFile file = ProgramFile.read(program);
            job.program(file.image());
            file.blocks().forEach(block -> job.block(block.address(), block.bytes()));
        } catch (ProgramFileException e) {
            throw new IllegalArgumentException("program: " + e.getMessage(), e);
        }
    }

    @Override
    public void close() {
        jobs.shutdownNow();
        compiler.shutdownNow();
    }
}
