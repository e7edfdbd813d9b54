package lab.sorcerer.classroom;

import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.Optional;
import lab.sorcerer.proto.v1.AskToReturnRequest;
import lab.sorcerer.proto.v1.AskToReturnResponse;
import lab.sorcerer.proto.v1.JoinLabRequest;
import lab.sorcerer.proto.v1.JoinLabResponse;
import lab.sorcerer.proto.v1.Lab;
import lab.sorcerer.proto.v1.RejoinLabRequest;
import lab.sorcerer.proto.v1.RejoinLabResponse;
import lab.sorcerer.proto.v1.SetHandRequest;
import lab.sorcerer.proto.v1.SetHandResponse;
import lab.sorcerer.proto.v1.SignOutRequest;
import lab.sorcerer.proto.v1.SignOutResponse;
import lab.sorcerer.proto.v1.Student;
import lab.sorcerer.proto.v1.StudentServiceGrpc;
import lab.sorcerer.proto.v1.WatchClassRequest;
import lab.sorcerer.proto.v1.WatchClassResponse;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.Sql;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Ids;
import lab.sorcerer.support.Requests;
import lab.sorcerer.support.access.Caller;
import lab.sorcerer.support.access.Envelope;
import lab.sorcerer.support.access.Owners;
import lab.sorcerer.support.access.Tokens;

/** Joining a lab, coming back to it, and taking part. */
final class StudentService extends StudentServiceGrpc.StudentServiceImplBase {
    private final Database database;
    private final JoinRateLimiter joinLimiter;
    private final LabWatchers watchers;

    StudentService(Database database, JoinRateLimiter joinLimiter, LabWatchers watchers) {
        this.database = database;
        this.joinLimiter = joinLimiter;
        this.watchers = watchers;
    }

    @Override
    public void joinLab(JoinLabRequest request, StreamObserver<JoinLabResponse> response) {
        String name = Names.checked("name", request.getName());
        String requestId = Codes.secretRequestId(request.getRequestId());
        Lab lab = labWith(request.getJoinCode());
        String id = Owners.student(lab.getId(), Ids.forRequest(lab.getId(), "join " + name, requestId));
        Requests.reply(response, LabTable.changeMarksInTurn(database, lab.getId(), sql -> {
            if (sql.exists("select from students where id = ? and joined_at > now() - interval '10 minutes'", id)) {
                return welcome(sql, lab, id, StudentTable.replaceCode(sql, id));
            }
            Optional<Student> namesake =
                    request.getAskIfNameTaken() ? StudentTable.named(sql, lab.getId(), name) : Optional.empty();
            return namesake.map(other -> JoinLabResponse.newBuilder()
                            .setTakenName(other.getName())
                            .build())
                    .orElseGet(() -> welcome(sql, lab, id, admit(sql, id, name)));
        }));
    }

    @Override
    public void askToReturn(AskToReturnRequest request, StreamObserver<AskToReturnResponse> response) {
        String name = Names.checked("name", request.getName());
        String requestId = Codes.secretRequestId(request.getRequestId());
        if (requestId.isEmpty()) {
            throw GrpcErrors.invalid("request_id is needed");
        }
        Lab lab = labWith(request.getJoinCode());
        String id = Ids.forRequest(lab.getId(), "return", requestId);
        ReturnTable.Asking asking = database.call(sql -> ReturnTable.find(sql, id))
                .orElseGet(() -> LabTable.changeMarksInTurn(database, lab.getId(), sql -> {
                    Student student = StudentTable.named(sql, lab.getId(), name)
                            .orElseThrow(() -> GrpcErrors.notFound("nobody in this lab is called " + name));
                    return ReturnTable.find(sql, id)
                            .orElseGet(() -> ReturnTable.add(sql, id, lab.getId(), student.getId()));
                }));
        AskToReturnResponse.Builder answer = AskToReturnResponse.newBuilder().setCheckNumber(asking.checkNumber());
        if (asking.allowed()) {
            answer.setJoined(database.<JoinLabResponse>transact(sql -> {
                String code = StudentTable.replaceCode(sql, asking.studentId());
                // The student's row is locked now, so a new code that has withdrawn the teacher's word is seen.
                ReturnTable.find(sql, id);
                return welcome(sql, lab, asking.studentId(), code);
            }));
        }
        Requests.reply(response, answer.build());
    }

    private Lab labWith(String joinCode) {
        String code = Codes.tidy("join_code", joinCode);
        return joinLimiter.judge(
                Envelope.current().address(),
                database.call(sql -> LabTable.withJoinCode(sql, code)),
                Lab::getId,
                "no lab has that join code; check it with your teacher");
    }

    private static JoinLabResponse welcome(Sql sql, Lab lab, String id, String personalCode) {
        return JoinLabResponse.newBuilder()
                .setStudent(StudentTable.arrive(sql, id))
                .setLabName(lab.getName())
                .setToken(Tokens.issue(sql, id, Caller.Kind.STUDENT))
                .setPersonalCode(personalCode)
                .build();
    }

    /** Gives the new student's personal code. */
    private static String admit(Sql sql, String id, String wantedName) {
        Lab lab = LabTable.get(sql, Owners.group(id));
        if (!lab.getJoiningOpen()) {
            throw GrpcErrors.precondition("joining is closed for this lab; ask your teacher to open it");
        }
        if (StudentTable.find(sql, id).isPresent()) {
            throw GrpcErrors.precondition("that request has joined already; come back with the personal code");
        }
        List<String> others = sql.strings("select name from students where lab_id = ?", lab.getId());
        return StudentTable.add(sql, lab, id, Names.apart(wantedName, others));
    }

    @Override
    public void rejoinLab(RejoinLabRequest request, StreamObserver<RejoinLabResponse> response) {
        String code = Codes.tidy("personal_code", request.getPersonalCode());
        String wrong = "that personal code is not right; if it is lost, your teacher can give you a new one";
        Student student = joinLimiter.judge(
                Envelope.current().address(),
                database.call(sql -> StudentTable.withCode(sql, code)),
                found -> Owners.group(found.getId()),
                wrong);
        Requests.reply(response, database.transact(sql -> {
            // The lock keeps a code that is being replaced from earning one more token.
            if (!sql.exists("select from students where code_hash = ? for no key update", (Object) Tokens.hash(code))) {
                throw GrpcErrors.notFound(wrong);
            }
            return RejoinLabResponse.newBuilder()
                    .setStudent(StudentTable.arrive(sql, student.getId()))
                    .setLabName(LabTable.get(sql, Owners.group(student.getId())).getName())
                    .setToken(Tokens.issue(sql, student.getId(), Caller.Kind.STUDENT))
                    .build();
        }));
    }

    @Override
    public void signOut(SignOutRequest request, StreamObserver<SignOutResponse> response) {
        database.transaction(sql -> Tokens.withdraw(sql, Envelope.current()));
        Requests.reply(response, SignOutResponse.getDefaultInstance());
    }

    @Override
    public void watchClass(WatchClassRequest request, StreamObserver<WatchClassResponse> responses) {
        String id = Caller.current().id();
        joinLimiter.seen(Envelope.current().address(), Owners.group(id));
        watchers.add(Owners.group(id), responses, state -> state.forStudent(id));
    }

    @Override
    public void setHand(SetHandRequest request, StreamObserver<SetHandResponse> response) {
        String id = Caller.current().ownerOr(request.getStudentId());
        database.transaction(sql -> {
            LabTable.change(sql, Owners.group(id));
            sql.update(
                    "update students set hand_raised_at = case when ? then now() end" + " where id = ?",
                    request.getRaised(),
                    id);
        });
        Requests.reply(response, SetHandResponse.getDefaultInstance());
    }
}
