package lab.sorcerer.cli.remote;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.proto.v1.ExportMarkbookRequest;
import lab.sorcerer.proto.v1.ExportMarkbookResponse;
import lab.sorcerer.proto.v1.Feedback;
import lab.sorcerer.proto.v1.GetHandInRequest;
import lab.sorcerer.proto.v1.GetMarkbookRequest;
import lab.sorcerer.proto.v1.HandIn;
import lab.sorcerer.proto.v1.MarkbookCell;
import lab.sorcerer.proto.v1.MarkbookColumn;
import lab.sorcerer.proto.v1.MarkbookServiceGrpc;
import lab.sorcerer.proto.v1.SaveFeedbackRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Read a lab's markbook, and write your own marks and comments in it.")
public final class MarkbookCommand extends ClassroomCommand {
    @Command(description = "List the markbook's columns.")
    void columns(@Parameters(paramLabel = "LAB") String lab) {
        GetMarkbookRequest request =
                GetMarkbookRequest.newBuilder().setLabId(lab).build();
        List<MarkbookColumn> columns = call(stub -> stub.getMarkbook(request)).getColumnsList();
        table(
                token -> new Page<>(columns, ""),
                "%-32s  %6s  %s",
                List.of("COLUMN", "OUT OF", "TITLE"),
                column -> List.of(column.getId(), column.getOutOf(), column.getGroup() + ": " + column.getTitle()));
    }

    @Command(description = "Show a student's latest hand-in, with your mark and comment.")
    void inspect(@Parameters(paramLabel = "STUDENT") String student, @Parameters(paramLabel = "COLUMN") String column) {
        HandIn handIn = handIn(student, column);
        show(
                handIn,
                Stream.of(
                                describe(handIn.getCell()),
                                handIn.getProblemsList().stream().map(problem -> "Problem:    " + problem),
                                ("\n" + handIn.getText()).lines())
                        .flatMap(lines -> lines)
                        .toArray(String[]::new));
    }

    @Command(description = "Mark a student's latest hand-in. What is not given stays; an empty text removes it.")
    void mark(
            @Parameters(paramLabel = "STUDENT") String student,
            @Parameters(paramLabel = "COLUMN") String column,
            @Option(names = "--mark", paramLabel = "TEXT", description = "Such as 7/10 or B+.") @Nullable String mark,
            @Option(names = "--comment", paramLabel = "TEXT", description = "For the student to read.") @Nullable
                    String comment) {
        if (mark == null && comment == null) {
            throw Failure.badCall("give --mark, --comment or both");
        }
        Feedback old = handIn(student, column).getCell().getFeedback();
        SaveFeedbackRequest request = SaveFeedbackRequest.newBuilder()
                .setStudentId(student)
                .setFeedback(Feedback.newBuilder()
                        .setColumnId(column)
                        .setMark(requireNonNullElse(mark, old.getMark()))
                        .setComment(requireNonNullElse(comment, old.getComment())))
                .build();
        MarkbookCell cell = call(stub -> stub.saveFeedback(request)).getCell();
        show(cell, describe(cell).toArray(String[]::new));
    }

    @Command(description = "Write the markbook to a CSV file.")
    void export(@Parameters(paramLabel = "LAB") String lab, @Parameters(paramLabel = "FILE") Path file) {
        ExportMarkbookRequest request =
                ExportMarkbookRequest.newBuilder().setLabId(lab).build();
        download(
                file,
                channel -> MarkbookServiceGrpc.newBlockingStub(channel).exportMarkbook(request),
                ExportMarkbookResponse::getData);
    }

    private static Stream<String> describe(MarkbookCell cell) {
        Feedback feedback = cell.getFeedback();
        boolean earlier = cell.hasFeedback() && !feedback.getSubmitTime().equals(cell.getSubmitTime());
        return Stream.concat(
                Stream.of(
                        "Handed in:  " + time(cell.getSubmitTime()),
                        "Score:      " + cell.getScore(),
                        "Mark:       " + feedback.getMark() + (earlier ? " (on an earlier hand-in)" : "")),
                feedback.getComment().lines().map(line -> "Comment:    " + line));
    }

    private HandIn handIn(String student, String column) {
        GetHandInRequest request = GetHandInRequest.newBuilder()
                .setStudentId(student)
                .setColumnId(column)
                .build();
        return call(stub -> stub.getHandIn(request)).getHandIn();
    }

    private <T> T call(Function<MarkbookServiceGrpc.MarkbookServiceBlockingStub, T> call) {
        return ask(remote -> remote.call(MarkbookServiceGrpc::newBlockingStub, call));
    }
}
