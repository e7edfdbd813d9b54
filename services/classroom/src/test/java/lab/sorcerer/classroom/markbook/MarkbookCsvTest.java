package lab.sorcerer.classroom.markbook;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.util.Timestamps;
import lab.sorcerer.proto.v1.Feedback;
import lab.sorcerer.proto.v1.GetMarkbookResponse;
import lab.sorcerer.proto.v1.MarkbookCell;
import lab.sorcerer.proto.v1.MarkbookColumn;
import lab.sorcerer.proto.v1.MarkbookRow;
import org.junit.jupiter.api.Test;

class MarkbookCsvTest {
    @Test
    void groupsHaveTotalsAndFeedbackFollowsItsColumn() {
        MarkbookRow zoe = MarkbookRow.newBuilder()
                .setName("Zoë")
                .addCells(cell("hello", 1).setFeedback(feedback("7/10", "Très \"bien\",\n=Zoë", 60)))
                .addCells(cell("sums", 2))
                .addCells(cell("house", 0).setFeedback(feedback("-", "", 30)))
                .build();
        MarkbookRow absent = MarkbookRow.newBuilder().setName("=1+1").build();
        MarkbookCsv csv = new MarkbookCsv(GetMarkbookResponse.newBuilder()
                .addColumns(column("hello", "Lesson 1", 1))
                .addColumns(column("sums", "Lesson 1", 3))
                .addColumns(column("house", "@home", 0))
                .addRows(zoe)
                .addRows(absent)
                .build());

        assertThat(csv.heading())
                .isEqualTo("\uFEFF\"Student\",\"Lesson 1: total (out of 4)\",\"Lesson 1: hello (out of 1)\","
                        + "\"Lesson 1: hello (mark)\",\"Lesson 1: hello (comment)\",\"Lesson 1: sums (out of 3)\","
                        + "\"'@home: house\",\"'@home: house (mark)\",\"'@home: house (comment)\"\r\n");
        assertThat(csv.line(zoe))
                .isEqualTo("\"Zoë\",3,1,\"7 of 10\",\"Très \"\"bien\"\",\n'=Zoë\",2,"
                        + "\"handed in\",\"'-\",\"[On an earlier hand-in]\"\r\n");
        assertThat(csv.line(absent)).isEqualTo("\"'=1+1\",,,,,,,,\r\n");
    }

    private static MarkbookColumn.Builder column(String id, String group, int outOf) {
        return MarkbookColumn.newBuilder()
                .setId(id)
                .setTitle(id)
                .setGroup(group)
                .setOutOf(outOf);
    }

    private static MarkbookCell.Builder cell(String column, int score) {
        return MarkbookCell.newBuilder().setColumnId(column).setScore(score).setSubmitTime(Timestamps.fromSeconds(60));
    }

    private static Feedback.Builder feedback(String mark, String comment, int second) {
        return Feedback.newBuilder().setMark(mark).setComment(comment).setSubmitTime(Timestamps.fromSeconds(second));
    }
}
