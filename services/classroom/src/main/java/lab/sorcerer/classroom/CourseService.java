package lab.sorcerer.classroom;

import io.grpc.stub.StreamObserver;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lab.sorcerer.course.CourseIndex;
import lab.sorcerer.course.folder.CourseException;
import lab.sorcerer.course.folder.CourseFiles;
import lab.sorcerer.course.folder.CourseFolder;
import lab.sorcerer.course.folder.Problem;
import lab.sorcerer.proto.v1.CourseServiceGrpc;
import lab.sorcerer.proto.v1.ExportCourseRequest;
import lab.sorcerer.proto.v1.ExportCourseResponse;
import lab.sorcerer.proto.v1.GetClassProgressRequest;
import lab.sorcerer.proto.v1.GetClassProgressResponse;
import lab.sorcerer.proto.v1.GetCourseRequest;
import lab.sorcerer.proto.v1.GetCourseResponse;
import lab.sorcerer.proto.v1.GetLessonRequest;
import lab.sorcerer.proto.v1.GetLessonResponse;
import lab.sorcerer.proto.v1.ImportCourseRequest;
import lab.sorcerer.proto.v1.ImportCourseResponse;
import lab.sorcerer.proto.v1.Lesson;
import lab.sorcerer.proto.v1.OpenHintsRequest;
import lab.sorcerer.proto.v1.OpenHintsResponse;
import lab.sorcerer.proto.v1.OpenStepRequest;
import lab.sorcerer.proto.v1.OpenStepResponse;
import lab.sorcerer.proto.v1.SetLessonOpenRequest;
import lab.sorcerer.proto.v1.SetLessonOpenResponse;
import lab.sorcerer.proto.v1.SubmitTaskRequest;
import lab.sorcerer.proto.v1.SubmitTaskResponse;
import lab.sorcerer.storage.Database;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Requests;

/** Taking a course, and teaching one. */
final class CourseService extends CourseServiceGrpc.CourseServiceImplBase {
    private static final int MOST_PROBLEMS = 50;

    private final Database database;
    private final Peers peers;
    private final SlowCalls slow;
    private final LabCourses courses;

    CourseService(Database database, Peers peers, SlowCalls slow, LabCourses courses) {
        this.database = database;
        this.peers = peers;
        this.slow = slow;
        this.courses = courses;
    }

    private Learner learner(String labId) {
        return new Learner(database, peers, courses, labId);
    }

    @Override
    public void getCourse(GetCourseRequest request, StreamObserver<GetCourseResponse> response) {
        Requests.reply(response, learner(request.getLabId()).course());
    }

    @Override
    public void getLesson(GetLessonRequest request, StreamObserver<GetLessonResponse> response) {
        Lesson lesson = learner(request.getLabId()).lesson(request.getLessonId());
        Requests.reply(
                response, GetLessonResponse.newBuilder().setLesson(lesson).build());
    }

    @Override
    public void openStep(OpenStepRequest request, StreamObserver<OpenStepResponse> response) {
        slow.answer(response, () -> learner(request.getLabId()).open(request));
    }

    @Override
    public void openHints(OpenHintsRequest request, StreamObserver<OpenHintsResponse> response) {
        learner(request.getLabId()).openHints(request.getTaskId(), request.getCount());
        Requests.reply(response, OpenHintsResponse.getDefaultInstance());
    }

    @Override
    public void submitTask(SubmitTaskRequest request, StreamObserver<SubmitTaskResponse> response) {
        slow.answer(
                response,
                () -> SubmitTaskResponse.newBuilder()
                        .setProgress(learner(request.getLabId()).submit(request))
                        .build());
    }

    @Override
    public void setLessonOpen(SetLessonOpenRequest request, StreamObserver<SetLessonOpenResponse> response) {
        String lessonId =
                learner(request.getLabId()).lesson(request.getLessonId()).getId();
        courses.setOpen(request.getLabId(), lessonId, request.getOpen());
        Requests.reply(response, SetLessonOpenResponse.getDefaultInstance());
    }

    @Override
    public void getClassProgress(GetClassProgressRequest request, StreamObserver<GetClassProgressResponse> response) {
        String labId = request.getLabId();
        LabCourses.Taught taught = courses.of(labId);
        Requests.reply(
                response,
                database.call(sql -> ClassProgress.of(
                        taught, CourseWorkTable.placesIn(sql, labId), CourseWorkTable.ofLab(sql, labId))));
    }

    @Override
    public void importCourse(ImportCourseRequest request, StreamObserver<ImportCourseResponse> response) {
        String labId = request.getLabId();
        String requestId = Requests.id("request_id", request.getRequestId());
        slow.answer(response, () -> {
            ImportCourseResponse.Builder answer = ImportCourseResponse.newBuilder();
            if (!courses.hasImported(labId, requestId)) {
                install(request).stream()
                        .limit(MOST_PROBLEMS)
                        .forEach(problem -> answer.addProblemsBuilder()
                                .setFile(problem.file())
                                .setLine(problem.line())
                                .setMessage(problem.message()));
            }
            return (answer.getProblemsCount() > 0 ? answer : answer.addAllDroppedTaskIds(dropped(labId))).build();
        });
    }

    /** Makes it the lab's course, or gives what is wrong with it. */
    private List<Problem> install(ImportCourseRequest request) {
        if (request.getBuiltIn()) {
            courses.replace(request.getLabId(), null, request.getRequestId());
            return List.of();
        }
        try {
            CourseFiles files = files(request);
            CourseFolder folder = new CourseFolder(files);
            List<Problem> problems = folder.lessons().stream()
                    .flatMap(lesson -> lesson.check(peers).problems().stream())
                    .toList();
            if (problems.isEmpty()) {
                LabCourses.Packed course = new LabCourses.Packed(new CourseIndex(folder.course()), files.toZip());
                courses.replace(request.getLabId(), course, request.getRequestId());
            }
            return problems;
        } catch (CourseException e) {
            return List.of(e.problem());
        }
    }

    private static CourseFiles files(ImportCourseRequest request) {
        if (request.hasZip()) {
            return CourseFiles.inZip(request.getZip().newInput());
        }
        if (!request.hasFolder()) {
            throw GrpcErrors.invalid("give a zip, a folder or built_in");
        }
        Map<String, byte[]> files = new HashMap<>();
        request.getFolder()
                .getFilesList()
                .forEach(file -> files.put(file.getPath(), file.getContent().toByteArray()));
        return CourseFiles.of(files);
    }

    private List<String> dropped(String labId) {
        CourseIndex course = courses.of(labId).index();
        return database.call(sql -> CourseWorkTable.ofLab(sql, labId)).stream()
                .map(work -> work.progress().getTaskId())
                .filter(taskId -> course.task(taskId).isEmpty())
                .distinct()
                .sorted()
                .toList();
    }

    @Override
    public void exportCourse(ExportCourseRequest request, StreamObserver<ExportCourseResponse> response) {
        Requests.reply(
                response,
                ExportCourseResponse.newBuilder()
                        .setZip(courses.zip(request.getLabId()))
                        .build());
    }
}
