package lab.sorcerer.e2e;

import static lab.sorcerer.e2e.Launcher.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Timestamps;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import lab.sorcerer.cli.remote.Remote;
import lab.sorcerer.proto.snapshot.v1.MachineState;
import lab.sorcerer.proto.v1.FindOriginResponse;
import lab.sorcerer.proto.v1.HistoryMark;
import lab.sorcerer.proto.v1.Hold;
import lab.sorcerer.proto.v1.InspectMomentResponse;
import lab.sorcerer.proto.v1.MarkKind;
import lab.sorcerer.proto.v1.Origin;
import lab.sorcerer.proto.v1.SessionServiceGrpc;
import lab.sorcerer.proto.v1.SessionStatus;
import lab.sorcerer.proto.v1.ShareServiceGrpc;
import lab.sorcerer.proto.v1.StackFrame;
import lab.sorcerer.proto.v1.TapeServiceGrpc;
import lab.sorcerer.proto.v1.VariableValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Rewinding, on the real platform. {@code -Drounds=N -Dseed=N} lengthen the property test. */
class HistoryIT {
    /** What it computes depends on every key, held key, port and tape, and on just when each came. */
    private static final String SENSITIVE = """
            10 POKE 318,195:POKE 320,224:K=INP(9):POKE 318,219:POKE 320,201
            20 OUT 254,2:T=T/2+K+INP(254)+INP(7)+RND(1):A(N)=T:N=(N+1) AND 7
            30 POKE -3968+INT(RND(1)*1920),INT(T) AND 127:IF K=0 THEN 10
            40 PRINT T:IF K=83 THEN CSAVE*1 A
            50 GOTO 10
            """;

    private static final String OFF_BY_ONE = """
            10 DIM A(3):PRINT "SECRET"
            20 FOR I=1 TO 4:GOSUB 40:NEXT
            40 A(I)=I*I:POKE -2100+I,64+I:RETURN
            """;

    private final Platform platform = Platform.shared();
    private final Person operator = Person.operator(platform);

    @Test
    @Timeout(value = 1, unit = TimeUnit.HOURS)
    void theStateRebuiltAtAStatementIsTheStateThatTheMachineHadThen() {
        long seed = Long.getLong("seed", 1978);
        Random dice = new Random(seed);
        String tape = operator.call(TapeServiceGrpc.getCreateTapeMethod(), "{'name':'history %s'}", Remote.requestId())
                .getTape()
                .getId();
        try (TestSession session = TestSession.create(platform.remote(), SENSITIVE, 1)) {
            History history = new History(operator, session.id);
            List<Runnable> inputs = inputs(session, tape, dice);
            List<MachineState> seen = new ArrayList<>();
            session.type("RUN\r");
            for (int round = 0; round < Integer.getInteger("rounds", 4); round++) {
                Collections.shuffle(inputs, dice);
                for (int index = 0; index < inputs.size(); index++) {
                    inputs.get(index).run();
                    if (dice.nextInt(3) == 0) {
                        seen.add(stopAndLook(session, history, dice));
                    }
                }
                if (round % 4 == 1) {
                    String worker = session.awaitSaved(
                                    status -> !status.getWorker().isEmpty())
                            .getWorker();
                    session.type("SK");
                    platform.signal("KILL", worker);
                }
            }
            session.send("{'pressBreak':{}}").awaitRest();

            assertThat(seen)
                    .isNotEmpty()
                    .allSatisfy(then -> assertThat(history.stateAt(then.getStatements()))
                            .as("seed %d", seed)
                            .isEqualTo(then));
            history.checkReplays();
        }
    }

    private List<Runnable> inputs(TestSession session, String tape, Random dice) {
        String deck = "{'sessionId':'" + session.id + "','unit':1";
        Runnable runAgain = () -> session.type("\rRUN\r");
        return new ArrayList<>(List.of(
                () -> session.type("AS" + dice.nextInt(99)),
                () -> session.send("{'keyDown':'X'}").type("X"),
                () -> session.send("{'keyUp':'X'}"),
                () -> session.send("{'releaseKeys':{}}"),
                () -> session.send("{'drivePort':{'port':7,'value':%d}}", dice.nextInt(256)),
                () -> session.send("{'drivePort':{'port':7}}"),
                () -> operator.call(TapeServiceGrpc.getInsertTapeMethod(), deck + ",'tapeId':'%s'}", tape),
                () -> operator.call(TapeServiceGrpc.getWindTapeMethod(), deck + ",'position':%d}", dice.nextInt(200)),
                () -> operator.call(TapeServiceGrpc.getEjectTapeMethod(), deck + "}"),
                () -> operator.call(SessionServiceGrpc.getMoveSessionMethod(), "{'sessionId':'%s'}", session.id),
                () -> operator.call(
                        SessionServiceGrpc.getSetSessionSpeedMethod(),
                        "{'sessionId':'%s','speed':%d}",
                        session.id,
                        100 * dice.nextInt(3)),
                () -> {
                    session.send("{'pressBreak':{}}").awaitRest();
                    session.send(
                            "{'editProgram':{'after':'%s'}}",
                            (SENSITIVE + "60 REM " + dice.nextInt(9)).replace("\n", "\\n"));
                    runAgain.run();
                },
                () -> {
                    session.send("{'pressReset':{'keepProgram':true}}");
                    runAgain.run();
                },
                () -> {
                    session.send("{'pressReset':{}}").awaitRest();
                    operator.load(session.id, SENSITIVE);
                    runAgain.run();
                }));
    }

    /** The debugger holds the live machine before some statement, and nothing is given to it until that has run. */
    private static MachineState stopAndLook(TestSession session, History history, Random dice) {
        Predicate<SessionStatus> stopped = status -> status.getHold() == Hold.HOLD_DEBUGGER;
        session.send("{'debug':{'step':1}}").awaitSaved(stopped);
        session.send("{'debug':{'step':%d}}", 1 + dice.nextInt(60)).awaitSaved(stopped);
        MachineState state = history.state();
        session.send("{'debug':{'step':1}}").awaitSaved(stopped);
        session.send("{'debug':{'goOn':{}}}");
        return state;
    }

    @Test
    void fromAnErrorOneStepsBackAsksWhyAndGoesOnInAFork() {
        try (TestSession session = TestSession.create(platform.remote(), OFF_BY_ONE, 1)) {
            History history = new History(operator, session.id);
            assertThat(history.list().hasFirst()).isFalse();
            assertThat(history.at("{}").getLinesCount()).isEqualTo(3);
            SessionStatus present = session.type("RUN\r")
                    .awaitSaved(status ->
                            status.getWaiting() && status.getErrorCode().equals("BS"));

            String error =
                    History.json(history.marks(MarkKind.MARK_KIND_ERROR).get(0).getMoment());
            InspectMomentResponse before = history.at(error);
            assertThat(before.getStatement().getText()).isEqualTo("A(I)=I*I");
            assertThat(before.getScreenText()).contains("ABC").doesNotContain("ERROR");
            assertThat(before.getArrays(0).getElementsList())
                    .extracting(VariableValue::getValue)
                    .containsExactly("0", "1", "4", "9");
            assertThat(before.getStackList())
                    .extracting(frame -> frame.getLoop().getLimit(), StackFrame::getChanged)
                    .containsExactly(tuple("", true), tuple("4", false));
            InspectMomentResponse earlier = history.at(History.json(before.getPrevious()));
            assertThat(earlier.getVariablesList())
                    .extracting(VariableValue::getName, VariableValue::getValue, VariableValue::getChanged)
                    .containsExactly(tuple("I", "4", true));
            assertThat(history.at(History.json(earlier.getNext()))).isEqualTo(before);
            assertThat(history.at(History.json(before.getNext())).hasNext()).isFalse();

            FindOriginResponse why = history.origin("{}", "'cell':" + (3968 - 2098));
            assertThat(why.getStatement().getText()).isEqualTo("POKE -2100+I,64+I");
            assertThat(history.at(History.json(why.getMoment())).getVariables(0).getValue())
                    .isEqualTo("2");
            assertThat(history.origin(error, "'variable':'A(0)'").getStatement().getText())
                    .isEqualTo("DIM A(3)");
            assertThat(history.origin(error, "'variable':'Z'").getOrigin()).isEqualTo(Origin.ORIGIN_NOTHING);

            assertThat(platform.cli("sessions", "history", session.id).ok())
                    .containsPattern("typed RUN\n.* 1 +run started\n.* 20 +\\?BS error in 40\n");
            String fork = platform.cli("sessions", "fork", session.id, "--at-statement", "9")
                    .ok()
                    .strip();
            try (TestSession copy = new TestSession(platform.remote(), fork)) {
                assertThat(copy.status())
                        .extracting(SessionStatus::getStatements, SessionStatus::getHold)
                        .containsExactly(9L, Hold.HOLD_PAUSED);
                operator.call(SessionServiceGrpc.getResumeSessionMethod(), "{'sessionId':'%s'}", fork);
                assertThat(copy.awaitRest().getClock()).isEqualTo(present.getClock());
                assertThat(copy.archivedOutput()).contains("?BS ERROR IN 40").doesNotContain("SECRET");
            }
            assertThat(session.status().getLastSequence()).isEqualTo(present.getLastSequence());
            platform.cli("sessions", "fork", session.id, "--at", "2001-01-01 10:00")
                    .isRefusal("has expired, or was never kept: the history begins at statement 0");
            assertThatThrownBy(() -> history.at(History.statement(-1)))
                    .hasMessageContaining("OUT_OF_RANGE: statement 18446744073709551615 is still to come");
            assertThatThrownBy(() -> history.at("{'time':'9999-01-01T00:00:00Z'}"))
                    .hasMessageContaining("still to come");
            assertThatThrownBy(() -> history.origin("{}", "'cell':1920"))
                    .hasMessageContaining("INVALID_ARGUMENT: a cell is 0 to 1919");
            assertThatThrownBy(() -> history.origin("{}", "'cell':1,'searchToken':'x'"))
                    .hasMessageContaining("INVALID_ARGUMENT");
        }
    }

    @Test
    void aShareLinkSeesOnlyWhatCameAfterIt() {
        try (TestSession session = TestSession.create(platform.remote(), "", 0)) {
            session.type("A=1:PRINT \"SECRET\"\r").awaitRest();
            Timestamp secret =
                    new History(operator, session.id).list().getLast().getTime();
            session.type("PRINT CHR$(12)\r").awaitRest();
            History guest = new History(
                    operator.with(
                            operator.call(ShareServiceGrpc.getCreateShareMethod(), "{'sessionId':'%s'}", session.id)
                                    .getToken()),
                    session.id);
            Timestamp shared = guest.list().getFirst().getTime();
            eventually().until(() -> System.currentTimeMillis() > Timestamps.toMillis(shared));
            session.type("B=2:C=3\r").awaitRest();

            assertThat(guest.list().getFirst().getStatements()).isEqualTo(3);
            assertThat(guest.list().getMarksList())
                    .extracting(HistoryMark::getText)
                    .containsExactly("B=2:C=3");
            assertThat(guest.at(History.statement(3)).hasPrevious()).isFalse();
            assertThat(guest.at(History.statement(4)).hasPrevious()).isTrue();
            assertThat(guest.origin("{}", "'variable':'B'").getStatement().getText())
                    .isEqualTo("B=2");
            assertThat(guest.origin("{}", "'variable':'A'").getOrigin()).isEqualTo(Origin.ORIGIN_BEFORE_HISTORY);
            for (String moment : List.of(History.statement(2), History.time(secret))) {
                assertThatThrownBy(() -> guest.at(moment))
                        .hasMessageContaining("OUT_OF_RANGE: a share link reaches only");
            }
        }
    }

    @Test
    void whereAReplayDisagreesOnlyTheCheckpointsAreOffered() {
        try (TestSession session = TestSession.create(platform.remote(), "", 0)) {
            History history = new History(operator, session.id);
            session.type("A=1:FOR I=1 TO 1E6:NEXT\r").awaitRest();
            long last = session.type("B=1:C=1\r").awaitRest().getStatements();
            // As if this version gave A another value than the one that made the history.
            platform.query(
                    "update history set log = overlay(log placing 'A=2' from position('A=1' in log)) where position('A=1' in log) > 0 and session_id = '"
                            + session.id + "'");

            InspectMomentResponse shown = history.at(History.statement(5));
            assertThat(shown.getNotice()).contains("does not replay", "the checkpoint before it");
            assertThat(shown.getPoint().getStatements()).isZero();
            assertThat(history.at(History.json(shown.getNext())).getVariables(0).getValue())
                    .isEqualTo("1");
            assertThat(history.at(History.statement(last - 1)).getNotice()).isEmpty();
            assertThat(history.origin("{}", "'variable':'A'").getOrigin()).isEqualTo(Origin.ORIGIN_BEFORE_HISTORY);
            assertThatThrownBy(() -> history.fork(History.statement(5))).hasMessageContaining("only its checkpoints");
            assertThat(history.fork(History.statement(0)).getStatus().getStatements())
                    .isZero();

            session.delete();
            assertThat(platform.query("select from history where session_id = '" + session.id + "'"))
                    .isEmpty();
        }
    }
}
