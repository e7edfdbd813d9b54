package lab.sorcerer.classroom;

import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ListMultimap;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lab.sorcerer.proto.v1.Feedback;
import lab.sorcerer.storage.Columns;
import lab.sorcerer.storage.Sql;
import lab.sorcerer.support.access.Owners;

/** The rows of the teacher's own marks and comments. Every change needs a transaction. */
final class FeedbackTable {
    private FeedbackTable() {}

    /** The last saved first. */
    static List<Feedback> list(Sql sql, String studentId) {
        return sql.list(
                FeedbackTable::feedback,
                "select * from feedback where student_id = ? order by saved_at desc",
                studentId);
    }

    static Optional<Feedback> find(Sql sql, String studentId, String columnId) {
        return sql.first(
                FeedbackTable::feedback,
                "select * from feedback where student_id = ? and column_id = ?",
                studentId,
                columnId);
    }

    /** By student id, with no comments. */
    static ListMultimap<String, Feedback> marks(Sql sql, String labId) {
        return ImmutableListMultimap.copyOf(
                sql.list(row -> Map.entry(row.getString("student_id"), feedback(row)), """
                select student_id, column_id, mark, '' as comment, submitted_at
                from feedback f join students s on s.id = f.student_id where s.lab_id = ?
                """, labId));
    }

    /** With no mark and no comment, it is deleted. */
    static void save(Sql sql, String studentId, Feedback feedback) {
        LabTable.changeFeedback(sql, Owners.group(studentId));
        StudentTable.get(sql, studentId);
        sql.update("delete from feedback where student_id = ? and column_id = ?", studentId, feedback.getColumnId());
        if (!feedback.getMark().isEmpty() || !feedback.getComment().isEmpty()) {
            sql.update(
                    "insert into feedback values (?, ?, ?, ?, ?)",
                    studentId,
                    feedback.getColumnId(),
                    feedback.getMark(),
                    feedback.getComment(),
                    Instant.ofEpochSecond(
                            feedback.getSubmitTime().getSeconds(),
                            feedback.getSubmitTime().getNanos()));
        }
    }

    static void deleteColumn(Sql sql, String labId, String columnId) {
        LabTable.changeFeedback(sql, labId);
        sql.update(
                "delete from feedback f using students s where s.id = f.student_id and s.lab_id = ? and column_id = ?",
                labId,
                columnId);
    }

    /** Gives one student's feedback to another. Where both have some, that on the later hand-in stays. */
    static void transfer(Sql sql, String from, String to) {
        LabTable.changeFeedback(sql, Owners.group(to));
        sql.update("""
                delete from feedback earlier using feedback later
                where earlier.column_id = later.column_id and earlier.student_id in (?, ?) and later.student_id in (?, ?)
                  and (earlier.submitted_at, earlier.student_id) < (later.submitted_at, later.student_id)
                """, from, to, from, to);
        sql.update("update feedback set student_id = ? where student_id = ?", to, from);
    }

    private static Feedback feedback(ResultSet row) throws SQLException {
        return Feedback.newBuilder()
                .setColumnId(row.getString("column_id"))
                .setMark(row.getString("mark"))
                .setComment(row.getString("comment"))
                .setSubmitTime(Columns.time(row, "submitted_at"))
                .build();
    }
}
