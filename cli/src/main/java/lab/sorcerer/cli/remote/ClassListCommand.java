package lab.sorcerer.cli.remote;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.UserFiles;
import lab.sorcerer.proto.v1.AddStudentsRequest;
import lab.sorcerer.proto.v1.ClassListEntry;
import lab.sorcerer.proto.v1.ClassListServiceGrpc;
import lab.sorcerer.proto.v1.CodeCard;
import lab.sorcerer.proto.v1.GetLabRequest;
import lab.sorcerer.proto.v1.IssuePersonalCodesRequest;
import lab.sorcerer.proto.v1.LabServiceGrpc;
import lab.sorcerer.proto.v1.ReadClassListRequest;
import lab.sorcerer.proto.v1.ReadClassListResponse;
import lab.sorcerer.proto.v1.Student;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Fill a lab from a class list, and give out personal codes.")
public final class ClassListCommand extends ClassroomCommand {
    /** One more than the server takes, so that it can refuse in its own words. */
    private static final int FILE_BYTES = (1 << 20) + 1;

    @Command(description = "Show who is in a list of names or a CSV file. It adds nobody.")
    void read(@Mixin ListOptions list) {
        List<ClassListEntry> entries = entries(list);
        table(
                token -> new Page<>(entries, ""),
                "%4s  %-14s  %s",
                List.of("ROW", "STATE", "NAME"),
                entry -> List.of(entry.getRow(), state(entry), entry.getName() + entry.getProblem()));
    }

    @Command(description = "Add those whom `read` calls new, and show their personal codes.")
    void add(
            @Mixin ListOptions list,
            @Option(names = "--skip", split = ",", paramLabel = "ROW", description = "Leave these rows out.") @Nullable
                    List<Integer> skipped,
            @Option(names = "--repeats", description = "Take a repeated row for another student.") boolean repeats) {
        AddStudentsRequest.Builder request =
                AddStudentsRequest.newBuilder().setRequestId(Remote.requestId()).setLabId(list.lab);
        for (ClassListEntry entry : entries(list)) {
            if (entry.getInLab() || (skipped != null && skipped.contains(entry.getRow()))) {
                continue;
            }
            String row = list.file + ": row " + entry.getRow();
            if (!entry.getProblem().isEmpty()) {
                throw Failure.badCall(row + ": " + entry.getProblem() + "; mend it, or add --skip " + entry.getRow());
            }
            if (entry.getRepeatsRow() > 0 && !repeats) {
                streams()
                        .complain(
                                row + " repeats row " + entry.getRepeatsRow() + ", and is left out; --repeats adds it");
            } else {
                request.addNames(entry.getName());
            }
        }
        issue(
                list.lab,
                call(stub -> stub.addStudents(request.build())).getStudentsList().stream()
                        .map(Student::getId)
                        .toList());
    }

    @Command(description = "Replace these students' personal codes, and show the new ones. Nobody is signed out.")
    void codes(
            @Parameters(index = "0", paramLabel = "LAB") String lab,
            @Parameters(
                            index = "1..*",
                            paramLabel = "STUDENT",
                            description = "By default, all who have never signed in.")
                    @Nullable
                    List<String> students) {
        issue(lab, students != null ? students : invited(lab));
    }

    private List<String> invited(String lab) {
        GetLabRequest request = GetLabRequest.newBuilder().setLabId(lab).build();
        return ask(remote -> remote.call(LabServiceGrpc::newBlockingStub, stub -> stub.getLab(request)))
                .getStudentsList()
                .stream()
                .filter(Student::getInvited)
                .map(Student::getId)
                .toList();
    }

    private void issue(String lab, List<String> students) {
        IssuePersonalCodesRequest request = IssuePersonalCodesRequest.newBuilder()
                .setRequestId(Remote.requestId())
                .setLabId(lab)
                .addAllStudentIds(students)
                .build();
        List<CodeCard> cards = call(stub -> stub.issuePersonalCodes(request)).getCardsList();
        table(
                token -> new Page<>(cards, ""),
                "%-14s  %s",
                List.of("PERSONAL CODE", "NAME"),
                card -> List.of(card.getPersonalCode(), card.getName()));
    }

    private List<ClassListEntry> entries(ListOptions list) {
        ReadClassListRequest request = ReadClassListRequest.newBuilder()
                .setLabId(list.lab)
                .setFile(UserFiles.read(list.file, in -> ByteString.copyFrom(in.readNBytes(FILE_BYTES))))
                .addAllNameColumns(list.columns)
                .setEncoding(list.encoding)
                .build();
        ReadClassListResponse understood = call(stub -> stub.readClassList(request));
        understood.getNotesList().forEach(note -> streams().complain(list.file + ": warning: " + note));
        return understood.getEntriesList();
    }

    private static String state(ClassListEntry entry) {
        if (!entry.getProblem().isEmpty()) {
            return "refused";
        }
        if (entry.getInLab()) {
            return "in the lab";
        }
        return entry.getRepeatsRow() > 0 ? "repeats " + entry.getRepeatsRow() : "new";
    }

    private <T> T call(Function<ClassListServiceGrpc.ClassListServiceBlockingStub, T> call) {
        return ask(remote -> remote.call(ClassListServiceGrpc::newBlockingStub, call));
    }

    @SuppressWarnings("NullAway.Init") // Picocli sets the fields.
    static final class ListOptions {
        @Parameters(index = "0", paramLabel = "LAB")
        String lab;

        @Parameters(index = "1", paramLabel = "FILE")
        Path file;

        @Option(
                names = "--columns",
                split = ",",
                paramLabel = "N",
                description = "The name's columns, from 1, first name first.")
        List<Integer> columns = new ArrayList<>();

        @Option(
                names = "--encoding",
                paramLabel = "NAME",
                description = "Of a file that is not Unicode. By default, windows-1252.")
        String encoding = "";
    }
}
