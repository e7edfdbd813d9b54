package lab.sorcerer.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import lab.sorcerer.proto.v1.CourseServiceGrpc;
import lab.sorcerer.proto.v1.DeviceServiceGrpc;
import lab.sorcerer.proto.v1.GetCourseResponse;
import lab.sorcerer.proto.v1.Hold;
import lab.sorcerer.proto.v1.ImportCourseResponse;
import lab.sorcerer.proto.v1.Lab;
import lab.sorcerer.proto.v1.LabServiceGrpc;
import lab.sorcerer.proto.v1.OpenStepResponse;
import lab.sorcerer.proto.v1.Session;
import lab.sorcerer.proto.v1.SessionServiceGrpc;
import org.junit.jupiter.api.Test;

/** What becomes of a student's work in a course when the course, the lab or the student changes. */
class CourseWorkIT {
    private static final String TASK = """
            # Say %1$s
            ```basic starter
            10 REM <b>START</b>
            ```
            ## Answers
            ```basic model
            10 PRINT %1$s
            ```
            ```basic model
            10 PRINT 0+%1$s:REM SECRET
            ```
            ```basic wrong mistake=other
            10 PRINT 0
            ```
            ```json
            {"checks": {"has": %1$s, "mistake": "other", "message": "Not that."}}
            ```
            """;

    private final Platform platform = Platform.shared();
    private final Person teacher = Person.operator(platform).newTeacher("Ms Ada");
    private final Lab lab = teacher.newLab("Year 8");
    private final Person.Pupil sam = teacher.join(lab, "Sam");

    @Test
    void importsKeepWorkUnderTheNamesOfItsTasks() {
        assertThat(importTasks(1, 2).getProblemsList()).isEmpty();
        assertThat(sam.as().refusal(CourseServiceGrpc.getGetLessonMethod(), "{'lessonId':'a'}"))
                .contains("has not opened");
        openLesson();
        assertThat(sam.as()
                        .call(CourseServiceGrpc.getGetLessonMethod(), "{'lessonId':'a'}")
                        .toString())
                .contains("START")
                .doesNotContain("SECRET");
        String machine = submit(sam, 1, "10 PRINT 2", "say-2");

        assertThat(importTasks(0).getProblemsList())
                .map(problem -> problem.getFile() + ":" + problem.getLine())
                .containsExactly("a/say-0.md:12");
        assertThat(importTasks(1).getDroppedTaskIdsList()).containsExactly("say-2");
        importTasks(2, 1);

        GetCourseResponse course = sam.as().call(CourseServiceGrpc.getGetCourseMethod(), "{}");
        assertThat(course.getPlace().getStep()).isZero();
        assertThat(open(sam, 0).getSessionId()).isEqualTo(machine);
        assertThat(open(sam, 0).getProgress().getDone()).isTrue();
    }

    @Test
    void aPassOutlastsLaterSlipsHandOutsAndAMergeAndGoesWithItsStudent() {
        importTasks(1);
        openLesson();
        Person.Pupil twin = teacher.join(lab, "Sammy");
        String passing = submit(twin, 0, "10 PRINT 1", "say-1");
        submit(twin, 0, "10 PRINT 7", "say-1");
        twin.as().call(CourseServiceGrpc.getSubmitTaskMethod(), "{'taskId':'say-1','requestId':'10 PRINT 7'}");
        String failing = submit(sam, 0, "10 PRINT 8", "say-1");

        try (var unused = twin.as()
                .open(DeviceServiceGrpc.getAttachMethod(), "{'start':{'sessionId':'%s','writer':'w'}}", passing)) {
            Launcher.eventually()
                    .until(() -> teacher.call(LabServiceGrpc.getGetLabMethod(), "{'labId':'%s'}", lab.getId())
                            .getStudents(1)
                            .getCurrentSessionId()
                            .equals(passing));
            teacher.call(
                    LabServiceGrpc.getHandOutProgramMethod(),
                    "{'labId':'%s','name':'H','file':'%s','load':true}",
                    lab.getId(),
                    Person.file("1 REM\n"));
        }
        teacher.call(
                LabServiceGrpc.getMergeStudentsMethod(),
                "{'studentId':'%s','intoStudentId':'%s'}",
                twin.id(),
                sam.id());

        assertThat(open(sam, 0).getProgress().getAttempts()).isEqualTo(2);
        assertThat(sam.as()
                        .call(SessionServiceGrpc.getListSessionsMethod(), "{}")
                        .getSessionsList())
                .map(Session::getId)
                .containsExactlyInAnyOrder(sam.session(), twin.session(), failing);
        assertThat(teacher.exportLab(lab))
                .containsKey("course.zip")
                .containsEntry("students/Sam/course/say-1/handed-in.bas", "10 PRINT 1")
                .containsEntry("students/Sam/course/say-1/program.bas", "10 PRINT 7");

        teacher.call(LabServiceGrpc.getRemoveStudentMethod(), "{'studentId':'%s'}", sam.id());
        assertThat(platform.query("""
                select owner from (select owner from course_work union select owner from course_places union select owner from sessions) o
                where owner like '%s-%%'""".formatted(lab.getId()))).isEmpty();
    }

    @Test
    void aTaskThatIsOpenedWhileTheLabIsPausedIsPausedUntilItResumes() {
        importTasks(1);
        openLesson();
        teacher.call(LabServiceGrpc.getPauseLabMethod(), "{'labId':'%s','paused':true}", lab.getId());
        String machine = open(sam, 0).getSessionId();
        assertThat(hold(machine)).isEqualTo(Hold.HOLD_PAUSED);

        teacher.call(LabServiceGrpc.getPauseLabMethod(), "{'labId':'%s'}", lab.getId());
        assertThat(hold(machine)).isEqualTo(Hold.HOLD_UNSPECIFIED);
    }

    private Hold hold(String session) {
        return teacher.call(SessionServiceGrpc.getGetSessionMethod(), "{'sessionId':'%s'}", session)
                .getSession()
                .getStatus()
                .getHold();
    }

    /** One lesson, with a task for each number. */
    private ImportCourseResponse importTasks(int... numbers) {
        StringBuilder lesson = new StringBuilder("# Numbers\n");
        StringBuilder files = new StringBuilder();
        for (int number : numbers) {
            lesson.append("\n[Task](say-%d.md)\n".formatted(number));
            files.append(
                    "{'path':'a/say-%d.md','content':'%s'},".formatted(number, Person.file(TASK.formatted(number))));
        }
        return teacher.call(
                CourseServiceGrpc.getImportCourseMethod(),
                "{'labId':'%s','folder':{'files':[" + files
                        + "{'path':'a/lesson.md','content':'%s'},{'path':'a/teacher.md'},"
                        + "{'path':'course.json','content':'%s'}]}}",
                lab.getId(),
                Person.file(lesson.toString()),
                Person.file(Person.json("{'title':'Mine','lessons':['a']}")));
    }

    private void openLesson() {
        teacher.call(
                CourseServiceGrpc.getSetLessonOpenMethod(), "{'labId':'%s','lessonId':'a','open':true}", lab.getId());
    }

    private static OpenStepResponse open(Person.Pupil pupil, int step) {
        return pupil.as().call(CourseServiceGrpc.getOpenStepMethod(), "{'place':{'lessonId':'a','step':%d}}", step);
    }

    /** Gives the task's machine. The program is its own request id. */
    private static String submit(Person.Pupil pupil, int step, String program, String task) {
        String machine = open(pupil, step).getSessionId();
        pupil.as().load(machine, program);
        pupil.as().call(CourseServiceGrpc.getSubmitTaskMethod(), "{'taskId':'%s','requestId':'%s'}", task, program);
        return machine;
    }
}
