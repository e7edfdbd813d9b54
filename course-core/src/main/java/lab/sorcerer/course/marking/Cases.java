package lab.sorcerer.course.marking;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.stream.Collectors;
import lab.sorcerer.machine.CharacterSet;
import lab.sorcerer.machine.Program;
import lab.sorcerer.proto.v1.Assignment;
import lab.sorcerer.proto.v1.AssignmentCase;
import lab.sorcerer.proto.v1.CaseResult;
import lab.sorcerer.proto.v1.Check;
import lab.sorcerer.proto.v1.Job;
import lab.sorcerer.proto.v1.JobStep;
import lab.sorcerer.proto.v1.Look;
import lab.sorcerer.proto.v1.Submission;
import lab.sorcerer.proto.v1.Verdict;

/** What a case may hold, how it becomes a job, and what of it a student may see. */
public final class Cases {
    static final int OUTPUT_LENGTH = 16_000;

    private static final int MOST_CASES = 50;
    private static final int MOST_CHECKS = 40;
    private static final int MOST_COMMANDS = 40;
    private static final int NAME_LENGTH = 80;
    private static final int INPUT_LENGTH = 4_000;
    private static final int COMMAND_LENGTH = 255;
    private static final int DEFAULT_STATEMENTS = 1_000_000;
    private static final int MOST_STATEMENTS = 100_000_000;
    private static final int HIGHEST_SEED = 999_999;

    /** Of all checks together. The time that they take is at most this times the length of the output. */
    private static final int MOST_WEIGHT = 20_000;

    /** Room for the longest expected output, in a program that spaces it out more. */
    private static final int OUTPUT_BUDGET = 3 * OUTPUT_LENGTH;

    private Cases() {}

    /** Throws MarkingException unless every case is within its limits, and can be typed. */
    public static void check(List<AssignmentCase> cases) {
        require(cases.size() <= MOST_CASES, "an assignment has at most " + MOST_CASES + " cases, not " + cases.size());
        int weight = 0;
        for (int index = 0; index < cases.size(); index++) {
            AssignmentCase each = cases.get(index);
            String where = " of case " + (index + 1);
            limit("the name" + where, each.getName(), NAME_LENGTH);
            limit("the input" + where, each.getInput(), INPUT_LENGTH);
            limit("the text of the keys" + where, each.getKeys(), INPUT_LENGTH);
            limit("the expected output" + where, each.getExpectedOutput(), OUTPUT_LENGTH);
            require(
                    budget(each) <= MOST_STATEMENTS,
                    "the budget" + where + " is above " + MOST_STATEMENTS + " statements");
            require(
                    Integer.toUnsignedLong(each.getSeed()) <= HIGHEST_SEED,
                    "the seed" + where + " is above " + HIGHEST_SEED);
            lines("the input" + where, each.getInput());
            polled("the text of the keys" + where, each.getKeys());
            checkCommands(where, each.getBeforeList());
            checkCommands(where, each.getAfterList());
            require(each.getChecksCount() <= MOST_CHECKS, "there are more than " + MOST_CHECKS + " checks" + where);
            for (Check check : each.getChecksList()) {
                weight += CheckRules.weigh(check);
                require(weight <= MOST_WEIGHT, "the checks are too long in all: use fewer cases, or shorter patterns");
            }
        }
    }

    private static void checkCommands(String where, List<String> commands) {
        require(commands.size() <= MOST_COMMANDS, "there are more than " + MOST_COMMANDS + " commands" + where);
        for (String command : commands) {
            limit("a command" + where, command, COMMAND_LENGTH);
            line("a command" + where, command);
        }
    }

    static void limit(String what, String text, int length) {
        require(text.length() <= length, what + " is longer than " + length + " characters");
    }

    static void require(boolean condition, String message) {
        if (!condition) {
            throw new MarkingException(message);
        }
    }

    static Job job(Program program, ByteString tape, AssignmentCase asked) {
        Job.Builder job = Job.newBuilder()
                .setProgram(ByteString.copyFrom(program.bytes()))
                .setMaxOutput(OUTPUT_BUDGET);
        if (!tape.isEmpty()) {
            job.setTape1(tape);
        }
        asked.getBeforeList().forEach(command -> job.addSteps(step(command)));
        // These share RUN's line, so that the screen shows nothing of them.
        String run = (asked.getSeed() == 0 ? "" : "X=RND(-" + spread(asked.getSeed()) + "):")
                + (looksAt(asked, Look.LOOK_SCREEN) ? "PRINT CHR$(12);:" : "")
                + "RUN";
        job.addSteps(step(run)
                .setKeys(run + "\r" + lines("the input", asked.getInput()) + polled("the keys", asked.getKeys()))
                .setInspect(looksAt(asked, Look.LOOK_SCREEN) || looksAt(asked, Look.LOOK_VARIABLES)));
        asked.getAfterList().forEach(command -> job.addSteps(step(command)));
        // What is typed has statements too.
        return job.setMaxStatements(budget(asked) + job.getStepsCount() - 1 + run.split(":", -1).length)
                .build();
    }

    /** RND takes only a number's mantissa, so that 1, 2 and 4 would be one seed. Each gets 24 bits of its own. */
    private static long spread(int seed) {
        return 1 << 23 | (seed * 2_654_435_761L & 0x7FFFFF);
    }

    private static JobStep.Builder step(String command) {
        return JobStep.newBuilder().setKeys(line("a command", command)).setRewind(true);
    }

    private static boolean looksAt(AssignmentCase asked, Look look) {
        return asked.getChecksList().stream().anyMatch(check -> check.getLook() == look);
    }

    static long budget(AssignmentCase asked) {
        return asked.getMaxStatements() == 0 ? DEFAULT_STATEMENTS : Integer.toUnsignedLong(asked.getMaxStatements());
    }

    /** The keys that type each line of a text. */
    static String lines(String what, String text) {
        return text.lines().map(line -> line(what, line)).collect(Collectors.joining());
    }

    static String line(String what, String text) {
        return keys(what, text, ' ') + '\r';
    }

    /** A poll takes key 0 for none. The arrows are control codes. */
    static String polled(String what, String text) {
        return keys(what, text, 0).replace('.', '\0');
    }

    private static String keys(String what, String text, int lowest) {
        StringBuilder keys = new StringBuilder();
        text.codePoints().forEach(character -> {
            int key = character < ' ' ? character : CharacterSet.fromUnicode(character);
            if (key < lowest) {
                throw new MarkingException(
                        "%s holds U+%04X, for which the Sorcerer has no key".formatted(what, character));
            }
            keys.append((char) key);
        });
        return keys.toString();
    }

    /** Built up from what may be seen, so that a field which is added later is hidden until it is named here. */
    public static Assignment forStudent(Assignment whole) {
        Assignment.Builder open = Assignment.newBuilder()
                .setId(whole.getId())
                .setLabId(whole.getLabId())
                .setRevision(whole.getRevision())
                .setTitle(whole.getTitle())
                .setInstructions(whole.getInstructions())
                .setStarter(whole.getStarter());
        for (AssignmentCase each : whole.getCasesList()) {
            open.addCases(
                    each.getHidden()
                            ? AssignmentCase.newBuilder().setHidden(true).build()
                            : each.toBuilder().clearChecks().build());
        }
        return open.build();
    }

    public static Submission forStudent(Submission whole) {
        Submission.Builder open = whole.toBuilder().clearResults();
        for (CaseResult each : whole.getResultsList()) {
            boolean passed = each.getVerdict() == Verdict.VERDICT_PASSED;
            open.addResults(
                    each.getHidden()
                            ? CaseResult.newBuilder()
                                    .setHidden(true)
                                    .setVerdict(passed ? Verdict.VERDICT_PASSED : Verdict.VERDICT_FAILED)
                                    .build()
                            : each);
        }
        return open.build();
    }
}
