package lab.sorcerer.classroom;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import lab.sorcerer.course.CourseIndex;
import lab.sorcerer.course.marking.TaskMarker;
import lab.sorcerer.proto.v1.CoursePlace;
import lab.sorcerer.proto.v1.CourseTask;
import lab.sorcerer.proto.v1.GetCourseResponse;
import lab.sorcerer.proto.v1.Lesson;
import lab.sorcerer.proto.v1.LessonStep;
import lab.sorcerer.proto.v1.OpenStepRequest;
import lab.sorcerer.proto.v1.OpenStepResponse;
import lab.sorcerer.proto.v1.PauseSessionRequest;
import lab.sorcerer.proto.v1.SubmitTaskRequest;
import lab.sorcerer.proto.v1.TaskMistake;
import lab.sorcerer.proto.v1.TaskProgress;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.Sql;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Requests;
import lab.sorcerer.support.access.Caller;
import lab.sorcerer.support.access.Owners;
import lab.sorcerer.support.machines.StoredMachine;

/** One caller, taking one lab's course or the built-in one. */
final class Learner {
    /** Room for the largest course, and for tasks that imports have dropped. */
    private static final int MOST_MACHINES = 200;

    private static final int OUTPUT_LENGTH = 2_000;
    private static final int TAPE_BYTES = 100_000;

    private final Database database;
    private final Peers peers;
    private final String id;
    private final boolean isStudent;
    private final String labId;
    private final LabCourses.Taught taught;

    /** The present caller. A student's lab is their own. */
    Learner(Database database, Peers peers, LabCourses courses, String namedLab) {
        this.database = database;
        this.peers = peers;
        id = Caller.current().id();
        isStudent = !Caller.current().teaches();
        labId = isStudent ? Owners.group(id) : namedLab;
        taught = courses.of(labId);
    }

    GetCourseResponse course() {
        GetCourseResponse.Builder answer = GetCourseResponse.newBuilder()
                .setCourse(taught.index().contents())
                .addAllOpenLessonIds(taught.openLessons())
                .setImported(taught.imported())
                .setRevision(taught.revision());
        database.call(sql -> CourseWorkTable.placeOf(sql, id))
                .flatMap(place -> place.in(taught.index()))
                .ifPresent(answer::setPlace);
        database.call(sql -> CourseWorkTable.ofLearner(sql, id)).stream()
                .map(CourseWorkTable.Work::progress)
                .filter(progress -> taught.index().task(progress.getTaskId()).isPresent())
                .forEach(progress -> answer.addTasks(progress.toBuilder().clearMistake()));
        return answer.build();
    }

    /** As much of it as the caller may see. */
    Lesson lesson(String lessonId) {
        Lesson whole = allowed(taught.index()
                .lesson(lessonId)
                .orElseThrow(() -> GrpcErrors.notFound("the course has no such lesson")));
        return isStudent ? CourseIndex.forStudent(whole) : whole;
    }

    private Lesson allowed(Lesson lesson) {
        if (isStudent && !taught.isOpen(lesson)) {
            throw GrpcErrors.precondition("your teacher has not opened this lesson");
        }
        return lesson;
    }

    private CourseIndex.Task task(String taskId) {
        CourseIndex.Task task =
                taught.index().task(taskId).orElseThrow(() -> GrpcErrors.notFound("the course has no such task"));
        allowed(task.lesson());
        return task;
    }

    OpenStepResponse open(OpenStepRequest request) {
        LessonStep step = request.hasPlace() ? step(request.getPlace()) : LessonStep.getDefaultInstance();
        String taskId = step.hasTask() ? step.getTask().getId() : CourseWorkTable.PRACTICE;
        boolean paused =
                isStudent && database.call(sql -> LabTable.get(sql, labId)).getPaused();
        CourseWorkTable.Work work = database.transact(sql -> {
            CourseWorkTable.lock(sql, id);
            if (isStudent) {
                // They may have been removed, or merged, since the call began.
                StudentTable.get(sql, id);
            }
            if (request.hasPlace()) {
                CourseWorkTable.arrive(sql, id, request.getPlace(), taskId);
            }
            return CourseWorkTable.find(sql, id, taskId)
                    .filter(found -> !found.sessionId().isEmpty())
                    .orElseGet(() -> addMachine(sql, step, taskId));
        });
        if (paused) {
            // Pausing a lab passes over the machines that lie idle.
            peers.forEachSession(
                    List.of(work.sessionId()),
                    (stub, session) -> stub.pauseSession(PauseSessionRequest.newBuilder()
                            .setSessionId(session)
                            .build()));
        }
        OpenStepResponse.Builder answer = OpenStepResponse.newBuilder().setSessionId(work.sessionId());
        return (step.hasTask() ? answer.setProgress(work.progress()) : answer).build();
    }

    private LessonStep step(CoursePlace place) {
        Lesson lesson = lesson(place.getLessonId());
        if (Integer.toUnsignedLong(place.getStep()) >= lesson.getStepsCount()) {
            throw GrpcErrors.notFound("the lesson has no such step");
        }
        return lesson.getSteps(place.getStep());
    }

    private CourseWorkTable.Work addMachine(Sql sql, LessonStep step, String taskId) {
        String text =
                CourseWorkTable.handedIn(sql, id, taskId).orElse(step.getTask().getStarter());
        String name = step.hasTask() ? step.getTitle() : "Practice machine";
        CourseWorkTable.setMachine(sql, id, taskId, Machines.add(sql, id, name, text));
        if (CourseWorkTable.count(sql, id) > MOST_MACHINES) {
            throw GrpcErrors.exhausted("you have begun " + MOST_MACHINES + " tasks, which is the limit");
        }
        return CourseWorkTable.find(sql, id, taskId).orElseThrow();
    }

    void openHints(String taskId, int count) {
        int hints = task(taskId).definition().getHintsCount();
        database.run(sql -> CourseWorkTable.openHints(sql, id, taskId, Math.min(count, hints)));
    }

    TaskProgress submit(SubmitTaskRequest request) {
        String taskId = request.getTaskId();
        String requestId = Requests.id("request_id", request.getRequestId());
        CourseTask task = task(taskId).definition();
        CourseWorkTable.Work before = work(taskId);
        if (!requestId.isEmpty() && requestId.equals(before.requestId())) {
            return before.progress();
        }
        StoredMachine machine = Machines.toHandIn(
                database,
                before.sessionId(),
                request.hasGeneration() ? OptionalLong.of(request.getGeneration()) : OptionalLong.empty());
        String text = machine.text().getText();
        if (!task.getMarked()
                && (text.isBlank() || text.strip().equals(task.getStarter().strip()))) {
            throw GrpcErrors.precondition("there is nothing of your own to hand in yet; write it in the Program tab");
        }
        TaskMistake mistake = task.getMarked() ? mark(task, machine).orElse(null) : null;
        Consumer<Sql> store = sql -> CourseWorkTable.attempt(sql, id, taskId, requestId, text, mistake);
        if (isStudent) {
            LabTable.changeMarksInTurn(database, labId, sql -> {
                store.accept(sql);
                return true;
            });
        } else {
            database.run(store);
        }
        return work(taskId).progress();
    }

    private CourseWorkTable.Work work(String taskId) {
        return database.call(sql -> CourseWorkTable.find(sql, id, taskId))
                .filter(found -> !found.sessionId().isEmpty())
                .orElseThrow(() -> GrpcErrors.precondition("open the task first"));
    }

    private Optional<TaskMistake> mark(CourseTask task, StoredMachine machine) {
        ByteString tape = task.getOwnTape()
                ? ByteString.copyFrom(machine.machine().deck(1).image())
                : ByteString.EMPTY;
        return new TaskMarker(peers)
                .mark(task, machine.program(), tape.substring(Math.max(0, tape.size() - TAPE_BYTES)))
                .map(failure -> {
                    int[] output = failure.result()
                            .getOutput()
                            .codePoints()
                            .limit(OUTPUT_LENGTH)
                            .toArray();
                    return TaskMistake.newBuilder()
                            .setName(failure.result().getMistake())
                            .setMessage(failure.result().getMessage())
                            .addAllBefore(failure.asked().getBeforeList())
                            .setInput(failure.asked().getInput())
                            .setKeys(failure.asked().getKeys())
                            .addAllAfter(failure.asked().getAfterList())
                            .setOutput(new String(output, 0, output.length))
                            .build();
                });
    }
}
