package lab.sorcerer.e2e;

import static lab.sorcerer.proto.v1.AssignmentServiceGrpc.getGetAssignmentMethod;
import static lab.sorcerer.proto.v1.AssignmentServiceGrpc.getGetSubmissionMethod;
import static lab.sorcerer.proto.v1.AssignmentServiceGrpc.getListMarksMethod;
import static lab.sorcerer.proto.v1.AssignmentServiceGrpc.getRecordCasesMethod;
import static lab.sorcerer.proto.v1.AssignmentServiceGrpc.getSaveAssignmentMethod;
import static lab.sorcerer.proto.v1.AssignmentServiceGrpc.getSubmitAssignmentMethod;
import static lab.sorcerer.proto.v1.TranscriptServiceGrpc.getListTranscriptsMethod;
import static lab.sorcerer.proto.v1.Verdict.VERDICT_DID_NOT_FINISH;
import static lab.sorcerer.proto.v1.Verdict.VERDICT_ERROR;
import static lab.sorcerer.proto.v1.Verdict.VERDICT_FAILED;
import static lab.sorcerer.proto.v1.Verdict.VERDICT_PASSED;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lab.sorcerer.e2e.Person.Pupil;
import lab.sorcerer.proto.v1.Assignment;
import lab.sorcerer.proto.v1.AssignmentCase;
import lab.sorcerer.proto.v1.CaseResult;
import lab.sorcerer.proto.v1.Difference;
import lab.sorcerer.proto.v1.Lab;
import lab.sorcerer.proto.v1.Mark;
import lab.sorcerer.proto.v1.Transcript;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Marking, on real workers. */
class AssignmentsIT {
    private static final String TASK = "{'assignmentId':'%s'}";
    private static final String DOUBLER = "10 INPUT \"NUMBER\";A\n20 PRINT A*2\n";

    private final Platform platform = Platform.shared();
    private final Person teacher = Person.operator(platform).newTeacher("Ms Ada");
    private final Lab lab = teacher.newLab("Year 8");
    private final Pupil sam = teacher.join(lab, "=1+1");

    @Test
    void spacingEchoAndUnreadInputDoNotCountUnlessTheCaseIsExact() {
        Assignment task = set("""
                {'input':'5','expectedOutput':'NUMBER? 5\\n10'},
                {'input':'5','expectedOutput':'NUMBER?\\n10'},
                {'input':'5\\nPRINT 99','expectedOutput':'10'},
                {'input':'5','expectedOutput':'NUMBER? 5\\n 10 \\n','exact':true},
                {'input':'5','expectedOutput':'NUMBER? 5\\n10','exact':true},
                {'input':'5','expectedOutput':'5'},
                {'expectedOutput':'10'}
                """);

        List<CaseResult> results = submit(task, DOUBLER);

        assertThat(results)
                .extracting(CaseResult::getVerdict)
                .containsExactly(
                        VERDICT_PASSED,
                        VERDICT_PASSED,
                        VERDICT_PASSED,
                        VERDICT_PASSED,
                        VERDICT_FAILED,
                        VERDICT_FAILED,
                        VERDICT_DID_NOT_FINISH);
        assertThat(results.get(4).getDifference())
                .isEqualTo(Difference.newBuilder()
                        .setLine(2)
                        .setExpected("10")
                        .setActual(" 10 ")
                        .build());
        assertThat(results.get(6).getMessage()).contains("more input");
    }

    @Test
    void aLoopDidNotFinishAndAnErrorIsNamedEachWithTheOutputSoFar() {
        Assignment task = set(
                "{'input':'1','expectedOutput':'GO','maxStatements':5000}, {'input':'2'}, {'input':'3','expectedOutput':'GO'}, {'input':'4','expectedOutput':'GO'}");

        List<CaseResult> results = submit(
                task,
                "10 INPUT A:PRINT \"GO\":ON A GOTO 20,30,40\n15 END\n20 GOTO 20\n30 PRINT \"X\";:GOTO 30\n40 A=1/0\n");

        assertThat(results)
                .extracting(CaseResult::getVerdict)
                .containsExactly(VERDICT_DID_NOT_FINISH, VERDICT_DID_NOT_FINISH, VERDICT_ERROR, VERDICT_PASSED);
        assertThat(results)
                .extracting(CaseResult::getMessage)
                .containsExactly(
                        "did not finish: it was still running after 5,000 statements",
                        "did not finish: it kept on printing",
                        "it stopped with ?/0 ERROR in line 40: something was divided by zero;"
                                + " a variable that was never set is 0",
                        "");
        assertThat(results.get(0).getOutput()).isEqualTo("? 1\nGO\n");
        assertThat(results.get(1).getOutput()).hasSize(16_000);
    }

    @Test
    void aRecordedModelAnswerPassesItsOwnCasesRndIncluded() {
        String dice = "10 INPUT N:FOR I=1 TO N:PRINT INT(RND(1)*600);:NEXT:PRINT:GOTO 10";
        List<AssignmentCase> recorded = teacher.call(
                        getRecordCasesMethod(), "{'modelAnswer':'%s','cases':[{'input':'3'},{'input':'3'}]}", dice)
                .getCasesList();
        assertThat(recorded.get(0).getExpectedOutput())
                .matches("\\? 3\n( \\d+ ){3}\n\\? ")
                .isEqualTo(recorded.get(1).getExpectedOutput());

        Assignment task = set("{'input':'3','exact':true,'expectedOutput':'"
                + recorded.get(0).getExpectedOutput().replace("\n", "\\n") + "'}");

        assertThat(submit(task, dice)).extracting(CaseResult::getVerdict).containsExactly(VERDICT_PASSED);
        assertThat(teacher.refusal(getRecordCasesMethod(), "{'modelAnswer':'10 GOTO 10','cases':[{}]}"))
                .contains("fails case 1", "still running");
    }

    @Test
    void aStudentLearnsNothingOfAHiddenCaseButPassOrFail() {
        Assignment task =
                set("{'name':'secret','input':'4242','expectedOutput':'8484','hidden':true,'maxStatements':77}");

        List<CaseResult> results = submit(task, "10 INPUT A:PRINT A:GOTO A\n");

        assertThat(results)
                .containsExactly(CaseResult.newBuilder()
                        .setHidden(true)
                        .setVerdict(VERDICT_FAILED)
                        .build());
        assertThat(sam.as()
                        .call(getGetSubmissionMethod(), TASK, task.getId())
                        .getSubmission()
                        .getResultsList())
                .isEqualTo(results);
        Assignment seen =
                sam.as().call(getGetAssignmentMethod(), TASK, task.getId()).getAssignment();
        assertThat(seen.getCasesList())
                .containsExactly(AssignmentCase.newBuilder().setHidden(true).build());
        assertThat(seen.getModelAnswer()).isEmpty();
        assertThat(sam.as().call(getListTranscriptsMethod(), "{}").getTranscriptsList())
                .extracting(Transcript::getSessionId)
                .containsExactly(sam.session());
        assertThat(teacher.call(
                                getGetSubmissionMethod(),
                                "{'assignmentId':'%s','studentId':'%s'}",
                                task.getId(),
                                sam.id())
                        .getSubmission()
                        .getResults(0)
                        .getOutput())
                .contains("4242");
    }

    @Test
    void mendingACaseMarksEveryoneAgainAndAStaleEditIsRefused() {
        Assignment task = set("{'input':'5','expectedOutput':'11'}");
        assertThat(sam.as().refusal(getSubmitAssignmentMethod(), TASK, task.getId()))
                .contains("no program");
        assertThat(submit(task, DOUBLER).get(0).getVerdict()).isEqualTo(VERDICT_FAILED);

        String edit =
                "{'assignment':{'id':'%s','labId':'%s','revision':1,'title':'%s','cases':[{'input':'5','expectedOutput':'10'}]}}";
        teacher.call(getSaveAssignmentMethod(), edit, task.getId(), lab.getId(), "Mended");

        Mark mark = teacher.call(getListMarksMethod(), TASK, task.getId()).getMarks(0);
        assertThat(List.of(mark.getPassed(), mark.getAttempts())).containsExactly(1, 1);
        assertThat(teacher.refusal(getSaveAssignmentMethod(), edit, task.getId(), lab.getId(), "Stale"))
                .startsWith("ABORTED");
    }

    @Test
    void theCommandLineSetsAnAssignmentAndExportsItsMarks(@TempDir Path folder) throws Exception {
        Path task = Files.writeString(
                folder.resolve("task.json"), Person.json("{'title':'Double','cases':[{'input':'4'}]}"));
        Path model = Files.writeString(folder.resolve("model.bas"), DOUBLER);
        Path csv = folder.resolve("marks.csv");

        String id = platform.cli("assignments", "save", lab.getId(), task.toString(), "--model", model.toString())
                .ok()
                .strip();
        platform.cli("labs", "hand-out", lab.getId(), model.toString()).ok();
        sam.as().call(getSubmitAssignmentMethod(), TASK, id);
        platform.cli("assignments", "marks", id, "--csv", csv.toString()).ok();

        assertThat(Files.readString(csv)).contains("\"'=1+1\",1,1,1,");
        assertThat(platform.cli("shares", "create", sam.session(), "--for", "2h")
                        .ok())
                .containsPattern("/share#\\w{16}\n");
        platform.cli("labs", "delete", lab.getId()).isRefusal("--yes");
    }

    private Assignment set(String cases) {
        return teacher.call(
                        getSaveAssignmentMethod(),
                        "{'assignment':{'labId':'%s','title':'Task','modelAnswer':'10 REM MODEL','cases':[" + cases
                                + "]}}",
                        lab.getId())
                .getAssignment();
    }

    private List<CaseResult> submit(Assignment task, String listing) {
        sam.as().load(sam.session(), listing);
        return sam.as()
                .call(getSubmitAssignmentMethod(), TASK, task.getId())
                .getSubmission()
                .getResultsList();
    }
}
