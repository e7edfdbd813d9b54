package lab.sorcerer.course.marking;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import lab.sorcerer.proto.v1.JobStepResult;
import lab.sorcerer.proto.v1.RunJobsResponse;
import lab.sorcerer.proto.v1.Verdict;

/** Why a job's steps did not all come back to READY. */
record Mishap(Verdict verdict, String mistake, String message) {
    static final Mishap WANTS_INPUT = new Mishap(
            Verdict.VERDICT_DID_NOT_FINISH,
            "too-many-inputs",
            "did not finish: it asked for more input than the case has");

    /** The error that a step ended with. */
    static Optional<Mishap> errorIn(JobStepResult step, List<String> typedBefore) {
        if (step.getCrashed()) {
            return Optional.of(new Mishap(Verdict.VERDICT_ERROR, "crash", "its machine code crashed the machine"));
        }
        boolean added = typedBefore.stream().anyMatch(line -> line.matches("(?s)" + step.getErrorLine() + "\\D.*"));
        String where = !step.hasErrorLine()
                ? ""
                : added ? " in a line that the check adds" : " in line " + step.getErrorLine();
        return Optional.of(step.getErrorCode())
                .filter(code -> !code.isEmpty())
                .map(code -> new Mishap(
                        Verdict.VERDICT_ERROR,
                        "error-" + code,
                        "it stopped with ?" + code + " ERROR" + where + ": " + step.getErrorCause()));
    }

    /** Why the job could not be run, or its last step did not finish. */
    static Optional<Mishap> atEnd(RunJobsResponse outcome, long budget) {
        if (outcome.hasError()) {
            return Optional.of(new Mishap(Verdict.VERDICT_ERROR, "cannot-run", outcome.getError()));
        }
        List<JobStepResult> steps = outcome.getResult().getStepsList();
        if (!steps.isEmpty() && steps.get(steps.size() - 1).getFinished()) {
            return Optional.empty();
        }
        return Optional.of(
                switch (outcome.getResult().getStop()) {
                    case "WAITING_FOR_KEYS" -> WANTS_INPUT;
                    case "STATEMENT_LIMIT" ->
                        neverEnds(String.format(Locale.ROOT, "it was still running after %,d statements", budget));
                    case "OUTPUT_LIMIT" -> neverEnds("it kept on printing");
                    case "WAITING_FOR_TAPE" -> neverEnds("it waited for a tape");
                    case "WAITING_FOR_PORT" -> neverEnds("it waited for a port");
                    default -> neverEnds("its machine code did not return");
                });
    }

    private static Mishap neverEnds(String cause) {
        return new Mishap(Verdict.VERDICT_DID_NOT_FINISH, "never-ends", "did not finish: " + cause);
    }

    boolean isError() {
        return verdict == Verdict.VERDICT_ERROR;
    }
}
