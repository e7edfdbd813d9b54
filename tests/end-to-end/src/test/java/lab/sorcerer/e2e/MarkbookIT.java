package lab.sorcerer.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Timestamps;
import java.util.List;
import lab.sorcerer.proto.v1.AssignmentServiceGrpc;
import lab.sorcerer.proto.v1.Feedback;
import lab.sorcerer.proto.v1.Lab;
import lab.sorcerer.proto.v1.LabServiceGrpc;
import lab.sorcerer.proto.v1.MarkbookCell;
import lab.sorcerer.proto.v1.MarkbookServiceGrpc;
import org.junit.jupiter.api.Test;

/** What becomes of a teacher's own marks and comments. */
class MarkbookIT {
    private final Person teacher = Person.operator(Platform.shared()).newTeacher("Ms Ada");
    private final Lab lab = teacher.newLab("Year 8");
    private final Person.Pupil sam = teacher.join(lab, "Sam");
    private final String task = teacher.call(
                    AssignmentServiceGrpc.getSaveAssignmentMethod(),
                    "{'assignment':{'labId':'%s','title':'Four','cases':[{'expectedOutput':'4'}]}}",
                    lab.getId())
            .getAssignment()
            .getId();

    @Test
    void feedbackWrittenWhileTheStudentHandsInAgainIsAboutWhatTheTeacherRead() {
        Timestamp read = handIn(sam, "10 PRINT 5");
        Timestamp latest = handIn(sam, "10 PRINT 4");

        MarkbookCell cell = save(sam, "'comment':'Not five','submitTime':'" + Timestamps.toString(read) + "'");

        assertThat(cell.getScore()).isEqualTo(1);
        assertThat(cell.getSubmitTime()).isEqualTo(latest);
        assertThat(cell.getFeedback().getSubmitTime()).isEqualTo(read);
        assertThat(save(sam, "'mark':'A'").getFeedback().getSubmitTime()).isEqualTo(latest);
        assertThat(save(sam, "'mark':' '").hasFeedback()).isFalse();
    }

    @Test
    void itSurvivesAMergeIsExportedAndGoesWithItsAssignment() {
        Person.Pupil twin = teacher.join(lab, "Sammy");
        handIn(sam, "10 PRINT 5");
        save(sam, "'comment':'Earlier'");
        handIn(twin, "10 PRINT 4");
        save(twin, "'mark':'A','comment':'Later'");

        teacher.call(
                LabServiceGrpc.getMergeStudentsMethod(),
                "{'studentId':'%s','intoStudentId':'%s'}",
                twin.id(),
                sam.id());

        assertThat(feedback()).map(Feedback::getComment).containsExactly("Later");
        assertThat(teacher.exportLab(lab).get("markbook.csv")).endsWith("\r\n\"Sam\",1,\"A\",\"Later\"\r\n");
        teacher.call(AssignmentServiceGrpc.getDeleteAssignmentMethod(), "{'assignmentId':'%s'}", task);
        assertThat(feedback()).isEmpty();
    }

    @Test
    void badFeedbackIsRefusedAndChangesNothing() {
        assertThatThrownBy(() -> save(sam, "'mark':'A'")).hasMessageContaining("has handed nothing in");
        handIn(sam, "10 PRINT 4");
        save(sam, "'mark':'A'");

        assertThatThrownBy(() -> save(sam, "'mark':'thirteen long'")).hasMessageContaining("longer than 12");
        assertThatThrownBy(() -> save(sam, "'comment':'" + "x".repeat(2001) + "'"))
                .hasMessageContaining("longer than 2000");
        assertThatThrownBy(() -> save(sam, "'comment':'a\\u0000b'")).hasMessageContaining("control character");
        assertThat(feedback()).map(Feedback::getMark).containsExactly("A");
    }

    private Timestamp handIn(Person.Pupil pupil, String listing) {
        pupil.as().load(pupil.session(), listing);
        return pupil.as()
                .call(AssignmentServiceGrpc.getSubmitAssignmentMethod(), "{'assignmentId':'%s'}", task)
                .getSubmission()
                .getSubmitTime();
    }

    private MarkbookCell save(Person.Pupil pupil, String fields) {
        String request = "{'studentId':'%s','feedback':{'columnId':'%s'," + fields + "}}";
        return teacher.call(MarkbookServiceGrpc.getSaveFeedbackMethod(), request, pupil.id(), task)
                .getCell();
    }

    private List<Feedback> feedback() {
        return sam.as().call(MarkbookServiceGrpc.getListFeedbackMethod(), "{}").getFeedbackList();
    }
}
