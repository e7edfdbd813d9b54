package lab.sorcerer.e2e;

import static lab.sorcerer.e2e.Launcher.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import lab.sorcerer.proto.v1.AttachRequest;
import lab.sorcerer.proto.v1.AttachStart;
import lab.sorcerer.proto.v1.DeviceServiceGrpc;
import lab.sorcerer.proto.v1.FileServiceGrpc;
import lab.sorcerer.proto.v1.Lab;
import lab.sorcerer.proto.v1.LabServiceGrpc;
import lab.sorcerer.proto.v1.Student;
import org.junit.jupiter.api.Test;

/** Clients that fall silent. They share one test, so that they wait out their half minute together. */
class VanishedClientsIT {
    private static final String ATTACH = DeviceServiceGrpc.getAttachMethod().getFullMethodName();

    private final Platform platform = Platform.shared();
    private final Person teacher = Person.operator(platform).newTeacher("Ms Door");
    private final Lab lab = teacher.newLab("Silence");

    @Test
    @LongRun
    void thoseWhoHaveGoneAreDroppedAndThoseWhoAreOnlyQuietStay() {
        Person.Pupil quietByGrpc = teacher.join(lab, "A");
        Person.Pupil quietByPage = teacher.join(lab, "B");
        Person.Pupil goneByPage = teacher.join(lab, "C");
        Person.Pupil visited = teacher.join(lab, "D");
        try (Person.Stream<?> quiet =
                        quietByGrpc.as().open(DeviceServiceGrpc.getAttachMethod(), "{'start':%s}", start(quietByGrpc));
                PageSocket quietPage = new PageSocket(platform.port());
                RawClient gonePage = RawClient.webSocket(platform.port());
                RawClient goneTeacher = RawClient.http2(platform.port())) {
            quietPage.send(attach(quietByPage));
            quiet.awaitStart();
            quietPage.outcome(1);
            gonePage.text(attach(goneByPage));
            goneTeacher.call(
                    ATTACH,
                    teacher.token(),
                    AttachRequest.newBuilder()
                            .setStart(AttachStart.newBuilder()
                                    .setSessionId(visited.session())
                                    .setWriter("w"))
                            .build());
            eventually().until(this::seen, List.of("present", "present", "present", "visited")::equals);

            try (Flood uploads = GreedyCaller.UNFINISHED_UPLOADS.start(visited.as())) {
                eventually()
                        .pollInterval(Duration.ofMillis(500))
                        .atMost(Duration.ofSeconds(100))
                        .untilAsserted(() -> {
                            assertThat(seen()).containsExactly("present", "present", "away", "away");
                            assertThat(uploads.outcomes()).hasSize(45).contains("CLIENT_TOO_SLOW");
                        });
            }
            assertThat(quiet.isOpen()).isTrue();
            assertThat(visited.as()
                            .open(FileServiceGrpc.getReadFileMethod(), "{'data':'%s'}", Person.file("10 END"))
                            .awaitEnd())
                    .isEqualTo(Status.Code.OK);
        }
    }

    private List<String> seen() {
        return teacher.call(LabServiceGrpc.getGetLabMethod(), "{'labId':'%s'}", lab.getId()).getStudentsList().stream()
                .map(VanishedClientsIT::describe)
                .toList();
    }

    private static String describe(Student student) {
        return student.getPresent() ? "present" : student.getVisitorsCount() > 0 ? "visited" : "away";
    }

    private static String start(Person.Pupil pupil) {
        return Person.json("{'sessionId':'%s','writer':'w'}", pupil.session());
    }

    private static String attach(Person.Pupil pupil) {
        return Person.json(
                "{'id':1,'method':'%s','token':'%s','message':{'start':%s}}",
                ATTACH, pupil.as().token(), start(pupil));
    }
}
