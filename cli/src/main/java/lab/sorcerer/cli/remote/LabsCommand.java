package lab.sorcerer.cli.remote;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import lab.sorcerer.proto.v1.CreateLabRequest;
import lab.sorcerer.proto.v1.DeleteLabRequest;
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
import lab.sorcerer.proto.v1.MergeStudentsRequest;
import lab.sorcerer.proto.v1.PauseLabRequest;
import lab.sorcerer.proto.v1.ReissuePersonalCodeRequest;
import lab.sorcerer.proto.v1.ReissuePersonalCodeResponse;
import lab.sorcerer.proto.v1.RemoveStudentRequest;
import lab.sorcerer.proto.v1.RenameStudentRequest;
import lab.sorcerer.proto.v1.Student;
import lab.sorcerer.proto.v1.UpdateLabRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Run labs, as a teacher.")
public final class LabsCommand extends ClassroomCommand {
    @Command(description = "Make a lab, and show its join code and link.")
    void create(@Parameters(paramLabel = "NAME") String name) {
        CreateLabRequest request = CreateLabRequest.newBuilder()
                .setRequestId(Remote.requestId())
                .setName(name)
                .build();
        describe(call(stub -> stub.createLab(request)).getLab());
    }

    @Command(description = "List the labs.")
    void list() {
        table(
                token -> {
                    ListLabsResponse page = call(stub -> stub.listLabs(
                            ListLabsRequest.newBuilder().setPageToken(token).build()));
                    return new Page<>(page.getLabsList(), page.getNextPageToken());
                },
                "%-16s  %-9s  %8s  %s",
                List.of("LAB", "JOIN CODE", "STUDENTS", "NAME"),
                lab -> List.of(
                        lab.getId(),
                        lab.getJoiningOpen() ? lab.getJoinCode() : "closed",
                        lab.getStudentCount(),
                        lab.getName()));
    }

    @Command(description = "Show a lab, with its join code and link.")
    void inspect(@Parameters(paramLabel = "LAB") String id) {
        describe(get(id).getLab());
    }

    @Command(description = "List a lab's students.")
    void students(@Parameters(paramLabel = "LAB") String id) {
        List<Student> students = get(id).getStudentsList();
        table(
                token -> new Page<>(students, ""),
                "%-33s  %-16s  %-7s  %s",
                List.of("STUDENT", "SESSION", "STATE", "NAME"),
                student -> List.of(
                        student.getId(),
                        student.getSessionId(),
                        student.hasHandRaiseTime() ? "hand up" : student.getPresent() ? "here" : "away",
                        student.getName()));
    }

    @Command(description = "Let students join.")
    void open(@Parameters(paramLabel = "LAB") String id) {
        update(id, UpdateLabRequest.newBuilder().setJoiningOpen(true));
    }

    @Command(description = "Let nobody else join.")
    void close(@Parameters(paramLabel = "LAB") String id) {
        update(id, UpdateLabRequest.newBuilder().setJoiningOpen(false));
    }

    @Command(name = "new-code", description = "Change the join code.")
    void newCode(@Parameters(paramLabel = "LAB") String id) {
        update(id, UpdateLabRequest.newBuilder().setChangeJoinCode(true));
    }

    @Command(description = "Give a lab another name.")
    void rename(@Parameters(paramLabel = "LAB") String id, @Parameters(paramLabel = "NAME") String name) {
        update(id, UpdateLabRequest.newBuilder().setName(name));
    }

    @Command(description = "Pause every student's machine.")
    void pause(@Parameters(paramLabel = "LAB") String id) {
        setPaused(id, true);
    }

    @Command(description = "Resume every student's machine.")
    void resume(@Parameters(paramLabel = "LAB") String id) {
        setPaused(id, false);
    }

    @Command(name = "hand-out", description = "Load a program into every student's machine, keeping what they had.")
    void handOut(
            @Parameters(paramLabel = "LAB") String id,
            @Parameters(paramLabel = "FILE") Path file,
            @Option(names = "--name", paramLabel = "NAME", description = "By default, the file's.") @Nullable
                    String name,
            @Option(names = "--offer", description = "Only list it, for students to load when they like.")
                    boolean offer) {
        HandOutProgramRequest request = HandOutProgramRequest.newBuilder()
                .setRequestId(Remote.requestId())
                .setLabId(id)
                .setName(requireNonNullElse(
                        name, String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "")))
                .setFile(upload(file))
                .setLoad(!offer)
                .build();
        HandOutProgramResponse done = call(stub -> stub.handOutProgram(request));
        show(done, "Handed out " + done.getHandout().getProgram().getName());
        report(done.getFailuresList());
    }

    @Command(description = "Give a student a new personal code, and sign them out everywhere.")
    void reissue(@Parameters(paramLabel = "STUDENT") String id) {
        ReissuePersonalCodeResponse fresh = call(stub -> stub.reissuePersonalCode(
                ReissuePersonalCodeRequest.newBuilder().setStudentId(id).build()));
        show(fresh, fresh.getPersonalCode());
    }

    @Command(name = "rename-student", description = "Give a student another name.")
    void renameStudent(@Parameters(paramLabel = "STUDENT") String id, @Parameters(paramLabel = "NAME") String name) {
        RenameStudentRequest request =
                RenameStudentRequest.newBuilder().setStudentId(id).setName(name).build();
        Student student = call(stub -> stub.renameStudent(request)).getStudent();
        show(student, student.getName());
    }

    @Command(description = "Make two students into one, who keeps the work of both, and the name of the second.")
    void merge(@Parameters(paramLabel = "STUDENT") String id, @Parameters(paramLabel = "INTO") String into) {
        MergeStudentsRequest request = MergeStudentsRequest.newBuilder()
                .setStudentId(id)
                .setIntoStudentId(into)
                .build();
        Student student = call(stub -> stub.mergeStudents(request)).getStudent();
        show(student, student.getName());
    }

    @Command(description = "Delete a student with all their work.")
    void remove(
            @Parameters(paramLabel = "STUDENT") String id,
            @Option(names = "--yes", description = "Confirm it.") boolean yes) {
        confirm(yes, "the student's machine, programs, tapes, transcripts and marks");
        call(stub -> stub.removeStudent(
                RemoveStudentRequest.newBuilder().setStudentId(id).build()));
    }

    @Command(description = "Write all that a lab holds to a ZIP file.")
    void export(@Parameters(paramLabel = "LAB") String id, @Parameters(paramLabel = "FILE") Path file) {
        ExportLabRequest request = ExportLabRequest.newBuilder().setLabId(id).build();
        download(
                file,
                channel -> LabServiceGrpc.newBlockingStub(channel).exportLab(request),
                ExportLabResponse::getData);
    }

    @Command(description = "Delete a lab with its students and all their work.")
    void delete(
            @Parameters(paramLabel = "LAB") String id,
            @Option(names = "--yes", description = "Confirm it.") boolean yes) {
        confirm(yes, "the lab and all its students' work");
        call(stub -> stub.deleteLab(DeleteLabRequest.newBuilder().setLabId(id).build()));
    }

    private void setPaused(String id, boolean paused) {
        report(call(stub -> stub.pauseLab(PauseLabRequest.newBuilder()
                        .setLabId(id)
                        .setPaused(paused)
                        .build()))
                .getFailuresList());
    }

    private void update(String id, UpdateLabRequest.Builder change) {
        describe(call(stub -> stub.updateLab(change.setLabId(id).build())).getLab());
    }

    private GetLabResponse get(String id) {
        return call(stub -> stub.getLab(GetLabRequest.newBuilder().setLabId(id).build()));
    }

    private void describe(Lab lab) {
        show(
                lab,
                "Lab:        " + lab.getId(),
                "Name:       " + lab.getName(),
                "Students:   " + lab.getStudentCount() + (lab.getPaused() ? ", paused" : ""),
                "Join code:  " + lab.getJoinCode() + (lab.getJoiningOpen() ? "" : " (joining is closed)"),
                "Join link:  " + link("/join#" + lab.getJoinCode()));
    }

    private <T> T call(Function<LabServiceGrpc.LabServiceBlockingStub, T> call) {
        return ask(remote -> remote.call(LabServiceGrpc::newBlockingStub, call));
    }
}
