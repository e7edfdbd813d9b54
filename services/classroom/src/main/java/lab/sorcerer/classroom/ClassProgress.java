package lab.sorcerer.classroom;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import lab.sorcerer.course.CourseIndex;
import lab.sorcerer.proto.v1.CommonMistake;
import lab.sorcerer.proto.v1.GetClassProgressResponse;
import lab.sorcerer.proto.v1.StudentProgress;
import lab.sorcerer.proto.v1.TaskMistake;
import lab.sorcerer.proto.v1.TaskProgress;

/** Who is where in a lab's course, who is stuck, and on what. */
final class ClassProgress {
    private static final int STUCK_ATTEMPTS = 3;
    private static final int STUCK_MINUTES = 10;
    private static final int MOST_MISTAKES = 10;

    private ClassProgress() {}

    /** The work has its latest attempts first. */
    static GetClassProgressResponse of(
            LabCourses.Taught taught, List<CourseWorkTable.Place> places, List<CourseWorkTable.Work> work) {
        Map<String, List<CourseWorkTable.Work>> byStudent =
                work.stream().collect(Collectors.groupingBy(CourseWorkTable.Work::owner));
        return GetClassProgressResponse.newBuilder()
                .setRevision(taught.revision())
                .addAllOpenLessonIds(taught.openLessons())
                .addAllStudents(places.stream()
                        .map(place -> student(taught.index(), place, byStudent.getOrDefault(place.owner(), List.of())))
                        .toList())
                .addAllMistakes(mistakes(taught.index(), work))
                .build();
    }

    private static StudentProgress student(
            CourseIndex course, CourseWorkTable.Place place, List<CourseWorkTable.Work> work) {
        StudentProgress.Builder student =
                StudentProgress.newBuilder().setStudentId(place.owner()).setMinutes(place.minutes());
        place.in(course).ifPresent(student::setPlace);
        for (CourseWorkTable.Work each : work) {
            TaskProgress progress = each.progress();
            if (progress.getDone()) {
                student.addDoneTaskIds(progress.getTaskId());
            } else if (progress.getAttempts() > 0) {
                student.addTriedTaskIds(progress.getTaskId());
            }
            Optional<CourseIndex.Task> here = course.task(place.taskId());
            if (here.isPresent() && progress.getTaskId().equals(place.taskId())) {
                student.setTask(brief(progress))
                        .setStuck(here.get().definition().getMarked()
                                && !progress.getDone()
                                && (progress.getAttempts() >= STUCK_ATTEMPTS || place.minutes() >= STUCK_MINUTES));
            }
        }
        return student.build();
    }

    private static TaskProgress brief(TaskProgress progress) {
        TaskMistake whole = progress.getMistake();
        return !progress.hasMistake()
                ? progress
                : progress.toBuilder()
                        .setMistake(TaskMistake.newBuilder()
                                .setName(whole.getName())
                                .setMessage(whole.getMessage()))
                        .build();
    }

    private static List<CommonMistake> mistakes(CourseIndex course, List<CourseWorkTable.Work> work) {
        Map<List<String>, CommonMistake.Builder> found = new LinkedHashMap<>();
        for (CourseWorkTable.Work each : work) {
            TaskProgress progress = each.progress();
            if (each.recent()
                    && !progress.getDone()
                    && course.task(progress.getTaskId()).isPresent()) {
                TaskMistake mistake = progress.getMistake();
                String taskId = mistake.getName().startsWith("error-") ? "" : progress.getTaskId();
                CommonMistake.Builder common = found.computeIfAbsent(
                        List.of(taskId, mistake.getName()),
                        first -> CommonMistake.newBuilder()
                                .setName(mistake.getName())
                                .setTaskId(taskId)
                                .setMessage(mistake.getMessage()));
                if (!common.getStudentIdsList().contains(each.owner())) {
                    common.addStudentIds(each.owner());
                }
            }
        }
        return found.values().stream()
                .map(CommonMistake.Builder::build)
                .sorted(Comparator.comparingInt(CommonMistake::getStudentIdsCount)
                        .reversed())
                .limit(MOST_MISTAKES)
                .toList();
    }
}
