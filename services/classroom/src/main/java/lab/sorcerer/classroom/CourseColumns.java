package lab.sorcerer.classroom;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import lab.sorcerer.classroom.markbook.MarkbookSource;
import lab.sorcerer.course.CourseIndex;
import lab.sorcerer.proto.v1.HandIn;
import lab.sorcerer.proto.v1.MarkbookCell;
import lab.sorcerer.proto.v1.MarkbookColumn;
import lab.sorcerer.proto.v1.TaskProgress;
import lab.sorcerer.storage.Database;
import lab.sorcerer.support.access.Owners;

/** A lab's tasks as columns of its markbook: those of each lesson that is open, or has a hand-in. */
final class CourseColumns implements MarkbookSource {
    private static final String PREFIX = "course/";

    private final Database database;
    private final LabCourses courses;

    CourseColumns(Database database, LabCourses courses) {
        this.database = database;
        this.courses = courses;
    }

    @Override
    public List<MarkbookColumn> columns(String labId) {
        LabCourses.Taught taught = courses.of(labId);
        Set<String> shown = new HashSet<>(taught.openLessons());
        handIns(labId)
                .forEach(work -> taught.index()
                        .task(work.progress().getTaskId())
                        .ifPresent(task -> shown.add(task.lesson().getId())));
        return taught.index().tasks().stream()
                .filter(task -> shown.contains(task.lesson().getId()))
                .map(task -> MarkbookColumn.newBuilder()
                        .setId(PREFIX + task.definition().getId())
                        .setGroup(taught.index().heading(task.lesson()))
                        .setTitle(task.step().getTitle())
                        .setOutOf(task.definition().getMarked() ? 1 : 0)
                        .build())
                .toList();
    }

    @Override
    public Map<String, List<MarkbookCell>> cells(String labId) {
        CourseIndex course = courses.of(labId).index();
        Map<String, List<MarkbookCell>> cells = new HashMap<>();
        handIns(labId)
                .forEach(work -> cell(course, work.progress())
                        .ifPresent(cell -> cells.computeIfAbsent(work.owner(), first -> new ArrayList<>())
                                .add(cell)));
        return cells;
    }

    @Override
    public Optional<HandIn> handIn(String studentId, String columnId) {
        if (!columnId.startsWith(PREFIX)) {
            return Optional.empty();
        }
        String taskId = columnId.substring(PREFIX.length());
        CourseIndex course = courses.of(Owners.group(studentId)).index();
        return database.call(sql -> CourseWorkTable.find(sql, studentId, taskId)
                .map(CourseWorkTable.Work::progress)
                .flatMap(progress -> CourseWorkTable.handedIn(sql, studentId, taskId)
                        .flatMap(text -> cell(course, progress)
                                .map(cell -> HandIn.newBuilder()
                                        .setCell(cell)
                                        .setText(text)
                                        .addAllProblems(
                                                progress.getDone()
                                                        ? List.of()
                                                        : List.of(progress.getMistake()
                                                                .getMessage()))
                                        .build()))));
    }

    private List<CourseWorkTable.Work> handIns(String labId) {
        return database.call(sql -> CourseWorkTable.ofLab(sql, labId)).stream()
                .filter(work -> work.progress().getAttempts() > 0)
                .toList();
    }

    private static Optional<MarkbookCell> cell(CourseIndex course, TaskProgress progress) {
        return course.task(progress.getTaskId())
                .map(task -> MarkbookCell.newBuilder()
                        .setColumnId(PREFIX + progress.getTaskId())
                        .setScore(progress.getDone() && task.definition().getMarked() ? 1 : 0)
                        .setAttempts(progress.getAttempts())
                        .setSubmitTime(progress.getSubmitTime())
                        .build());
    }
}
