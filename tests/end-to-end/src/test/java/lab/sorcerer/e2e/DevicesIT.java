package lab.sorcerer.e2e;

import static lab.sorcerer.e2e.Launcher.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lab.sorcerer.cli.remote.Remote;
import lab.sorcerer.proto.v1.Activity;
import lab.sorcerer.proto.v1.AttachStart;
import lab.sorcerer.proto.v1.CreateTapeRequest;
import lab.sorcerer.proto.v1.DeleteTapeRequest;
import lab.sorcerer.proto.v1.DeviceServiceGrpc;
import lab.sorcerer.proto.v1.DrivePort;
import lab.sorcerer.proto.v1.EjectTapeRequest;
import lab.sorcerer.proto.v1.ForkSessionRequest;
import lab.sorcerer.proto.v1.Frame;
import lab.sorcerer.proto.v1.GetDeckRequest;
import lab.sorcerer.proto.v1.GetTapeRequest;
import lab.sorcerer.proto.v1.Input;
import lab.sorcerer.proto.v1.InsertTapeRequest;
import lab.sorcerer.proto.v1.InspectMachineRequest;
import lab.sorcerer.proto.v1.InspectMachineResponse;
import lab.sorcerer.proto.v1.MoveSessionRequest;
import lab.sorcerer.proto.v1.TapeFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The screen, the ports and the decks, through gRPC. */
class DevicesIT {
    private final Platform platform = Platform.shared();
    private final Remote remote = platform.remote();

    @Test
    void viewersGetOneWholeFrameAndThenOnlyChangesEvenAcrossAMove() {
        try (TestSession session = TestSession.create(remote, "10 FOR I=1 TO 60:PRINT I*I:NEXT:A$=\"X\":STOP", 1);
                Viewer live = new Viewer(remote, start(session)).served();
                Viewer thumbnail = new Viewer(remote, start(session).setFramesPerSecond(1)).served()) {
            session.type("RUN\r").awaitSaved(status -> status.getStatements() > 1);
            move(session);
            session.awaitRest();

            InspectMachineResponse end = inspect(session);
            String cells = end.getFrame().getCells(0).getData().toStringUtf8();
            assertThat(end.getScreenText()).contains(" 3600\nBREAK IN 10");
            assertThat(end.getVariablesList())
                    .extracting(one -> one.getName() + "=" + one.getValue())
                    .containsExactly("I=61", "A$=\"X\"");
            for (Viewer viewer : List.of(live, thumbnail)) {
                eventually().until(viewer::cells, cells::equals);
                assertThat(viewer.frames())
                        .filteredOn(Frame::getFull)
                        .containsExactly(viewer.frames().get(0));
                assertThat(viewer.frames())
                        .filteredOn(frame -> frame.getGlyphsCount() > 0)
                        .hasSize(1);
            }
        }
    }

    @Test
    void aDeviceSeesEveryOutAcrossAMoveAndWakesAWait() {
        try (TestSession session = TestSession.create(
                        remote, "10 FOR I=0 TO 255:OUT 7,I:OUT 8,1:NEXT:WAIT 9,1,1:PRINT INP(9):LPRINT \"DONE\"", 1);
                Viewer device =
                        new Viewer(remote, start(session).setOmitFrames(true).addPorts(7)).served()) {
            session.type("RUN\r");
            eventually().until(() -> !device.outs().isEmpty());
            move(session);
            session.awaitSaved(status -> status.getActivity() == Activity.ACTIVITY_PORT);
            eventually().until(() -> device.outs().contains(255));
            assertThat(device.outs()).isEqualTo(IntStream.range(0, 256).boxed().toList());

            session.send(Input.newBuilder()
                    .setDrivePort(DrivePort.newBuilder().setPort(9).setValue(42))
                    .build());
            eventually().until(() -> session.liveOutput().contains(" 42"));
            eventually()
                    .until(() -> device.updates.stream()
                            .anyMatch(update -> update.getPrinted().getText().contains("E")));
            assertThat(device.frames()).isEmpty();
        }
    }

    @Test
    void aKeyIsLetGoWhenItsClientLeaves() {
        try (TestSession session = TestSession.create(remote, "", 0)) {
            try (TestSession holder = new TestSession(remote, session.id)) {
                holder.send(Input.newBuilder().setKeyDown("W").build()).awaitRest();
                session.type("OUT 254,3:WAIT 254,8:PRINT 6*7\r")
                        .awaitSaved(status -> status.getActivity() == Activity.ACTIVITY_PORT);
            }
            eventually().until(() -> session.liveOutput().contains(" 42"));
        }
    }

    @Test
    void whatIsOutOfRangeIsRefusedByName() {
        try (TestSession session = TestSession.create(remote, "", 0);
                Viewer fast = new Viewer(remote, start(session).setFramesPerSecond(31));
                Viewer far = new Viewer(remote, start(session).addPorts(256))) {
            assertThat(fast.awaitFailure()).hasMessageContaining("at most 30");
            assertThat(far.awaitFailure()).hasMessageContaining("a port is 0 to 255, not 256");
            assertThat(session.send(Input.newBuilder().setKeyDown("F1").build()).awaitFailure())
                    .hasMessageContaining("no key named 'F1'");
        }
    }

    @Test
    void aTapeOnlyGrowsOutlivesItsSessionsAndIsCopiedByAFork() {
        String tape = remote.tapes(stub -> stub.createTape(
                        CreateTapeRequest.newBuilder().setName("shared").build()))
                .getTape()
                .getId();
        try (TestSession one = TestSession.create(remote, "10 REM ONE", 0);
                TestSession two = TestSession.create(remote, "10 REM TWO", 0)) {
            insert(one, tape);
            insert(two, tape);
            one.type("CSAVE ONE\r").awaitRest();
            two.type("CSAVE TWO\r").awaitRest();
            String forkId = remote.sessions(stub -> stub.forkSession(
                            ForkSessionRequest.newBuilder().setSessionId(one.id).build()))
                    .getSession()
                    .getId();
            one.delete();
            try (TestSession fork = new TestSession(remote, forkId)) {
                fork.type("CSAVE FORK\r").awaitRest();
                assertThat(files(tapeIn(fork))).containsExactly("ONE", "FORK");
            }
            assertThat(files(tape)).containsExactly("ONE", "TWO");

            remote.tapes(stub -> stub.deleteTape(
                    DeleteTapeRequest.newBuilder().setTapeId(tape).build()));
            two.type("CSAVE AGAIN\r").awaitRest();
            remote.tapes(stub -> stub.ejectTape(EjectTapeRequest.newBuilder()
                    .setSessionId(two.id)
                    .setUnit(1)
                    .build()));
            assertThat(tapeIn(two)).isEmpty();
            assertThat(files(tape)).containsExactly("TWO", "AGAIN");
        }
    }

    @Test
    void theCommandLineKeepsTapesAndWorksTheDecks(@TempDir Path folder) {
        String tape =
                platform.cli("tapes", "create", "examples/primes.bas").ok().strip();
        try (TestSession session = TestSession.create(remote, "", 0)) {
            platform.cli("tapes", "insert", session.id, tape, "--unit", "2").ok();
            session.type("CLOAD PRIME 2\r").awaitRest();
            assertThat(inspect(session).getListing()).contains("SIEVE");
            assertThat(platform.cli("tapes", "deck", session.id, "--unit", "2").ok())
                    .contains(tape, "PRIME  BASIC");
        }
        String sound = folder.resolve("primes.wav").toString();
        platform.cli("tapes", "get", tape, sound).ok();
        assertThat(Launcher.run(Launcher.command(Map.of(), "list", sound), "").ok())
                .contains("SIEVE");
        platform.cli("tapes", "delete", "nosuchtape").isRefusal("there is no tape nosuchtape");
    }

    @Test
    void thePageHasAPolicyAndItsSocketRefusesOtherOrigins() throws Exception {
        HttpResponse<String> page = platform.get("/", null);
        assertThat(page.headers().firstValue("content-security-policy").orElseThrow())
                .contains("default-src 'none'", "script-src 'self';");
        assertThat(platform.get("/application.properties", null).statusCode()).isEqualTo(404);

        socket(platform.url()).abort();
        assertThatThrownBy(() -> socket("http://localhost:1"))
                .cause()
                .isInstanceOfSatisfying(
                        WebSocketHandshakeException.class,
                        refusal ->
                                assertThat(refusal.getResponse().statusCode()).isEqualTo(403));
    }

    private WebSocket socket(String origin) {
        return HttpClient.newHttpClient()
                .newWebSocketBuilder()
                .header("Origin", origin)
                .buildAsync(URI.create("ws://localhost:" + platform.port() + "/rpc"), new WebSocket.Listener() {})
                .join();
    }

    private static AttachStart.Builder start(TestSession session) {
        return AttachStart.newBuilder().setSessionId(session.id);
    }

    private void move(TestSession session) {
        remote.sessions(stub -> stub.moveSession(
                MoveSessionRequest.newBuilder().setSessionId(session.id).build()));
    }

    private InspectMachineResponse inspect(TestSession session) {
        return DeviceServiceGrpc.newBlockingStub(remote.channel())
                .inspectMachine(InspectMachineRequest.newBuilder()
                        .setSessionId(session.id)
                        .build());
    }

    private void insert(TestSession session, String tape) {
        remote.tapes(stub -> stub.insertTape(InsertTapeRequest.newBuilder()
                .setSessionId(session.id)
                .setUnit(1)
                .setTapeId(tape)
                .build()));
    }

    private String tapeIn(TestSession session) {
        return remote.tapes(stub -> stub.getDeck(GetDeckRequest.newBuilder()
                        .setSessionId(session.id)
                        .setUnit(1)
                        .build()))
                .getDeck()
                .getTapeId();
    }

    private List<String> files(String tape) {
        return remote
                .tapes(stub ->
                        stub.getTape(GetTapeRequest.newBuilder().setTapeId(tape).build()))
                .getContent()
                .getFilesList()
                .stream()
                .map(TapeFile::getName)
                .toList();
    }
}
