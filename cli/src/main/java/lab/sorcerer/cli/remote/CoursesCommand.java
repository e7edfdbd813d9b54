package lab.sorcerer.cli.remote;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.Json;
import lab.sorcerer.cli.Streams;
import lab.sorcerer.cli.UserFiles;
import lab.sorcerer.course.folder.CourseException;
import lab.sorcerer.course.folder.CourseFiles;
import lab.sorcerer.course.folder.CourseFolder;
import lab.sorcerer.course.folder.LessonFolder;
import lab.sorcerer.course.folder.Problem;
import lab.sorcerer.course.marking.JobRunner;
import lab.sorcerer.proto.v1.Course;
import lab.sorcerer.proto.v1.CourseProblem;
import lab.sorcerer.proto.v1.CourseServiceGrpc;
import lab.sorcerer.proto.v1.ImportCourseRequest;
import lab.sorcerer.proto.v1.ImportCourseResponse;
import lab.sorcerer.proto.v1.SetLessonOpenRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Copy, check and import courses, and open their lessons.")
public final class CoursesCommand extends RemoteCommand {
    @Command(description = "Run every snippet and answer of a course. It needs no server.")
    int check(
            @Parameters(
                            paramLabel = "FOLDER",
                            arity = "0..1",
                            description = "A folder or a ZIP file. By default, the built-in course.")
                    @Nullable
                    Path folder) {
        int exitCode = 0;
        for (LessonFolder lesson :
                read(folder, () -> new CourseFolder(files(folder))).lessons()) {
            LessonFolder.Report report = lesson.check(JobRunner.LOCAL);
            streams().print(wantsJson() ? Json.line(fields(report)) : text(folder, report));
            exitCode = report.problems().isEmpty() ? exitCode : Failure.FAILED;
        }
        return exitCode;
    }

    @Command(description = "Write the built-in course to a new folder, to change it.")
    void copy(@Parameters(paramLabel = "FOLDER", description = "It must be empty, if it is there.") Path folder) {
        CourseFiles files = CourseFiles.builtIn();
        Course course = new CourseFolder(files).course();
        try {
            if (Files.exists(folder) && !isEmptyFolder(folder)) {
                throw Failure.badCall(folder + ": it is there already, and is not an empty folder");
            }
            for (Map.Entry<String, byte[]> file : files.used().entrySet()) {
                Path path = folder.resolve(file.getKey());
                Files.createDirectories(path.getParent());
                Files.write(path, file.getValue());
            }
        } catch (IOException e) {
            throw UserFiles.failure(folder, e);
        }
        streams().log("Wrote the " + course.getLessonsCount() + " lessons to " + folder);
    }

    @Command(name = "import", description = "Check a course, and make it a lab's. Students' work is kept.")
    void importCourse(
            @Parameters(paramLabel = "LAB") String lab,
            @Parameters(paramLabel = "FOLDER", description = "A folder or a ZIP file.") Path folder) {
        CourseFiles files = read(folder, () -> files(folder));
        Course course = read(folder, () -> new CourseFolder(files).course());
        ImportCourseRequest request = ImportCourseRequest.newBuilder()
                .setRequestId(Remote.requestId())
                .setLabId(lab)
                .setZip(files.toZip())
                .build();
        ImportCourseResponse answer = call(stub -> stub.importCourse(request));
        for (CourseProblem each : answer.getProblemsList()) {
            streams().log(located(folder, new Problem(each.getFile(), each.getLine(), each.getMessage())));
        }
        if (answer.getProblemsCount() > 0) {
            throw new Failure(Failure.FAILED, "the course was not imported");
        }
        answer.getDroppedTaskIdsList()
                .forEach(task -> streams().complain("the course has no task " + task + "; the work on it is kept"));
        show(answer, "Imported " + course.getTitle());
    }

    @Command(description = "Open a lesson to a lab's students.")
    void open(
            @Parameters(paramLabel = "LAB") String lab,
            @Parameters(paramLabel = "LESSON", description = "The name of its folder.") String lesson,
            @Option(names = "--close", description = "Close it instead.") boolean close) {
        SetLessonOpenRequest request = SetLessonOpenRequest.newBuilder()
                .setLabId(lab)
                .setLessonId(lesson)
                .setOpen(!close)
                .build();
        show(call(stub -> stub.setLessonOpen(request)));
    }

    private <T> T call(Function<CourseServiceGrpc.CourseServiceBlockingStub, T> call) {
        return ask(remote -> remote.call(CourseServiceGrpc::newBlockingStub, call));
    }

    private static boolean isEmptyFolder(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            return false;
        }
        try (Stream<Path> entries = Files.list(path)) {
            return entries.findAny().isEmpty();
        }
    }

    private static CourseFiles files(@Nullable Path folder) {
        if (folder == null) {
            return CourseFiles.builtIn();
        }
        if (!Files.exists(folder)) {
            throw Failure.badCall(folder + ": no such folder");
        }
        return Files.isDirectory(folder) ? CourseFiles.inFolder(folder) : UserFiles.read(folder, CourseFiles::inZip);
    }

    private static <T> T read(@Nullable Path folder, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (CourseException e) {
            throw new Failure(Failure.FAILED, located(folder, e.problem()));
        }
    }

    /** In the form that compilers use and editors follow. */
    private static String located(@Nullable Path folder, Problem problem) {
        return (folder == null ? "" : folder + "/") + problem;
    }

    private static String text(@Nullable Path folder, LessonFolder.Report report) {
        Stream<String> lines = report.problems().isEmpty()
                ? Stream.of("%s: ok (tasks: %d, snippets: %d, model answers: %d, wrong answers: %d)"
                        .formatted(
                                report.id(),
                                report.tasks(),
                                report.snippets(),
                                report.modelAnswers(),
                                report.wrongAnswers()))
                : report.problems().stream().map(problem -> located(folder, problem));
        return lines.map(line -> Streams.printable(line) + "\n").collect(Collectors.joining());
    }

    private static Map<String, Object> fields(LessonFolder.Report report) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("lesson", report.id());
        fields.put("title", report.title());
        fields.put("ok", report.problems().isEmpty());
        fields.put("tasks", report.tasks());
        fields.put("snippets", report.snippets());
        fields.put("modelAnswers", report.modelAnswers());
        fields.put("wrongAnswers", report.wrongAnswers());
        fields.put(
                "problems",
                report.problems().stream()
                        .map(problem -> new TreeMap<>(Map.<String, Object>of(
                                "file", problem.file(), "line", problem.line(), "message", problem.message())))
                        .toList());
        return fields;
    }
}
