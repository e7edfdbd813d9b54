package lab.sorcerer.classroom;

import com.google.protobuf.ByteString;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.Optional;
import lab.sorcerer.classroom.marking.MarksCsv;
import lab.sorcerer.course.marking.Cases;
import lab.sorcerer.course.marking.Marker;
import lab.sorcerer.course.marking.MarkingException;
import lab.sorcerer.machine.Program;
import lab.sorcerer.proto.v1.Assignment;
import lab.sorcerer.proto.v1.AssignmentCase;
import lab.sorcerer.proto.v1.AssignmentServiceGrpc;
import lab.sorcerer.proto.v1.DeleteAssignmentRequest;
import lab.sorcerer.proto.v1.DeleteAssignmentResponse;
import lab.sorcerer.proto.v1.ExportMarksRequest;
import lab.sorcerer.proto.v1.ExportMarksResponse;
import lab.sorcerer.proto.v1.GetAssignmentRequest;
import lab.sorcerer.proto.v1.GetAssignmentResponse;
import lab.sorcerer.proto.v1.GetSubmissionRequest;
import lab.sorcerer.proto.v1.GetSubmissionResponse;
import lab.sorcerer.proto.v1.ListAssignmentsRequest;
import lab.sorcerer.proto.v1.ListAssignmentsResponse;
import lab.sorcerer.proto.v1.ListMarksRequest;
import lab.sorcerer.proto.v1.ListMarksResponse;
import lab.sorcerer.proto.v1.RecordCasesRequest;
import lab.sorcerer.proto.v1.RecordCasesResponse;
import lab.sorcerer.proto.v1.SaveAssignmentRequest;
import lab.sorcerer.proto.v1.SaveAssignmentResponse;
import lab.sorcerer.proto.v1.Submission;
import lab.sorcerer.proto.v1.SubmitAssignmentRequest;
import lab.sorcerer.proto.v1.SubmitAssignmentResponse;
import lab.sorcerer.storage.Database;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Ids;
import lab.sorcerer.support.Requests;
import lab.sorcerer.support.access.Caller;
import lab.sorcerer.support.access.Quotas;

/** Setting assignments, handing them in, and reading the marks. */
final class AssignmentService extends AssignmentServiceGrpc.AssignmentServiceImplBase {
    private static final int INSTRUCTIONS_LENGTH = 10_000;
    private static final int LISTING_LENGTH = 200_000;

    private final Database database;
    private final Quotas quotas;
    private final Peers peers;
    private final SlowCalls slow;
    private final Gradebook gradebook;

    AssignmentService(Database database, Quotas quotas, Peers peers, SlowCalls slow) {
        this.database = database;
        this.quotas = quotas;
        this.peers = peers;
        this.slow = slow;
        gradebook = new Gradebook(database, peers);
    }

    @Override
    public void saveAssignment(SaveAssignmentRequest request, StreamObserver<SaveAssignmentResponse> response) {
        Assignment.Builder given = request.getAssignment().toBuilder();
        given.setTitle(Names.checked("title", given.getTitle()));
        Requests.limit("instructions", given.getInstructions(), INSTRUCTIONS_LENGTH);
        if (!given.getStarter().isBlank()) {
            program("the starter program", given.getStarter());
        }
        if (!given.getModelAnswer().isBlank()) {
            program("the model answer", given.getModelAnswer());
        }
        check(given.getCasesList());
        if (Requests.id("id", given.getId()).isEmpty()) {
            String requestId = Requests.id("request_id", request.getRequestId());
            given.setId(Ids.forRequest(given.getLabId(), "assignment", requestId))
                    .clearRevision();
        } else if (given.getRevision() == 0) {
            throw GrpcErrors.invalid("to replace an assignment, give the revision that was read");
        }
        Assignment saved = database.transact(sql -> AssignmentTable.save(sql, given.build()));
        Requests.reply(
                response,
                SaveAssignmentResponse.newBuilder().setAssignment(saved).build());
    }

    private static Program program(String what, String listing) {
        Requests.limit(what, listing, LISTING_LENGTH);
        return Program.of(Machines.basic(what, ByteString.copyFromUtf8(listing)).crunched());
    }

    private static void check(List<AssignmentCase> cases) {
        try {
            Cases.check(cases);
        } catch (MarkingException e) {
            throw GrpcErrors.invalid(e.getMessage());
        }
        for (int index = 0; index < cases.size(); index++) {
            Requests.name("the name of case " + (index + 1), cases.get(index).getName());
        }
    }

    @Override
    public void listAssignments(ListAssignmentsRequest request, StreamObserver<ListAssignmentsResponse> response) {
        List<Assignment> assignments = database.call(sql -> AssignmentTable.list(sql, request.getLabId()));
        Requests.reply(
                response,
                ListAssignmentsResponse.newBuilder()
                        .addAllAssignments(assignments)
                        .build());
    }

    @Override
    public void getAssignment(GetAssignmentRequest request, StreamObserver<GetAssignmentResponse> response) {
        Assignment whole = assignment(request.getAssignmentId());
        Requests.reply(
                response,
                GetAssignmentResponse.newBuilder()
                        .setAssignment(Caller.current().teaches() ? whole : Cases.forStudent(whole))
                        .build());
    }

    @Override
    public void deleteAssignment(DeleteAssignmentRequest request, StreamObserver<DeleteAssignmentResponse> response) {
        Assignment assignment = assignment(request.getAssignmentId());
        database.transaction(sql -> {
            LabTable.changeAssignments(sql, assignment.getLabId());
            sql.update("delete from assignments where id = ?", assignment.getId());
            FeedbackTable.deleteColumn(sql, assignment.getLabId(), assignment.getId());
        });
        Requests.reply(response, DeleteAssignmentResponse.getDefaultInstance());
    }

    @Override
    public void recordCases(RecordCasesRequest request, StreamObserver<RecordCasesResponse> response) {
        if (request.getModelAnswer().isBlank()) {
            throw GrpcErrors.invalid("there is no model answer to record from");
        }
        Program model = program("the model answer", request.getModelAnswer());
        check(request.getCasesList());
        slow.answer(response, () -> {
            try {
                return RecordCasesResponse.newBuilder()
                        .addAllCases(new Marker(peers).record(model, request.getCasesList()))
                        .build();
            } catch (MarkingException e) {
                throw GrpcErrors.precondition(String.valueOf(e.getMessage()));
            }
        });
    }

    @Override
    public void submitAssignment(SubmitAssignmentRequest request, StreamObserver<SubmitAssignmentResponse> response) {
        Requests.id("request_id", request.getRequestId());
        String student = Caller.current().id();
        slow.answer(response, () -> {
            Assignment assignment = assignment(request.getAssignmentId());
            gradebook.submit(assignment, student, request);
            quotas.thinVersions(database, student);
            return SubmitAssignmentResponse.newBuilder()
                    .setSubmission(submission(assignment, student)
                            .orElseThrow(() -> GrpcErrors.noAssignment(assignment.getId())))
                    .build();
        });
    }

    @Override
    public void getSubmission(GetSubmissionRequest request, StreamObserver<GetSubmissionResponse> response) {
        String student = Caller.current().ownerOr(request.getStudentId());
        slow.answer(response, () -> {
            GetSubmissionResponse.Builder answer = GetSubmissionResponse.newBuilder();
            submission(assignment(request.getAssignmentId()), student).ifPresent(answer::setSubmission);
            return answer.build();
        });
    }

    /** As much of it as the caller may see. */
    private Optional<Submission> submission(Assignment assignment, String student) {
        return gradebook
                .submission(assignment, student)
                .map(whole -> Caller.current().teaches() ? whole : Cases.forStudent(whole));
    }

    @Override
    public void listMarks(ListMarksRequest request, StreamObserver<ListMarksResponse> response) {
        slow.answer(
                response,
                () -> ListMarksResponse.newBuilder()
                        .addAllMarks(gradebook.marks(assignment(request.getAssignmentId())))
                        .build());
    }

    @Override
    public void exportMarks(ExportMarksRequest request, StreamObserver<ExportMarksResponse> response) {
        slow.answer(response, () -> {
            Assignment assignment = assignment(request.getAssignmentId());
            return ExportMarksResponse.newBuilder()
                    .setCsv(MarksCsv.of(assignment, gradebook.marks(assignment)))
                    .build();
        });
    }

    private Assignment assignment(String id) {
        return database.call(sql -> AssignmentTable.get(sql, id));
    }
}
