package lab.sorcerer.classroom;

import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Timestamps;
import io.grpc.stub.StreamObserver;
import java.io.OutputStream;
import lab.sorcerer.proto.v1.ExportMarkbookRequest;
import lab.sorcerer.proto.v1.ExportMarkbookResponse;
import lab.sorcerer.proto.v1.Feedback;
import lab.sorcerer.proto.v1.GetHandInRequest;
import lab.sorcerer.proto.v1.GetHandInResponse;
import lab.sorcerer.proto.v1.GetMarkbookRequest;
import lab.sorcerer.proto.v1.GetMarkbookResponse;
import lab.sorcerer.proto.v1.ListFeedbackRequest;
import lab.sorcerer.proto.v1.ListFeedbackResponse;
import lab.sorcerer.proto.v1.MarkbookServiceGrpc;
import lab.sorcerer.proto.v1.SaveFeedbackRequest;
import lab.sorcerer.proto.v1.SaveFeedbackResponse;
import lab.sorcerer.storage.Database;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Requests;
import lab.sorcerer.support.access.Caller;

/** Reading the markbook, and writing the teacher's own marks and comments in it. */
final class MarkbookService extends MarkbookServiceGrpc.MarkbookServiceImplBase {
    private static final int MARK_LENGTH = 12;
    private static final int COMMENT_LENGTH = 2_000;

    private final Database database;
    private final SlowCalls slow;
    private final Markbook markbook;

    MarkbookService(Database database, SlowCalls slow, Markbook markbook) {
        this.database = database;
        this.slow = slow;
        this.markbook = markbook;
    }

    @Override
    public void getMarkbook(GetMarkbookRequest request, StreamObserver<GetMarkbookResponse> response) {
        slow.answer(response, () -> markbook.table(request.getLabId()));
    }

    @Override
    public void getHandIn(GetHandInRequest request, StreamObserver<GetHandInResponse> response) {
        String column = Requests.id("column_id", request.getColumnId());
        slow.answer(
                response,
                () -> GetHandInResponse.newBuilder()
                        .setHandIn(markbook.handIn(request.getStudentId(), column))
                        .build());
    }

    @Override
    public void saveFeedback(SaveFeedbackRequest request, StreamObserver<SaveFeedbackResponse> response) {
        String student = request.getStudentId();
        Feedback.Builder feedback = checked(request.getFeedback());
        slow.answer(response, () -> {
            Timestamp latest =
                    markbook.handIn(student, feedback.getColumnId()).getCell().getSubmitTime();
            if (!feedback.hasSubmitTime()) {
                feedback.setSubmitTime(latest);
            }
            database.transaction(sql -> FeedbackTable.save(sql, student, feedback.build()));
            return SaveFeedbackResponse.newBuilder()
                    .setCell(markbook.handIn(student, feedback.getColumnId()).getCell())
                    .build();
        });
    }

    private static Feedback.Builder checked(Feedback given) {
        String mark = given.getMark().strip();
        String comment = given.getComment().replaceAll("\r\n?", "\n").strip();
        Requests.limit("the mark", mark, MARK_LENGTH);
        Requests.limit("the comment", comment, COMMENT_LENGTH);
        if (comment.chars().anyMatch(each -> Character.isISOControl(each) && each != '\n' && each != '\t')) {
            throw GrpcErrors.invalid("the comment holds a control character");
        }
        if (!Timestamps.isValid(given.getSubmitTime())) {
            throw GrpcErrors.invalid("submit_time is not a time");
        }
        return given.toBuilder()
                .setColumnId(Requests.id("column_id", given.getColumnId()))
                .setMark(Requests.name("the mark", mark))
                .setComment(comment);
    }

    @Override
    public void listFeedback(ListFeedbackRequest request, StreamObserver<ListFeedbackResponse> response) {
        String student = Caller.current().ownerOr(request.getStudentId());
        Requests.reply(
                response,
                ListFeedbackResponse.newBuilder()
                        .addAllFeedback(database.call(sql -> FeedbackTable.list(sql, student)))
                        .build());
    }

    @Override
    public void exportMarkbook(ExportMarkbookRequest request, StreamObserver<ExportMarkbookResponse> responses) {
        OutputStream download = new Download<>(
                responses,
                piece -> ExportMarkbookResponse.newBuilder().setData(piece).build());
        slow.stream(responses, () -> markbook.writeCsv(request.getLabId(), download));
    }
}
