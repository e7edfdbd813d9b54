package lab.sorcerer.machine.requests;

import com.google.protobuf.ByteString;
import java.util.Optional;
import java.util.function.Consumer;
import lab.sorcerer.machine.Accelerator;
import lab.sorcerer.machine.MachineEvent;
import lab.sorcerer.machine.files.ProgramFile;
import lab.sorcerer.machine.files.ProgramFileException;
import lab.sorcerer.machine.job.JobRun;
import lab.sorcerer.proto.v1.Job;
import lab.sorcerer.proto.v1.JobResult;
import lab.sorcerer.proto.v1.RunJobsResponse;

/** A job of the API, being run. */
public final class RequestedJob {
    private final JobRun run;
    private final Steps steps;

    /** Throws IllegalArgumentException, naming the cause, for a bad job. */
    public RequestedJob(Job asked, long snapshotEvery, Consumer<MachineEvent> observer) {
        steps = new Steps(asked);
        run = new JobRun(job(asked), snapshotEvery).observe(observer.andThen(steps::observe));
        if (asked.getStepsCount() > 0) {
            run.continueWith(steps::next);
        }
    }

    /** Runs a job to its end, on this thread. */
    public static RunJobsResponse run(Job asked) {
        try {
            RequestedJob job = new RequestedJob(asked, 0, event -> {});
            job.run.finish();
            return RunJobsResponse.newBuilder().setResult(job.result()).build();
        } catch (IllegalArgumentException e) {
            return RunJobsResponse.newBuilder()
                    .setError(String.valueOf(e.getMessage()))
                    .build();
        }
    }

    public RequestedJob accelerateWith(Accelerator shared) {
        run.accelerateWith(shared);
        return this;
    }

    /** See {@link JobRun#advance()}. */
    public boolean advance() {
        return run.advance();
    }

    private static lab.sorcerer.machine.job.Job job(Job asked) {
        lab.sorcerer.machine.job.Job.Builder job =
                lab.sorcerer.machine.job.Job.builder().keys(asked.getKeys());
        if (asked.hasRamKb()) {
            job.ramKb(asked.getRamKb());
        }
        if (asked.hasProgram()) {
            ProgramFile file = read(asked.getProgram());
            job.program(file.image());
            file.blocks().forEach(block -> job.block(block.address(), block.bytes()));
        }
        if (asked.hasTape1()) {
            job.tape(1, asked.getTape1().toByteArray());
        }
        if (asked.hasTape2()) {
            job.tape(2, asked.getTape2().toByteArray());
        }
        long most = asked.getStepsCount() > 0 ? Steps.MOST_OUTPUT : Long.MAX_VALUE;
        job.maxOutput(asked.hasMaxOutput() ? Math.min(asked.getMaxOutput(), most) : most);
        if (asked.hasMaxStatements()) {
            job.maxStatements(asked.getMaxStatements());
        }
        if (asked.hasMaxCycles()) {
            job.maxCycles(asked.getMaxCycles());
        }
        asked.getReadList().forEach(range -> job.read(range.getAddress(), range.getLength()));
        return job.build();
    }

    private static ProgramFile read(ByteString file) {
        try {
            return ProgramFile.read(file.toByteArray());
        } catch (ProgramFileException e) {
            throw new IllegalArgumentException("program: " + e.getMessage(), e);
        }
    }

    /** Once it has ended. */
    public JobResult.Builder result() {
        lab.sorcerer.machine.job.JobResult done = run.result();
        JobResult.Builder result = JobResult.newBuilder()
                .setOutput(done.output())
                .setPrinter(done.printer())
                .setStop(done.stop().name())
                .setStatements(done.statements())
                .setCycles(done.cycles())
                .addAllSteps(steps.results(run.machine()));
        done.memory().forEach(hex -> result.addMemory(ByteString.fromHex(hex)));
        Optional.ofNullable(done.recorded1()).map(ByteString::copyFrom).ifPresent(result::setRecorded1);
        Optional.ofNullable(done.recorded2()).map(ByteString::copyFrom).ifPresent(result::setRecorded2);
        return result;
    }
}
