package lab.sorcerer.course.marking;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import lab.sorcerer.machine.editing.SourceText;
import lab.sorcerer.proto.v1.Job;
import lab.sorcerer.proto.v1.JobStepResult;
import lab.sorcerer.proto.v1.RunJobsResponse;
import lab.sorcerer.proto.v1.Snippet;
import org.jspecify.annotations.Nullable;

/**
 * A snippet, with what its author says of it.
 *
 * @param earlier the snippet that it continues
 * @param error the code of the error that it shows on purpose, or empty
 */
public record SnippetRun(
        Snippet snippet,
        @Nullable SnippetRun earlier,
        String input,
        String keys,
        @Nullable String output,
        String error,
        boolean endless) {
    private static final int ENDLESS_STATEMENTS = 20_000;
    private static final int STATEMENTS = 1_000_000;
    private static final int QUOTED_LENGTH = 200;

    /** Runs it, and says how it differs from what was said. Throws MarkingException if it cannot be typed. */
    public Optional<String> problem(JobRunner runner) {
        int budget = endless ? ENDLESS_STATEMENTS : STATEMENTS;
        RunJobsResponse outcome =
                runner.run(List.of(job().setMaxStatements(budget).build())).get(0);
        List<JobStepResult> all = outcome.getResult().getStepsList();
        int skipped = earlier == null ? 0 : earlier.job().getStepsCount();
        if (!outcome.hasError() && all.size() <= skipped) {
            return Optional.of("the snippet before it does not come back to READY");
        }
        List<JobStepResult> own = all.subList(Math.min(skipped, all.size()), all.size());
        List<Mishap> errors = own.stream()
                .flatMap(step -> Mishap.errorIn(step, List.of()).stream())
                .toList();
        Optional<Mishap> end = Mishap.atEnd(outcome, budget);
        return errors.stream()
                .filter(found -> !found.mistake().equals("error-" + error))
                .findFirst()
                .or(() -> end.filter(found -> !endless || found.isError()))
                .map(found -> found.equals(Mishap.WANTS_INPUT)
                        ? "it asks for more than its input block holds"
                        : found.message())
                .or(() -> unless(error.isEmpty() || !errors.isEmpty(), "it does not stop with ?" + error + " ERROR"))
                .or(() -> unless(!endless || end.isPresent(), "it is marked endless, but it ends"))
                .or(() -> difference(new Printout(own)));
    }

    /** What is on the tape in unit 1 once it has run. */
    public ByteString recording(JobRunner runner) {
        return runner.run(List.of(job().setMaxStatements(STATEMENTS).build()))
                .get(0)
                .getResult()
                .getRecorded1();
    }

    private Job.Builder job() {
        Job.Builder job = earlier == null ? Job.newBuilder() : earlier.job();
        if (snippet.getProgram()) {
            job.setProgram(ByteString.copyFrom(
                    SourceText.crunchOrEmpty(snippet.getText()).bytes()));
        }
        for (String line : snippet.getProgram() ? List.of("RUN") : Evidence.lines(snippet.getText())) {
            boolean runs = line.toUpperCase(Locale.ROOT).matches(" *(RUN|CONT|GOTO|GOSUB).*");
            job.addStepsBuilder()
                    .setKeys(Cases.line("the snippet", line)
                            + (runs ? Cases.lines("its input", input) + Cases.polled("its keys", keys) : ""));
        }
        return job;
    }

    private Optional<String> difference(Printout printed) {
        if (output == null) {
            return Optional.empty();
        }
        String shown = printed.withMessages().strip().replace("\n", " / ");
        return new Comparison(false)
                .loose(output, printed.everything(), printed.withMessages(), printed.withoutEcho(), printed.output())
                .map(difference -> "it differs from line " + difference.getLine() + " of its output block, and prints: "
                        + shown.substring(0, Math.min(shown.length(), QUOTED_LENGTH)));
    }

    private static Optional<String> unless(boolean condition, String problem) {
        return condition ? Optional.empty() : Optional.of(problem);
    }
}
