package lab.sorcerer.course.marking;

import java.util.List;
import java.util.Optional;
import lab.sorcerer.machine.Program;
import lab.sorcerer.proto.v1.AssignmentCase;
import lab.sorcerer.proto.v1.CaseResult;
import lab.sorcerer.proto.v1.Check;
import lab.sorcerer.proto.v1.Difference;
import lab.sorcerer.proto.v1.Job;
import lab.sorcerer.proto.v1.JobStepResult;
import lab.sorcerer.proto.v1.RunJobsResponse;
import lab.sorcerer.proto.v1.Verdict;
import org.jspecify.annotations.Nullable;

/** What a program did on one case. Input that it left unread is not its doing. */
final class CaseRun {
    private final AssignmentCase asked;
    private final Printout printout;
    private final Evidence evidence;
    private final @Nullable Mishap mishap;

    CaseRun(AssignmentCase asked, Program program, Job job, RunJobsResponse outcome) {
        this.asked = asked;
        List<JobStepResult> steps = outcome.getResult().getStepsList();
        int start = Math.min(asked.getBeforeCount(), steps.size());
        List<JobStepResult> run = steps.subList(start, Math.min(start + 1, steps.size()));
        printout = new Printout(run);
        evidence = new Evidence(
                program,
                printout,
                run.isEmpty() ? JobStepResult.getDefaultInstance() : run.get(0),
                new Printout(steps.subList(start + run.size(), steps.size())),
                job.getTape1().concat(outcome.getResult().getRecorded1()));
        mishap = mishap(steps, outcome).orElse(null);
    }

    private Optional<Mishap> mishap(List<JobStepResult> steps, RunJobsResponse outcome) {
        for (int index = 0; index < steps.size(); index++) {
            Optional<Mishap> found = Mishap.errorIn(steps.get(index), asked.getBeforeList());
            if (found.isPresent()) {
                return Optional.of(inStep(index, found.get()));
            }
        }
        int last = steps.size() - 1;
        return Mishap.atEnd(outcome, Cases.budget(asked))
                .filter(found -> !asked.getEndless() || found.isError() || last != asked.getBeforeCount())
                .map(found -> inStep(last, found));
    }

    /** Names the command, unless it was RUN. */
    private Mishap inStep(int index, Mishap found) {
        int run = asked.getBeforeCount();
        if (index == run || index < 0) {
            return found;
        }
        String command = index < run ? asked.getBefore(index) : asked.getAfter(index - run - 1);
        return new Mishap(found.verdict(), found.mistake(), found.message() + " (after " + command + " was typed)");
    }

    /** How it went, beside the same program's runs on all the cases. */
    CaseResult result(List<CaseRun> all) {
        int[] shown =
                printout.everything().codePoints().limit(Cases.OUTPUT_LENGTH).toArray();
        CaseResult.Builder result =
                CaseResult.newBuilder().setHidden(asked.getHidden()).setOutput(new String(shown, 0, shown.length));
        boolean compares =
                asked.getChecksCount() == 0 || !asked.getExpectedOutput().isEmpty();
        Optional<Difference> difference = compares ? compare() : Optional.empty();
        difference.ifPresent(result::setDifference);
        // An expected output may end at a prompt.
        if (mishap != null && !(mishap.equals(Mishap.WANTS_INPUT) && compares && difference.isEmpty())) {
            return failed(result, mishap.verdict(), mishap.mistake(), mishap.message());
        }
        if (difference.isPresent()) {
            return failed(result, Verdict.VERDICT_FAILED, "wrong-output", "the output is not what was expected");
        }
        List<Evidence> others = all.stream().map(run -> run.evidence).toList();
        for (Check check : asked.getChecksList()) {
            if (!new CheckRun(check, evidence).passes(others)) {
                return failed(result, Verdict.VERDICT_FAILED, check.getMistake(), check.getMessage());
            }
        }
        return result.setVerdict(Verdict.VERDICT_PASSED).build();
    }

    private static CaseResult failed(CaseResult.Builder result, Verdict verdict, String mistake, String message) {
        return result.setVerdict(verdict)
                .setMistake(mistake)
                .setMessage(message)
                .build();
    }

    /** The case, expecting what this run showed. It may have ended by asking for more input. */
    AssignmentCase recorded(int number) {
        String fails = "the model answer fails case " + number + ": ";
        if (mishap != null && !mishap.equals(Mishap.WANTS_INPUT)) {
            throw new MarkingException(fails + mishap.message().replace("did not finish: ", ""));
        }
        Cases.require(
                printout.everything().length() <= Cases.OUTPUT_LENGTH,
                fails + "it printed more than " + Cases.OUTPUT_LENGTH + " characters");
        return asked.toBuilder().setExpectedOutput(printout.everything()).build();
    }

    private Optional<Difference> compare() {
        Comparison comparison = new Comparison(asked.getIgnoreCase());
        String expected = asked.getExpectedOutput();
        return asked.getExact()
                ? comparison.exact(expected, printout.everything())
                : comparison.loose(expected, printout.everything(), printout.withoutEcho(), printout.output());
    }
}
