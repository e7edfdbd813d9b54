package lab.sorcerer.cli.remote;

import java.util.List;
import lab.sorcerer.proto.v1.CreateTeacherRequest;
import lab.sorcerer.proto.v1.CreateTeacherResponse;
import lab.sorcerer.proto.v1.DeleteTeacherRequest;
import lab.sorcerer.proto.v1.ListTeachersRequest;
import lab.sorcerer.proto.v1.ListTeachersResponse;
import lab.sorcerer.proto.v1.ReissueTeacherTokenRequest;
import lab.sorcerer.proto.v1.ReissueTeacherTokenResponse;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Make teachers, as the operator.")
public final class TeachersCommand extends ClassroomCommand {
    @Command(description = "Make a teacher, and show the link that signs them in.")
    void create(@Parameters(paramLabel = "NAME") String name) {
        CreateTeacherRequest request = CreateTeacherRequest.newBuilder()
                .setRequestId(Remote.requestId())
                .setName(name)
                .build();
        CreateTeacherResponse made = accounts(stub -> stub.createTeacher(request));
        show(made, "Teacher:  " + made.getTeacher().getId(), "Token:    " + made.getToken(), signIn(made.getToken()));
    }

    @Command(description = "List the teachers.")
    void list() {
        table(
                token -> {
                    ListTeachersResponse page = accounts(stub -> stub.listTeachers(
                            ListTeachersRequest.newBuilder().setPageToken(token).build()));
                    return new Page<>(page.getTeachersList(), page.getNextPageToken());
                },
                "%-16s  %4s  %s",
                List.of("TEACHER", "LABS", "NAME"),
                teacher -> List.of(teacher.getId(), teacher.getLabs(), teacher.getName()));
    }

    @Command(description = "Give a teacher a new token. The old one stops working.")
    void reissue(@Parameters(paramLabel = "TEACHER") String id) {
        ReissueTeacherTokenResponse fresh = accounts(stub -> stub.reissueTeacherToken(
                ReissueTeacherTokenRequest.newBuilder().setTeacherId(id).build()));
        show(fresh, "Token:    " + fresh.getToken(), signIn(fresh.getToken()));
    }

    @Command(description = "Delete a teacher who has no labs.")
    void delete(
            @Parameters(paramLabel = "TEACHER") String id,
            @Option(names = "--yes", description = "Confirm it.") boolean yes) {
        confirm(yes, "the teacher's sessions, programs and tapes");
        accounts(stub -> stub.deleteTeacher(
                DeleteTeacherRequest.newBuilder().setTeacherId(id).build()));
    }

    private String signIn(String token) {
        return "Sign in:  " + link("/teach#token=" + token);
    }
}
