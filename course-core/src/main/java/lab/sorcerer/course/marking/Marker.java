package lab.sorcerer.course.marking;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.stream.IntStream;
import lab.sorcerer.machine.Program;
import lab.sorcerer.proto.v1.AssignmentCase;
import lab.sorcerer.proto.v1.CaseResult;
import lab.sorcerer.proto.v1.Job;
import lab.sorcerer.proto.v1.RunJobsResponse;

/** Marks programs, for assignments and for courses. */
public final class Marker {
    private final JobRunner runner;

    public Marker(JobRunner runner) {
        this.runner = runner;
    }

    public List<CaseResult> mark(Program program, List<AssignmentCase> cases) {
        return mark(program, ByteString.EMPTY, cases);
    }

    /** Gives a result for each case, which starts with the tape in unit 1. */
    public List<CaseResult> mark(Program program, ByteString tape, List<AssignmentCase> cases) {
        List<CaseRun> runs = run(program, tape, cases);
        return runs.stream().map(run -> run.result(runs)).toList();
    }

    /** The cases, each expecting what the model answer showed. Throws MarkingException if that does not run to its end. */
    public List<AssignmentCase> record(Program model, List<AssignmentCase> cases) {
        List<CaseRun> runs = run(model, ByteString.EMPTY, cases);
        return IntStream.range(0, runs.size())
                .mapToObj(index -> runs.get(index).recorded(index + 1))
                .toList();
    }

    private List<CaseRun> run(Program program, ByteString tape, List<AssignmentCase> cases) {
        List<Job> jobs =
                cases.stream().map(each -> Cases.job(program, tape, each)).toList();
        List<RunJobsResponse> outcomes = runner.run(jobs);
        return IntStream.range(0, jobs.size())
                .mapToObj(index -> new CaseRun(cases.get(index), program, jobs.get(index), outcomes.get(index)))
                .toList();
    }
}
