package lab.sorcerer.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lab.sorcerer.proto.v1.AccountServiceGrpc;
import lab.sorcerer.proto.v1.ClassListEntry;
import lab.sorcerer.proto.v1.ClassListServiceGrpc;
import lab.sorcerer.proto.v1.Lab;
import lab.sorcerer.proto.v1.LabServiceGrpc;
import lab.sorcerer.proto.v1.RejoinLabResponse;
import lab.sorcerer.proto.v1.Student;
import lab.sorcerer.proto.v1.StudentServiceGrpc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Students who come from a class list, and their codes. */
class ClassListIT {
    private final Person teacher = Person.operator(Platform.shared()).newTeacher("Ms Ada");
    private final Lab lab = teacher.newLab("Year 8");

    @Test
    void importingAgainAddsNobodyTwiceEvenAfterARename() {
        teacher.join(lab, "kim");
        List<Student> added = add("first", "'Kim','Sam','Sam (2)','SAM'");
        assertThat(added).map(Student::getName).containsExactly("Sam", "Sam (2)");
        assertThat(add("first", "'Kim','Sam','Sam (2)','SAM'")).isEqualTo(added);
        teacher.call(
                LabServiceGrpc.getRenameStudentMethod(),
                "{'studentId':'%s','name':'Sam B'}",
                added.get(1).getId());

        assertThat(teacher.call(
                                ClassListServiceGrpc.getReadClassListMethod(),
                                "{'labId':'%s','file':'%s'}",
                                lab.getId(),
                                Person.file("Kim\nSam\nSam\nLee\n"))
                        .getEntriesList())
                .map(ClassListEntry::getInLab)
                .containsExactly(true, true, true, false);
        assertThat(add("second", "'Kim','Sam','Sam (2)','Lee'"))
                .map(Student::getName)
                .containsExactly("Lee");
    }

    @Test
    void aListThatDoesNotFitAddsNobody() {
        teacher.join(lab, "Kim");
        String names =
                IntStream.range(0, 200).mapToObj(number -> "'S" + number + "'").collect(Collectors.joining(","));

        assertThatThrownBy(() -> add("", names)).hasMessageContaining("this one has 1, and no room for 200 more");
        assertThat(students()).hasSize(1);
    }

    @Test
    void aNewCardReplacesTheOldAndSignsNobodyOut() {
        String sam = add("", "'Sam'").get(0).getId();
        String lost = card(sam, "the-first-secret-id");
        assertThat(card(sam, "the-first-secret-id")).isEqualTo(lost);
        assertThat(students()).map(Student::getInvited).containsExactly(true);
        Person signedIn = teacher.with(signIn(lost).getToken());
        assertThat(students()).map(Student::getInvited).containsExactly(false);

        assertThat(signIn(card(sam, "the-second-secret-id")).getStudent().getId())
                .isEqualTo(sam);
        assertThatThrownBy(() -> signIn(lost)).hasMessageContaining("not right");
        assertThat(signedIn.call(AccountServiceGrpc.getGetAccountMethod(), "{}").getId())
                .isEqualTo(sam);
        assertThatThrownBy(() -> card(sam, "short")).hasMessageContaining("at least 16");
    }

    @Test
    void aChildWhoJoinedBeforeTheListKeepsTheirCodeAndMachineWhenMerged() {
        Person.Pupil early = teacher.join(lab, "sammy");
        String listed = add("", "'Sam Roy'").get(0).getId();

        teacher.call(
                LabServiceGrpc.getMergeStudentsMethod(), "{'studentId':'%s','intoStudentId':'%s'}", early.id(), listed);

        Student merged = signIn(early.personalCode()).getStudent();
        assertThat(merged.getName()).isEqualTo("Sam Roy");
        assertThat(merged.getCurrentSessionId()).isEqualTo(early.session());
    }

    @Test
    void theCommandRefusesABadRowUntilItIsSkipped(@TempDir Path folder) throws IOException {
        String file = Files.writeString(folder.resolve("8b.csv"), "Name,Class\nZoë,8B\n,8B\nZoë,8B\n")
                .toString();

        Platform.shared().cli("class-list", "add", lab.getId(), file).isRefusal("row 3: there is no name");
        assertThat(students()).isEmpty();
        Launcher.Result added = Platform.shared().cli("class-list", "add", lab.getId(), file, "--skip", "3");

        assertThat(added.err()).contains("row 4 repeats row 2");
        assertThat(signIn(added.out().lines().toList().get(1).substring(0, 14))
                        .getStudent()
                        .getName())
                .isEqualTo("Zoë");
        assertThat(students()).hasSize(1);
    }

    private List<Student> add(String requestId, String names) {
        String request = "{'requestId':'%s','labId':'%s','names':[" + names + "]}";
        return teacher.call(ClassListServiceGrpc.getAddStudentsMethod(), request, requestId, lab.getId())
                .getStudentsList();
    }

    private String card(String student, String requestId) {
        String request = "{'requestId':'%s','labId':'%s','studentIds':['%s']}";
        return teacher.call(
                        ClassListServiceGrpc.getIssuePersonalCodesMethod(), request, requestId, lab.getId(), student)
                .getCards(0)
                .getPersonalCode();
    }

    private RejoinLabResponse signIn(String code) {
        return teacher.with("").call(StudentServiceGrpc.getRejoinLabMethod(), "{'personalCode':'%s'}", code);
    }

    private List<Student> students() {
        return teacher.call(LabServiceGrpc.getGetLabMethod(), "{'labId':'%s'}", lab.getId())
                .getStudentsList();
    }
}
