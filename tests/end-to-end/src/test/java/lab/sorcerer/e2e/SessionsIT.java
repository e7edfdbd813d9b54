package lab.sorcerer.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static lab.sorcerer.e2e.Launcher.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lab.sorcerer.cli.remote.Remote;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.files.ProgramFile;
import lab.sorcerer.proto.events.v1.Event;
import lab.sorcerer.proto.v1.AttachResponse;
import lab.sorcerer.proto.v1.CreateSessionRequest;
import lab.sorcerer.proto.v1.ExportSnapshotRequest;
import lab.sorcerer.proto.v1.ForkSessionRequest;
import lab.sorcerer.proto.v1.GetProgramRequest;
import lab.sorcerer.proto.v1.Hold;
import lab.sorcerer.proto.v1.Input;
import lab.sorcerer.proto.v1.ListSessionsRequest;
import lab.sorcerer.proto.v1.ListSessionsResponse;
import lab.sorcerer.proto.v1.MoveSessionRequest;
import lab.sorcerer.proto.v1.PauseSessionRequest;
import lab.sorcerer.proto.v1.PressBreak;
import lab.sorcerer.proto.v1.PressReset;
import lab.sorcerer.proto.v1.ProgramName;
import lab.sorcerer.proto.v1.ProgramSource;
import lab.sorcerer.proto.v1.ResetSessionRequest;
import lab.sorcerer.proto.v1.ResumeSessionRequest;
import lab.sorcerer.proto.v1.SessionStatus;
import org.junit.jupiter.api.Test;

class SessionsIT {
    static final String STOPS = """
            10 CLEAR 200:DIM A$(3):FOR I=1 TO 3:READ A$(I):GOSUB 50:NEXT
            20 PRINT A$(1)+A$(2)+A$(3):END
            50 PRINT I;RND(1);:IF I=2 THEN STOP
            60 RETURN:DATA ONE,TWO,THREE
            """;
    static final String COUNTS = "10 I=I+1:PRINT I:GOTO 10\n";

    private final Platform platform = Platform.shared();
    private final Remote remote = platform.remote();

    @Test
    void aProgramStoppedOnOneWorkerProcessContinuesOnAnother() {
        try (TestSession session = TestSession.create(remote, STOPS, 0)) {
            SessionStatus stopped = session.type("RUN\r").awaitRest();
            assertThat(stopped.getCanContinue()).isTrue();
            assertThat(stopped.getWorker()).as("STOP frees the session").isEmpty();
            String first = lastLiveWorker(session);

            platform.whileFrozen(first, () -> {
                session.type("CONT\r").awaitRest();
                assertThat(lastLiveWorker(session)).isIn(Platform.WORKERS).isNotEqualTo(first);
            });

            assertThat(session.archivedOutput())
                    .contains("BREAK IN 50", "ONETWOTHREE")
                    .isEqualTo(TestSession.localOutput(STOPS, "RUN\rCONT\r"));
            assertThat(session.liveOutput()).contains("ONETWOTHREE");
        }
    }

    private static String lastLiveWorker(TestSession session) {
        return session.updates.stream()
                .filter(AttachResponse::hasStatus)
                .map(update -> update.getStatus().getWorker())
                .reduce((a, b) -> b)
                .orElseThrow();
    }

    @Test
    void aRunningSessionIsMovedPausedForkedAndResumedWithoutLosingAByte() {
        try (TestSession session = TestSession.create(remote, COUNTS, 2)) {
            String first = session.type("RUN\r")
                    .awaitSaved(status -> status.getStatements() > 5)
                    .getWorker();
            remote.sessions(stub -> stub.moveSession(
                    MoveSessionRequest.newBuilder().setSessionId(session.id).build()));
            session.awaitSaved(status ->
                    !status.getWorker().isEmpty() && !status.getWorker().equals(first));

            long clock = remote.sessions(stub -> stub.pauseSession(PauseSessionRequest.newBuilder()
                            .setSessionId(session.id)
                            .build()))
                    .getSession()
                    .getStatus()
                    .getClock();
            assertThat(session.awaitSaved(status -> status.getWorker().isEmpty())
                            .getClock())
                    .as("it left memory, still paused")
                    .isEqualTo(clock);
            String beforeFork = session.archivedOutput();
            String copyId = remote.sessions(stub -> stub.forkSession(ForkSessionRequest.newBuilder()
                            .setSessionId(session.id)
                            .build()))
                    .getSession()
                    .getId();

            try (TestSession copy = new TestSession(remote, copyId)) {
                for (TestSession each : List.of(session, copy)) {
                    remote.sessions(stub -> stub.resumeSession(ResumeSessionRequest.newBuilder()
                            .setSessionId(each.id)
                            .build()));
                    each.awaitSaved(status -> status.getClock() > clock + Machine.CYCLES_PER_SECOND / 4);
                    each.send(Input.newBuilder()
                                    .setPressBreak(PressBreak.getDefaultInstance())
                                    .build())
                            .awaitRest();
                }
                assertCounts(session.archivedOutput());
                assertCounts(beforeFork + copy.archivedOutput());
                assertThat(copy.archived().get(0).getRunStarted().getContinued())
                        .isTrue();
            }
        }
    }

    static void assertCounts(String output) {
        List<Integer> numbers = output.lines()
                .map(String::strip)
                .filter(line -> line.matches("\\d+"))
                .map(Integer::valueOf)
                .toList();
        assertThat(numbers)
                .hasSizeGreaterThan(3)
                .isEqualTo(IntStream.rangeClosed(1, numbers.size()).boxed().toList());
    }

    @Test
    void anIdleSessionLeavesMemoryAndComesBackOnTheNextKey() {
        try (TestSession session = TestSession.create(remote, "", 1)) {
            session.type("A=6\rPRINT A*")
                    .awaitSaved(status -> status.getWorker().isEmpty());

            session.type("7\r").awaitRest();

            assertThat(session.archivedOutput()).contains(" 42 ");
        }
    }

    @Test
    void aRepeatedRequestIsCarriedOutOnce() {
        CreateSessionRequest create = CreateSessionRequest.newBuilder()
                .setRequestId(Remote.requestId())
                .setSpeed(0)
                .build();
        String id =
                remote.sessions(stub -> stub.createSession(create)).getSession().getId();
        assertThat(remote.sessions(stub -> stub.createSession(create))
                        .getSession()
                        .getId())
                .isEqualTo(id);
        ResetSessionRequest reset = ResetSessionRequest.newBuilder()
                .setRequestId("once")
                .setSessionId(id)
                .build();

        try (TestSession session = new TestSession(remote, id)) {
            remote.sessions(stub -> stub.resetSession(reset));
            session.type("10 PRINT 1\r").awaitRest();
            remote.sessions(stub -> stub.resetSession(reset));

            assertThat(remote.sessions(stub -> stub.exportSnapshot(ExportSnapshotRequest.newBuilder()
                                    .setSessionId(id)
                                    .build()))
                            .getListing())
                    .isEqualTo("10 PRINT 1\n");
            session.delete();
            session.delete();
            assertThat(session.awaitFailure()).hasMessageContaining("deleted");
        }
        assertThatThrownBy(() -> remote.sessions(stub -> stub.createSession(create)))
                .hasMessageContaining("deleted");
    }

    @Test
    void whatNewCloadAndResetWipeIsKeptAsARevision() throws Exception {
        ByteString tape = ByteString.EMPTY;
        for (String listing : List.of("10 PRINT 1", "10 PRINT 3")) {
            tape = tape.concat(ByteString.copyFrom(
                    ProgramFile.read(listing.getBytes(UTF_8)).toTape("P").image()));
        }
        CreateSessionRequest create = CreateSessionRequest.newBuilder()
                .setSpeed(0)
                .setProgram(ProgramSource.newBuilder().setFile(tape))
                .build();
        try (TestSession session = new TestSession(
                remote,
                remote.sessions(stub -> stub.createSession(create)).getSession().getId())) {
            session.type("NEW\r10 PRINT 2\rCLOAD\r").awaitRest();
            session.send(Input.newBuilder()
                            .setPressReset(PressReset.getDefaultInstance())
                            .build())
                    .awaitRest();

            ProgramName wiped =
                    ProgramName.newBuilder().setName("wiped/" + session.id).build();
            assertThat(IntStream.rangeClosed(1, 3)
                            .mapToObj(revision -> remote.programs(stub -> stub.getProgram(GetProgramRequest.newBuilder()
                                            .setProgram(wiped)
                                            .setRevision(revision)
                                            .build()))
                                    .getListing()))
                    .containsExactly("10 PRINT 1\n", "10 PRINT 2\n", "10 PRINT 3\n");
        }
    }

    @Test
    void aFloodIsSlowedAndThenPausedAndSaysSo() {
        try (TestSession session = TestSession.create(remote, COUNTS, 0)) {
            SessionStatus status = session.type("RUN\r").awaitSaved(saved -> saved.getHold() == Hold.HOLD_OUTPUT_QUOTA);

            assertThat(status.getHoldMessage()).contains("2048 KB", "resume");
            List<Event> events = session.archived();
            assertThat(events.get(events.size() - 1).hasLimitReached()).isTrue();
            assertCounts(session.archivedOutput().replaceFirst("[^\n]*\\z", ""));
            session.delete();
        }
    }

    @Test
    void aSessionWithADamagedSnapshotIsSetAsideUntilItIsResumed() {
        String id = remote.sessions(stub -> stub.createSession(CreateSessionRequest.getDefaultInstance()))
                .getSession()
                .getId();
        String flip = "update sessions set snapshot = set_byte(snapshot, 40, get_byte(snapshot, 40) # 1) where id = '"
                + id + "'";
        platform.query(flip);

        try (TestSession session = new TestSession(remote, id)) {
            assertThat(session.type("PRINT 1\r").awaitFailure()).hasMessageContaining("set aside");
        }
        platform.query(flip);
        remote.sessions(stub -> stub.resumeSession(
                ResumeSessionRequest.newBuilder().setSessionId(id).build()));

        try (TestSession session = new TestSession(remote, id)) {
            session.type("PRINT 6*7\r").awaitRest();
            assertThat(session.archivedOutput()).startsWith("PRINT 6*7").contains(" 42 ");
        }
    }

    @Test
    void sessionsOfAKilledWorkerRunAgainWithNobodyWatching() {
        TestSession session = TestSession.create(remote, COUNTS, 1);
        String first = session.type("RUN\r")
                .awaitSaved(status -> status.getStatements() > 5)
                .getWorker();
        session.close();

        platform.signal("KILL", first);
        SessionStatus atDeath = session.status();
        eventually()
                .until(
                        session::status,
                        status -> status.getEpoch() > atDeath.getEpoch()
                                && status.getClock() > atDeath.getClock() + Machine.CYCLES_PER_SECOND);

        assertCounts(session.archivedOutput().replaceFirst("[^\n]*\\z", ""));
        session.delete();
    }

    @Test
    void listingsComeInPagesWithEachItemOnce() {
        Set<String> made = IntStream.range(0, 5)
                .mapToObj(i -> remote.sessions(stub -> stub.createSession(CreateSessionRequest.getDefaultInstance()))
                        .getSession()
                        .getId())
                .collect(Collectors.toSet());

        List<String> listed = new ArrayList<>();
        ListSessionsRequest.Builder request = ListSessionsRequest.newBuilder().setPageSize(3);
        do {
            ListSessionsResponse page = remote.sessions(stub -> stub.listSessions(request.build()));
            page.getSessionsList().forEach(session -> listed.add(session.getId()));
            request.setPageToken(page.getNextPageToken());
        } while (!request.getPageToken().isEmpty());

        assertThat(listed).doesNotHaveDuplicates();
        assertThat(listed.subList(0, 5)).containsExactlyInAnyOrderElementsOf(made);
    }
}
