package lab.sorcerer.classroom;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import lab.sorcerer.course.CourseIndex;
import lab.sorcerer.proto.v1.Course;
import lab.sorcerer.proto.v1.CourseTask;
import lab.sorcerer.proto.v1.GetClassProgressResponse;
import lab.sorcerer.proto.v1.Lesson;
import lab.sorcerer.proto.v1.LessonStep;
import lab.sorcerer.proto.v1.TaskMistake;
import lab.sorcerer.proto.v1.TaskProgress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClassProgressTest {
    private static final LabCourses.Taught TAUGHT = new LabCourses.Taught(
            new CourseIndex(Course.newBuilder()
                    .addLessons(Lesson.newBuilder()
                            .setId("one")
                            .addSteps(task("a", true))
                            .addSteps(task("b", true))
                            .addSteps(task("open", false)))
                    .build()),
            List.of("one"),
            false,
            0);

    @ParameterizedTest
    @CsvSource({
        "a,2,9,false,false",
        "a,3,0,false,true",
        "a,0,10,false,true",
        "a,5,30,true,false",
        "open,0,30,false,false"
    })
    void aStudentIsStuckAfterThreeAttemptsOrTenMinutes(
            String task, int attempts, int minutes, boolean done, boolean stuck) {
        GetClassProgressResponse progress = ClassProgress.of(
                TAUGHT,
                List.of(new CourseWorkTable.Place("sam", "one", 0, task, minutes)),
                List.of(work("sam", task, "slip", attempts, done, true)));

        assertThat(progress.getStudents(0).getStuck()).isEqualTo(stuck);
    }

    @Test
    void onlyRecentMistakesThatAreNotMendedCountAndErrorsCountAcrossTasks() {
        GetClassProgressResponse progress = ClassProgress.of(
                TAUGHT,
                List.of(),
                List.of(
                        work("ann", "a", "slip", 1, false, true),
                        work("ann", "b", "slip", 1, false, true),
                        work("bo", "a", "slip", 1, false, false),
                        work("cy", "a", "slip", 2, true, true),
                        work("di", "dropped", "slip", 1, false, true),
                        work("ed", "a", "error-SN", 1, false, true),
                        work("ed", "b", "error-SN", 1, false, true),
                        work("flo", "b", "error-SN", 1, false, true)));

        assertThat(progress.getMistakesList())
                .map(each -> each.getName() + " " + each.getTaskId() + each.getStudentIdsList())
                .containsExactly("error-SN [ed, flo]", "slip a[ann]", "slip b[ann]");
    }

    private static LessonStep.Builder task(String id, boolean marked) {
        return LessonStep.newBuilder().setTask(CourseTask.newBuilder().setId(id).setMarked(marked));
    }

    private static CourseWorkTable.Work work(
            String owner, String task, String mistake, int attempts, boolean done, boolean recent) {
        return new CourseWorkTable.Work(
                owner,
                "",
                "",
                recent,
                TaskProgress.newBuilder()
                        .setTaskId(task)
                        .setAttempts(attempts)
                        .setDone(done)
                        .setMistake(TaskMistake.newBuilder().setName(mistake))
                        .build());
    }
}
