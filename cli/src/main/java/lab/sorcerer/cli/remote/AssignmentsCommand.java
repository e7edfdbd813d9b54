package lab.sorcerer.cli.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.UserFiles;
import lab.sorcerer.machine.files.Listing;
import lab.sorcerer.proto.v1.Assignment;
import lab.sorcerer.proto.v1.AssignmentServiceGrpc;
import lab.sorcerer.proto.v1.DeleteAssignmentRequest;
import lab.sorcerer.proto.v1.ExportMarksRequest;
import lab.sorcerer.proto.v1.ExportMarksResponse;
import lab.sorcerer.proto.v1.GetAssignmentRequest;
import lab.sorcerer.proto.v1.ListAssignmentsRequest;
import lab.sorcerer.proto.v1.ListMarksRequest;
import lab.sorcerer.proto.v1.Mark;
import lab.sorcerer.proto.v1.RecordCasesRequest;
import lab.sorcerer.proto.v1.SaveAssignmentRequest;
import lab.sorcerer.proto.v1.Verdict;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Set assignments, and read their marks.")
public final class AssignmentsCommand extends ClassroomCommand {
    private static final int FILE_BYTES = 4 << 20;

    @Command(description = "Add an assignment to a lab from a JSON file, such as `get` writes.")
    void save(
            @Parameters(paramLabel = "LAB") String lab,
            @Parameters(paramLabel = "FILE") Path file,
            @Option(names = "--starter", paramLabel = "FILE", description = "The program to start from.") @Nullable
                    Path starter,
            @Option(
                            names = "--model",
                            paramLabel = "FILE",
                            description = "Record every case's expected output from this program.")
                    @Nullable
                    Path model,
            @Option(names = "--replace", paramLabel = "ASSIGNMENT", description = "Replace this one instead.") @Nullable
                    String replaced) {
        Assignment.Builder assignment = read(file).setLabId(lab).clearId();
        if (replaced != null) {
            assignment.setId(replaced).setRevision(fetch(replaced).getRevision());
        }
        if (starter != null) {
            assignment.setStarter(listing(starter));
        }
        if (model != null) {
            RecordCasesRequest cases = RecordCasesRequest.newBuilder()
                    .setModelAnswer(listing(model))
                    .addAllCases(assignment.getCasesList())
                    .build();
            assignment
                    .setModelAnswer(cases.getModelAnswer())
                    .clearCases()
                    .addAllCases(call(stub -> stub.recordCases(cases)).getCasesList());
        }
        SaveAssignmentRequest request = SaveAssignmentRequest.newBuilder()
                .setRequestId(Remote.requestId())
                .setAssignment(assignment)
                .build();
        Assignment saved = call(stub -> stub.saveAssignment(request)).getAssignment();
        show(saved, saved.getId());
    }

    @Command(description = "List a lab's assignments.")
    void list(@Parameters(paramLabel = "LAB") String lab) {
        List<Assignment> assignments = call(stub -> stub.listAssignments(
                        ListAssignmentsRequest.newBuilder().setLabId(lab).build()))
                .getAssignmentsList();
        table(
                token -> new Page<>(assignments, ""),
                "%-16s  %s",
                List.of("ASSIGNMENT", "TITLE"),
                assignment -> List.of(assignment.getId(), assignment.getTitle()));
    }

    @Command(description = "Write an assignment to standard output, as JSON.")
    void get(@Parameters(paramLabel = "ASSIGNMENT") String id) {
        options.json = true;
        show(fetch(id));
    }

    @Command(description = "Show the marks.")
    void marks(
            @Parameters(paramLabel = "ASSIGNMENT") String id,
            @Option(names = "--csv", paramLabel = "FILE", description = "Write them to this file instead.") @Nullable
                    Path csv) {
        if (csv != null) {
            ExportMarksResponse export = call(stub -> stub.exportMarks(
                    ExportMarksRequest.newBuilder().setAssignmentId(id).build()));
            UserFiles.write(csv, export.getCsv()::writeTo);
            return;
        }
        List<Mark> marks = call(stub -> stub.listMarks(
                        ListMarksRequest.newBuilder().setAssignmentId(id).build()))
                .getMarksList();
        table(
                token -> new Page<>(marks, ""),
                "%6s  %8s  %-12s  %s",
                List.of("PASSED", "ATTEMPTS", "CASES", "NAME"),
                mark -> List.of(
                        mark.getAttempts() == 0 ? "" : mark.getPassed(),
                        mark.getAttempts(),
                        mark.getVerdictsList().stream()
                                .map(verdict -> verdict == Verdict.VERDICT_PASSED ? "+" : "-")
                                .collect(Collectors.joining()),
                        mark.getName()));
    }

    @Command(description = "Delete an assignment with its marks.")
    void delete(
            @Parameters(paramLabel = "ASSIGNMENT") String id,
            @Option(names = "--yes", description = "Confirm it.") boolean yes) {
        confirm(yes, "the assignment and its marks");
        call(stub -> stub.deleteAssignment(
                DeleteAssignmentRequest.newBuilder().setAssignmentId(id).build()));
    }

    private static Assignment.Builder read(Path file) {
        byte[] bytes = UserFiles.read(file, in -> in.readNBytes(FILE_BYTES + 1));
        if (bytes.length > FILE_BYTES) {
            throw Failure.badCall(file + " is larger than " + (FILE_BYTES >> 20) + " MB");
        }
        try {
            Assignment.Builder assignment = Assignment.newBuilder();
            JsonFormat.parser().merge(new String(bytes, UTF_8), assignment);
            return assignment;
        } catch (InvalidProtocolBufferException e) {
            throw Failure.badCall(file + " is not an assignment in JSON: "
                    + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
        }
    }

    private String listing(Path file) {
        return Listing.write(UserFiles.program(file, streams()).program());
    }

    private Assignment fetch(String id) {
        return call(stub -> stub.getAssignment(
                        GetAssignmentRequest.newBuilder().setAssignmentId(id).build()))
                .getAssignment();
    }

    private <T> T call(Function<AssignmentServiceGrpc.AssignmentServiceBlockingStub, T> call) {
        return ask(remote -> remote.call(AssignmentServiceGrpc::newBlockingStub, call));
    }
}
