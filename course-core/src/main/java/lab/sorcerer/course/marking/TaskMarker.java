package lab.sorcerer.course.marking;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import lab.sorcerer.machine.Program;
import lab.sorcerer.proto.v1.AssignmentCase;
import lab.sorcerer.proto.v1.CaseResult;
import lab.sorcerer.proto.v1.CourseTask;
import lab.sorcerer.proto.v1.Verdict;

/** Marks a task of a course, where a student is told of one mistake at a time. */
public final class TaskMarker {
    private static final CaseResult NO_PROGRAM = CaseResult.newBuilder()
            .setVerdict(Verdict.VERDICT_FAILED)
            .setMistake("no-program")
            .setMessage("There is no program yet. Each line needs a number in front, such as 10.")
            .build();

    private final Marker marker;

    /** The first case that a program fails. */
    public record Failure(AssignmentCase asked, CaseResult result) {}

    public TaskMarker(JobRunner runner) {
        marker = new Marker(runner);
    }

    /** Empty if it passes. A task about the student's own tape needs no program. */
    public Optional<Failure> mark(CourseTask task, Program program, ByteString tape) {
        if (program.isEmpty() && !task.getOwnTape()) {
            return Optional.of(new Failure(AssignmentCase.getDefaultInstance(), NO_PROGRAM));
        }
        List<CaseResult> results = marker.mark(program, tape, task.getCasesList());
        return IntStream.range(0, results.size())
                .filter(index -> results.get(index).getVerdict() != Verdict.VERDICT_PASSED)
                .mapToObj(index -> new Failure(task.getCases(index), advised(task, results.get(index))))
                .findFirst();
    }

    private static CaseResult advised(CourseTask task, CaseResult result) {
        return task.getAdviceList().stream()
                .filter(advice -> advice.getMistake().equals(result.getMistake()))
                .map(advice -> result.toBuilder()
                        .setMessage(result.getMessage() + ". " + advice.getText())
                        .build())
                .findFirst()
                .orElse(result);
    }
}
