package lab.sorcerer.course.marking;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.stream.IntStream;
import lab.sorcerer.machine.editing.SourceText;
import lab.sorcerer.proto.v1.Advice;
import lab.sorcerer.proto.v1.Assignment;
import lab.sorcerer.proto.v1.AssignmentCase;
import lab.sorcerer.proto.v1.CaseResult;
import lab.sorcerer.proto.v1.Check;
import lab.sorcerer.proto.v1.CourseTask;
import lab.sorcerer.proto.v1.Look;
import lab.sorcerer.proto.v1.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What assignments rely on. The checks are tried from their JSON, in ChecksTest. */
class MarkerTest {
    private static final Marker MARKER = new Marker(JobRunner.LOCAL);
    private static final String DOUBLER = "10 INPUT \"NUMBER\";A:PRINT A*2";

    @ParameterizedTest
    @ValueSource(strings = {"NUMBER? 5\n10", "NUMBER?\n10", "10"})
    void theExpectedOutputMayLeaveOutTheInputOrItsWholeLine(String expected) {
        assertThat(mark(DOUBLER, asked("5", expected)).getVerdict()).isEqualTo(Verdict.VERDICT_PASSED);
    }

    @Test
    void inputThatIsLeftOverIsNotTakenForCommands() {
        CaseResult result = mark(
                DOUBLER,
                asked("5\n10\nPRINT 99\nRUN", "10")
                        .addAfter("PRINT A")
                        .addChecks(Check.newBuilder().setLook(Look.LOOK_AFTER).setIs("5")));

        assertThat(result.getVerdict()).isEqualTo(Verdict.VERDICT_PASSED);
        assertThat(result.getOutput()).isEqualTo("NUMBER? 5\n 10 \n");
    }

    @Test
    void anExpectedOutputMayEndWhereTheProgramAsksAgain() {
        assertThat(mark(DOUBLER + ":GOTO 10", asked("5", "10")).getVerdict()).isEqualTo(Verdict.VERDICT_PASSED);
        assertThat(mark(DOUBLER + ":GOTO 10", asked("5", "11")).getMistake()).isEqualTo("too-many-inputs");
    }

    @Test
    void theBudgetCountsOnlyTheProgramsStatements() {
        AssignmentCase.Builder three = asked("", "").setSeed(4).addBefore("A=1").setMaxStatements(3);

        assertThat(mark("10 A=1:B=2:C=3", three).getVerdict()).isEqualTo(Verdict.VERDICT_PASSED);
        assertThat(mark("10 A=1:B=2:C=3:D=4", three).getMessage())
                .isEqualTo("did not finish: it was still running after 3 statements");
    }

    @Test
    void anErrorIsToldWithItsLineAndCause() {
        CaseResult result = mark("10 PRINT 1\n20 GOTO 99", asked("", "1"));

        assertThat(result.getMistake()).isEqualTo("error-UL");
        assertThat(result.getMessage())
                .startsWith("it stopped with ?UL ERROR in line 20: ")
                .contains("99");
    }

    @Test
    void anErrorInTheChecksOwnLineIsNotGivenANumberAndATaskMayAddAdvice() {
        CourseTask task = CourseTask.newBuilder()
                .addCases(asked("", "1").addBefore("0 DATA WANDS"))
                .addAdvice(Advice.newBuilder().setMistake("error-SN").setText("READ it into T$."))
                .build();

        assertThat(new TaskMarker(JobRunner.LOCAL)
                        .mark(task, SourceText.crunchOrEmpty("10 READ T"), ByteString.EMPTY)
                        .orElseThrow()
                        .result()
                        .getMessage())
                .startsWith("it stopped with ?SN ERROR in a line that the check adds: ")
                .endsWith(". READ it into T$.");
    }

    @Test
    void everySeedGivesItsOwnNumbers() {
        assertThat(IntStream.rangeClosed(0, 40)
                        .mapToObj(seed -> mark("10 PRINT RND(1)", asked("", "").setSeed(seed))
                                .getOutput()))
                .doesNotHaveDuplicates();
    }

    @Test
    void aStudentIsNotGivenTheChecks() {
        Assignment whole = Assignment.newBuilder()
                .addCases(asked("5", "").addChecks(Check.newBuilder().addHas("10")))
                .build();

        assertThat(Cases.forStudent(whole).getCases(0)).isEqualTo(asked("5", "").build());
    }

    private static AssignmentCase.Builder asked(String input, String expected) {
        return AssignmentCase.newBuilder().setInput(input).setExpectedOutput(expected);
    }

    private static CaseResult mark(String program, AssignmentCase.Builder asked) {
        return MARKER.mark(SourceText.crunchOrEmpty(program), List.of(asked.build()))
                .get(0);
    }
}
