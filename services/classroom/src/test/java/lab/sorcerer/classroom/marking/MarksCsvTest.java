package lab.sorcerer.classroom.marking;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.util.Timestamps;
import java.util.List;
import lab.sorcerer.proto.v1.Assignment;
import lab.sorcerer.proto.v1.AssignmentCase;
import lab.sorcerer.proto.v1.Mark;
import lab.sorcerer.proto.v1.Verdict;
import org.junit.jupiter.api.Test;

class MarksCsvTest {
    @Test
    void hasARowForEachStudentAndAColumnForEachCase() {
        Assignment assignment = Assignment.newBuilder()
                .addCases(AssignmentCase.newBuilder().setName("-1, \"odd\""))
                .addCases(AssignmentCase.getDefaultInstance())
                .build();
        Mark zoe = Mark.newBuilder()
                .setName("<b>Zoë</b>")
                .setPassed(1)
                .setAttempts(3)
                .addVerdicts(Verdict.VERDICT_PASSED)
                .addVerdicts(Verdict.VERDICT_DID_NOT_FINISH)
                .setSubmitTime(Timestamps.fromSeconds(86_400))
                .build();

        assertThat(MarksCsv.of(
                                assignment,
                                List.of(zoe, Mark.newBuilder().setName("=1+1").build()))
                        .toStringUtf8())
                .isEqualTo("\uFEFF" + """
                        "Student","Passed","Cases","Attempts","Submitted (UTC)","'-1, ""odd""\","Case 2"
                        "<b>Zoë</b>",1,2,3,"1970-01-02 00:00:00","pass","did not finish"
                        "'=1+1",,2,0,,,
                        """.replace("\n", "\r\n"));
    }
}
