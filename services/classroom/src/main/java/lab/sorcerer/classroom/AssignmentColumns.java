package lab.sorcerer.classroom;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import lab.sorcerer.classroom.markbook.MarkbookSource;
import lab.sorcerer.proto.v1.Assignment;
import lab.sorcerer.proto.v1.CaseResult;
import lab.sorcerer.proto.v1.HandIn;
import lab.sorcerer.proto.v1.Mark;
import lab.sorcerer.proto.v1.MarkbookCell;
import lab.sorcerer.proto.v1.MarkbookColumn;
import lab.sorcerer.proto.v1.Submission;
import lab.sorcerer.proto.v1.Verdict;
import lab.sorcerer.storage.Database;
import lab.sorcerer.support.access.Owners;

/** A lab's assignments as columns of its markbook, oldest first. A score is the number of cases passed. */
final class AssignmentColumns implements MarkbookSource {
    private final Database database;
    private final Gradebook gradebook;

    AssignmentColumns(Database database, Peers peers) {
        this.database = database;
        gradebook = new Gradebook(database, peers);
    }

    @Override
    public List<MarkbookColumn> columns(String labId) {
        return assignments(labId)
                .map(assignment -> MarkbookColumn.newBuilder()
                        .setId(assignment.getId())
                        .setGroup("Assignments")
                        .setTitle(assignment.getTitle())
                        .setOutOf(assignment.getCasesCount())
                        .build())
                .toList();
    }

    @Override
    public Map<String, List<MarkbookCell>> cells(String labId) {
        Map<String, List<MarkbookCell>> cells = new HashMap<>();
        assignments(labId).forEach(assignment -> {
            for (Mark mark : gradebook.marks(assignment)) {
                if (mark.getAttempts() > 0) {
                    cells.computeIfAbsent(mark.getStudentId(), first -> new ArrayList<>())
                            .add(MarkbookCell.newBuilder()
                                    .setColumnId(assignment.getId())
                                    .setScore(mark.getPassed())
                                    .setAttempts(mark.getAttempts())
                                    .setSubmitTime(mark.getSubmitTime())
                                    .build());
                }
            }
        });
        return cells;
    }

    @Override
    public Optional<HandIn> handIn(String studentId, String columnId) {
        return database.call(sql -> AssignmentTable.find(sql, columnId))
                .filter(assignment -> assignment.getLabId().equals(Owners.group(studentId)))
                .flatMap(assignment -> gradebook.submission(assignment, studentId))
                .map(submission -> handIn(columnId, submission));
    }

    private static HandIn handIn(String columnId, Submission submission) {
        HandIn.Builder handIn = HandIn.newBuilder().setText(submission.getText());
        for (int index = 0; index < submission.getResultsCount(); index++) {
            CaseResult result = submission.getResults(index);
            if (result.getVerdict() != Verdict.VERDICT_PASSED) {
                handIn.addProblems("case " + (index + 1) + ": " + result.getMessage());
            }
        }
        return handIn.setCell(MarkbookCell.newBuilder()
                        .setColumnId(columnId)
                        .setScore(submission.getResultsCount() - handIn.getProblemsCount())
                        .setAttempts(submission.getAttempts())
                        .setSubmitTime(submission.getSubmitTime()))
                .build();
    }

    /** Each is read as it is needed, since one may take a megabyte. */
    private Stream<Assignment> assignments(String labId) {
        return Lists.reverse(database.call(sql -> AssignmentTable.list(sql, labId))).stream()
                .flatMap(named -> database.call(sql -> AssignmentTable.find(sql, named.getId())).stream());
    }
}
