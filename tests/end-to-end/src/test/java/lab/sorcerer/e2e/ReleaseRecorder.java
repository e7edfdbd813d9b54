package lab.sorcerer.e2e;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import lab.sorcerer.proto.events.v1.Event;
import lab.sorcerer.proto.v1.AssignmentServiceGrpc;
import lab.sorcerer.proto.v1.CourseServiceGrpc;
import lab.sorcerer.proto.v1.Lab;
import lab.sorcerer.proto.v1.Lesson;
import lab.sorcerer.proto.v1.MarkbookCell;
import lab.sorcerer.proto.v1.MarkbookServiceGrpc;
import lab.sorcerer.proto.v1.ProgramServiceGrpc;
import lab.sorcerer.proto.v1.SessionServiceGrpc;
import org.junit.jupiter.api.Test;

/** Writes the folder for a new release. It is no part of the build: see docs/contributing.md. */
class ReleaseRecorder {
    private final Platform platform = Platform.shared();
    private final Person operator = Person.operator(platform);
    private final Map<String, String> facts = new TreeMap<>();

    @Test
    void record() throws IOException {
        Release release = new Release(Files.createDirectory(Release.ALL.resolve(System.getProperty("release"))));
        recordSession(release);
        recordLab();
        operator.call(
                ProgramServiceGrpc.getSaveProgramMethod(),
                "{'program':{'name':'kept'},'file':'%s'}",
                Person.file(Release.PROGRAM));
        Launcher.run(
                        Launcher.command(
                                Map.of(),
                                "backup",
                                release.backup().toString(),
                                "--data",
                                platform.data().toString()),
                        "")
                .ok();

        try (Stream<Path> migrations = Files.list(Release.MIGRATIONS)) {
            for (Path migration : migrations.toList()) {
                facts.put(migration.getFileName().toString(), Release.hash(migration));
            }
        }
        Files.write(
                release.factsFile(),
                facts.entrySet().stream().map(Object::toString).toList());
        String contracts = release.folder().resolve("contracts.binpb").toString();
        Path proto = Launcher.HOME.resolve("proto");
        Launcher.run(
                        new ProcessBuilder(
                                        proto.resolve("target/buf.exe").toString(),
                                        "build",
                                        "--exclude-source-info",
                                        "--output",
                                        contracts)
                                .directory(proto.toFile()),
                        "")
                .ok();
    }

    private void recordSession(Release release) throws IOException {
        try (TestSession session = TestSession.create(platform.remote(), Release.PROGRAM, 10)) {
            session.type("LPRINT 1\rRUN\r").awaitSaved(status -> status.getLine() == 60);
            operator.call(SessionServiceGrpc.getPauseSessionMethod(), "{'sessionId':'%s'}", session.id);
            platform.cli("sessions", "export", session.id, release.snapshot().toString())
                    .ok();
            try (OutputStream out = Files.newOutputStream(release.events())) {
                for (Event event : session.archived()) {
                    event.writeDelimitedTo(out);
                }
            }
            facts.put("session", session.id);
        }
    }

    private void recordLab() {
        Person teacher = operator.newTeacher("Teacher");
        Lab lab = teacher.newLab("Year 8");
        Person.Pupil student = teacher.join(lab, "Student");
        String task = teacher.call(
                        AssignmentServiceGrpc.getSaveAssignmentMethod(),
                        "{'assignment':{'labId':'%s','title':'Eight','cases':[{'expectedOutput':'8'}]}}",
                        lab.getId())
                .getAssignment()
                .getId();
        student.as().load(student.session(), "10 PRINT 8");
        student.as().call(AssignmentServiceGrpc.getSubmitAssignmentMethod(), "{'assignmentId':'%s'}", task);
        facts.putAll(Map.of("assignment", task, "lab", lab.getId(), "student", student.id()));
        recordCourse(teacher, lab, student);
    }

    private void recordCourse(Person teacher, Lab lab, Person.Pupil student) {
        teacher.call(
                CourseServiceGrpc.getSetLessonOpenMethod(),
                "{'labId':'%s','lessonId':'01-print','open':true}",
                lab.getId());
        Lesson lesson = teacher.call(
                        CourseServiceGrpc.getGetLessonMethod(), "{'labId':'%s','lessonId':'01-print'}", lab.getId())
                .getLesson();
        int step = Iterables.indexOf(lesson.getStepsList(), each -> each.hasTask());
        String machine = student.as()
                .call(CourseServiceGrpc.getOpenStepMethod(), "{'place':{'lessonId':'01-print','step':%d}}", step)
                .getSessionId();
        student.as().load(machine, "10 PRINT \"HELLO\"");
        student.as()
                .call(
                        CourseServiceGrpc.getSubmitTaskMethod(),
                        "{'taskId':'%s'}",
                        lesson.getSteps(step).getTask().getId());
        String column = teacher
                .call(MarkbookServiceGrpc.getGetMarkbookMethod(), "{'labId':'%s'}", lab.getId())
                .getRows(0)
                .getCellsList()
                .stream()
                .map(MarkbookCell::getColumnId)
                .filter(id -> !id.equals(facts.get("assignment")))
                .findFirst()
                .orElseThrow();
        teacher.call(
                MarkbookServiceGrpc.getSaveFeedbackMethod(),
                "{'studentId':'%s','feedback':{'columnId':'%s','comment':'Say more'}}",
                student.id(),
                column);
        facts.put("task", column);
    }
}
