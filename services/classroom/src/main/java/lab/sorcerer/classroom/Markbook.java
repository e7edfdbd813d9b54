package lab.sorcerer.classroom;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lab.sorcerer.classroom.markbook.MarkbookCsv;
import lab.sorcerer.classroom.markbook.MarkbookSource;
import lab.sorcerer.proto.v1.Feedback;
import lab.sorcerer.proto.v1.GetMarkbookResponse;
import lab.sorcerer.proto.v1.HandIn;
import lab.sorcerer.proto.v1.MarkbookCell;
import lab.sorcerer.proto.v1.MarkbookRow;
import lab.sorcerer.proto.v1.Student;
import lab.sorcerer.storage.Database;
import lab.sorcerer.support.GrpcErrors;

/** Every kind of marked work in one table, with the teacher's feedback. Its methods may wait for marking. */
final class Markbook {
    private final Database database;
    private final List<MarkbookSource> sources;

    Markbook(Database database, List<MarkbookSource> sources) {
        this.database = database;
        this.sources = sources;
    }

    /** Without comments. */
    GetMarkbookResponse table(String labId) {
        GetMarkbookResponse.Builder table = GetMarkbookResponse.newBuilder();
        ListMultimap<String, MarkbookCell> cells = ArrayListMultimap.create();
        for (MarkbookSource source : sources) {
            table.addAllColumns(source.columns(labId));
            source.cells(labId).forEach(cells::putAll);
        }
        ListMultimap<String, Feedback> marks = database.call(sql -> FeedbackTable.marks(sql, labId));
        for (Student student : database.call(sql -> StudentTable.list(sql, labId))) {
            MarkbookRow row = MarkbookRow.newBuilder()
                    .setStudentId(student.getId())
                    .setName(student.getName())
                    .addAllCells(cells.get(student.getId()))
                    .build();
            table.addRows(withFeedback(row, marks.get(student.getId())));
        }
        return table.build();
    }

    HandIn handIn(String studentId, String columnId) {
        HandIn.Builder handIn = sources.stream()
                .flatMap(source -> source.handIn(studentId, columnId).stream())
                .findFirst()
                .orElseThrow(() -> GrpcErrors.notFound("that student has handed nothing in for " + columnId))
                .toBuilder();
        database.call(sql -> FeedbackTable.find(sql, studentId, columnId))
                .ifPresent(handIn.getCellBuilder()::setFeedback);
        return handIn.build();
    }

    /** Holds one student's comments at a time. */
    void writeCsv(String labId, OutputStream out) {
        GetMarkbookResponse table = table(labId);
        MarkbookCsv csv = new MarkbookCsv(table);
        try {
            out.write(csv.heading().getBytes(UTF_8));
            for (MarkbookRow row : table.getRowsList()) {
                List<Feedback> whole = database.call(sql -> FeedbackTable.list(sql, row.getStudentId()));
                out.write(csv.line(withFeedback(row, whole)).getBytes(UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static MarkbookRow withFeedback(MarkbookRow row, List<Feedback> feedback) {
        Map<String, Feedback> byColumn = Maps.uniqueIndex(feedback, Feedback::getColumnId);
        MarkbookRow.Builder joined = row.toBuilder();
        for (MarkbookCell.Builder cell : joined.getCellsBuilderList()) {
            Optional.ofNullable(byColumn.get(cell.getColumnId())).ifPresent(cell::setFeedback);
        }
        return joined.build();
    }
}
