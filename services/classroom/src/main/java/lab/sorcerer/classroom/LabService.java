package lab.sorcerer.classroom;

import static java.util.Objects.requireNonNull;

import io.grpc.stub.StreamObserver;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import lab.sorcerer.proto.v1.AnswerReturnRequest;
import lab.sorcerer.proto.v1.AnswerReturnResponse;
import lab.sorcerer.proto.v1.CreateLabRequest;
import lab.sorcerer.proto.v1.CreateLabResponse;
import lab.sorcerer.proto.v1.DeleteLabRequest;
import lab.sorcerer.proto.v1.DeleteLabResponse;
import lab.sorcerer.proto.v1.ExportLabRequest;
import lab.sorcerer.proto.v1.ExportLabResponse;
import lab.sorcerer.proto.v1.GetLabRequest;
import lab.sorcerer.proto.v1.GetLabResponse;
import lab.sorcerer.proto.v1.HandOutProgramRequest;
import lab.sorcerer.proto.v1.HandOutProgramResponse;
import lab.sorcerer.proto.v1.Lab;
import lab.sorcerer.proto.v1.LabServiceGrpc;
import lab.sorcerer.proto.v1.ListLabsRequest;
import lab.sorcerer.proto.v1.ListLabsResponse;
import lab.sorcerer.proto.v1.LoadProgramRequest;
import lab.sorcerer.proto.v1.MergeStudentsRequest;
import lab.sorcerer.proto.v1.MergeStudentsResponse;
import lab.sorcerer.proto.v1.PauseLabRequest;
import lab.sorcerer.proto.v1.PauseLabResponse;
import lab.sorcerer.proto.v1.PauseSessionRequest;
import lab.sorcerer.proto.v1.ProgramRevision;
import lab.sorcerer.proto.v1.ProgramSource;
import lab.sorcerer.proto.v1.ReissuePersonalCodeRequest;
import lab.sorcerer.proto.v1.ReissuePersonalCodeResponse;
import lab.sorcerer.proto.v1.RemoveStudentRequest;
import lab.sorcerer.proto.v1.RemoveStudentResponse;
import lab.sorcerer.proto.v1.RenameStudentRequest;
import lab.sorcerer.proto.v1.RenameStudentResponse;
import lab.sorcerer.proto.v1.Replacement;
import lab.sorcerer.proto.v1.ReplacementKind;
import lab.sorcerer.proto.v1.ResumeSessionRequest;
import lab.sorcerer.proto.v1.Session;
import lab.sorcerer.proto.v1.SessionServiceGrpc.SessionServiceFutureStub;
import lab.sorcerer.proto.v1.ShowScreenRequest;
import lab.sorcerer.proto.v1.ShowScreenResponse;
import lab.sorcerer.proto.v1.Student;
import lab.sorcerer.proto.v1.StudentFailure;
import lab.sorcerer.proto.v1.UpdateLabRequest;
import lab.sorcerer.proto.v1.UpdateLabResponse;
import lab.sorcerer.proto.v1.WatchLabRequest;
import lab.sorcerer.proto.v1.WatchLabResponse;
import lab.sorcerer.storage.Columns;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.ProgramTable;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Ids;
import lab.sorcerer.support.Page;
import lab.sorcerer.support.Requests;
import lab.sorcerer.support.access.Caller;
import lab.sorcerer.support.access.Envelope;
import lab.sorcerer.support.access.OpenStreams;
import lab.sorcerer.support.access.Owners;
import lab.sorcerer.support.access.Quotas;
import lab.sorcerer.support.access.Tokens;

/** What a teacher does with a lab. */
final class LabService extends LabServiceGrpc.LabServiceImplBase {
    private final Database database;
    private final Quotas quotas;
    private final Peers peers;
    private final SlowCalls slow;
    private final JoinRateLimiter joinLimiter;
    private final LabWatchers watchers;
    private final Markbook markbook;

    LabService(
            Database database,
            Quotas quotas,
            Peers peers,
            SlowCalls slow,
            JoinRateLimiter joinLimiter,
            LabWatchers watchers,
            Markbook markbook) {
        this.database = database;
        this.quotas = quotas;
        this.peers = peers;
        this.slow = slow;
        this.joinLimiter = joinLimiter;
        this.watchers = watchers;
        this.markbook = markbook;
    }

    @Override
    public void createLab(CreateLabRequest request, StreamObserver<CreateLabResponse> response) {
        String name = Names.checked("name", request.getName());
        String teacher = Caller.current().id();
        String id = Ids.forRequest(teacher, "lab", Requests.id("request_id", request.getRequestId()));
        Lab lab = database.transact(sql -> {
            sql.lock("lab " + id);
            if (LabTable.find(sql, id).isEmpty()) {
                sql.update(
                        "insert into labs (id, teacher, name, join_code, session_id) values (?, ?, ?, ?, ?)",
                        id,
                        teacher,
                        name,
                        LabTable.freeJoinCode(sql),
                        Machines.add(sql, teacher, name, false));
                quotas.checkSessions(sql, teacher);
            }
            return LabTable.get(sql, id);
        });
        joinLimiter.seen(Envelope.current().address(), id);
        Requests.reply(response, CreateLabResponse.newBuilder().setLab(lab).build());
    }

    @Override
    public void listLabs(ListLabsRequest request, StreamObserver<ListLabsResponse> response) {
        Caller caller = Caller.current();
        Page page = new Page(request.getPageSize(), request.getPageToken());
        List<Lab> labs = database.call(
                sql -> LabTable.list(sql, caller.kind() == Caller.Kind.OPERATOR ? null : caller.id(), page));
        Requests.reply(
                response,
                ListLabsResponse.newBuilder()
                        .addAllLabs(labs)
                        .setNextPageToken(page.nextToken(labs, last -> Page.key(last.getCreateTime(), last.getId())))
                        .build());
    }

    @Override
    public void getLab(GetLabRequest request, StreamObserver<GetLabResponse> response) {
        Requests.reply(
                response,
                database.call(sql -> GetLabResponse.newBuilder()
                        .setLab(LabTable.get(sql, request.getLabId()))
                        .addAllStudents(StudentTable.list(sql, request.getLabId()))
                        .build()));
    }

    @Override
    public void watchLab(WatchLabRequest request, StreamObserver<WatchLabResponse> responses) {
        joinLimiter.seen(Envelope.current().address(), request.getLabId());
        watchers.add(request.getLabId(), responses, LabState::forTeacher);
    }

    @Override
    public void updateLab(UpdateLabRequest request, StreamObserver<UpdateLabResponse> response) {
        String id = request.getLabId();
        Lab lab = database.transact(sql -> {
            LabTable.change(sql, id);
            Lab old = LabTable.get(sql, id);
            sql.update(
                    "update labs set name = ?, joining_open = ?, join_code = ? where id = ?",
                    request.hasName() ? Names.checked("name", request.getName()) : old.getName(),
                    request.hasJoiningOpen() ? request.getJoiningOpen() : old.getJoiningOpen(),
                    request.getChangeJoinCode() ? LabTable.freeJoinCode(sql) : old.getJoinCode(),
                    id);
            return LabTable.get(sql, id);
        });
        Requests.reply(response, UpdateLabResponse.newBuilder().setLab(lab).build());
    }

    @Override
    public void pauseLab(PauseLabRequest request, StreamObserver<PauseLabResponse> response) {
        slow.answer(response, () -> {
            database.transaction(sql -> {
                LabTable.change(sql, request.getLabId());
                sql.update("update labs set paused = ? where id = ?", request.getPaused(), request.getLabId());
            });
            List<StudentFailure> failures = forEveryone(
                    request.getLabId(),
                    student -> Stream.concat(
                                    database.call(sql -> SessionTable.inUse(sql, student.getId())).stream(),
                                    Stream.of(student.getCurrentSessionId()))
                            .toList(),
                    (stub, session) -> request.getPaused()
                            ? stub.pauseSession(PauseSessionRequest.newBuilder()
                                    .setSessionId(session)
                                    .build())
                            : stub.resumeSession(ResumeSessionRequest.newBuilder()
                                    .setSessionId(session)
                                    .build()));
            return PauseLabResponse.newBuilder().addAllFailures(failures).build();
        });
    }

    @Override
    public void showScreen(ShowScreenRequest request, StreamObserver<ShowScreenResponse> response) {
        String id = request.getLabId();
        String session = request.getSessionId();
        database.transaction(sql -> {
            LabTable.change(sql, id);
            if (!session.isEmpty()
                    && SessionTable.find(sql, session)
                            .map(Session::getOwner)
                            .filter(owner -> Owners.group(owner).equals(id)
                                    || owner.equals(LabTable.get(sql, id).getTeacherId()))
                            .isEmpty()) {
                throw GrpcErrors.precondition("only a screen of this lab's teacher or students can be shown to it");
            }
            sql.update("update labs set shown_session_id = nullif(?, '') where id = ?", session, id);
            OpenStreams.checkAgain(sql, id);
        });
        Requests.reply(response, ShowScreenResponse.getDefaultInstance());
    }

    @Override
    public void handOutProgram(HandOutProgramRequest request, StreamObserver<HandOutProgramResponse> response) {
        String id = request.getLabId();
        String name = Names.checked("name", request.getName());
        String requestId = Requests.id("request_id", request.getRequestId());
        ProgramTable.Content program = Machines.basic("file", request.getFile());
        slow.answer(response, () -> {
            ProgramRevision handout = database.transact(sql -> {
                LabTable.change(sql, id);
                int revision = ProgramTable.save(sql, id, name, program, OptionalInt.empty(), requestId);
                quotas.checkStorage(sql, id);
                return ProgramTable.find(sql, id, name, revision).orElseThrow().revision();
            });
            HandOutProgramResponse.Builder answer =
                    HandOutProgramResponse.newBuilder().setHandout(handout);
            if (request.getLoad()) {
                LoadProgramRequest load = LoadProgramRequest.newBuilder()
                        .setRequestId(requestId)
                        .setProgram(ProgramSource.newBuilder()
                                .setStored(handout.getProgram())
                                .setRevision(handout.getRevision()))
                        .setReplacement(Replacement.newBuilder()
                                .setKind(ReplacementKind.REPLACEMENT_KIND_HANDOUT)
                                .setName(name))
                        .build();
                answer.addAllFailures(forEveryone(
                        id,
                        student -> List.of(machineForHandouts(student)),
                        (stub, session) -> stub.loadProgram(
                                load.toBuilder().setSessionId(session).build())));
            }
            return answer.build();
        });
    }

    /** The one that they are using, unless that is for the course, whose programs are not to be mixed with others. */
    private String machineForHandouts(Student student) {
        return database.call(sql -> SessionTable.find(sql, student.getCurrentSessionId()))
                        .filter(Session::getInCourse)
                        .isPresent()
                ? student.getSessionId()
                : student.getCurrentSessionId();
    }

    /** Makes a call for the chosen sessions of each student. */
    private List<StudentFailure> forEveryone(
            String labId,
            Function<Student, List<String>> sessions,
            BiFunction<SessionServiceFutureStub, String, Future<?>> call) {
        Map<String, StudentFailure.Builder> owners = new HashMap<>();
        for (Student student : database.call(sql -> StudentTable.list(sql, labId))) {
            StudentFailure.Builder failure =
                    StudentFailure.newBuilder().setStudentId(student.getId()).setName(student.getName());
            sessions.apply(student).forEach(session -> owners.put(session, failure));
        }
        return peers.forEachSession(List.copyOf(owners.keySet()), call).entrySet().stream()
                .map(failure -> requireNonNull(owners.get(failure.getKey()))
                        .setMessage(failure.getValue())
                        .build())
                .toList();
    }

    @Override
    public void reissuePersonalCode(
            ReissuePersonalCodeRequest request, StreamObserver<ReissuePersonalCodeResponse> response) {
        String id = request.getStudentId();
        String code = database.transact(sql -> {
            String fresh = StudentTable.replaceCode(sql, id);
            // Whoever had the old code may have made links with it.
            sql.strings("select id from shares where session_id = any(?)", (Object)
                            Columns.texts(SessionTable.ownedBy(sql, id)))
                    .forEach(share -> ShareService.revoke(sql, share));
            Tokens.withdrawAll(sql, id);
            ReturnTable.withdrawAll(sql, id);
            return fresh;
        });
        Requests.reply(
                response,
                ReissuePersonalCodeResponse.newBuilder().setPersonalCode(code).build());
    }

    @Override
    public void renameStudent(RenameStudentRequest request, StreamObserver<RenameStudentResponse> response) {
        String id = request.getStudentId();
        String name = Names.checked("name", request.getName());
        Student renamed = database.transact(sql -> {
            LabTable.changeMarks(sql, Owners.group(id));
            StudentTable.rename(sql, id, name);
            return StudentTable.get(sql, id);
        });
        Requests.reply(
                response, RenameStudentResponse.newBuilder().setStudent(renamed).build());
    }

    @Override
    public void mergeStudents(MergeStudentsRequest request, StreamObserver<MergeStudentsResponse> response) {
        Student merged =
                database.transact(sql -> StudentMerge.merge(sql, request.getStudentId(), request.getIntoStudentId()));
        Requests.reply(
                response, MergeStudentsResponse.newBuilder().setStudent(merged).build());
    }

    @Override
    public void answerReturn(AnswerReturnRequest request, StreamObserver<AnswerReturnResponse> response) {
        database.transaction(sql -> {
            LabTable.change(sql, request.getLabId());
            ReturnTable.answer(
                    sql, request.getLabId(), Requests.id("return_id", request.getReturnId()), request.getAllow());
        });
        Requests.reply(response, AnswerReturnResponse.getDefaultInstance());
    }

    @Override
    public void removeStudent(RemoveStudentRequest request, StreamObserver<RemoveStudentResponse> response) {
        slow.answer(response, () -> {
            new Removal(database).student(request.getStudentId());
            return RemoveStudentResponse.getDefaultInstance();
        });
    }

    @Override
    public void exportLab(ExportLabRequest request, StreamObserver<ExportLabResponse> responses) {
        OutputStream download = new Download<>(
                responses,
                piece -> ExportLabResponse.newBuilder().setData(piece).build());
        slow.stream(responses, () -> LabExport.write(database, peers, markbook, request.getLabId(), download));
    }

    @Override
    public void deleteLab(DeleteLabRequest request, StreamObserver<DeleteLabResponse> response) {
        slow.answer(response, () -> {
            new Removal(database).lab(request.getLabId());
            return DeleteLabResponse.getDefaultInstance();
        });
    }
}
