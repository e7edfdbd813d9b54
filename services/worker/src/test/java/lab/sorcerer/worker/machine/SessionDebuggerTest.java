package lab.sorcerer.worker.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.google.protobuf.util.JsonFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import lab.sorcerer.machine.SnapshotException;
import lab.sorcerer.machine.job.Job;
import lab.sorcerer.machine.job.JobResult;
import lab.sorcerer.machine.job.JobRun;
import lab.sorcerer.proto.internal.v1.Command;
import lab.sorcerer.proto.internal.v1.Delivery;
import lab.sorcerer.proto.v1.Activity;
import lab.sorcerer.proto.v1.Hold;
import lab.sorcerer.proto.v1.SessionStatus;
import lab.sorcerer.storage.SessionLeases;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.worker.scheduling.Ticks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Breakpoints, steps and slow motion, against a clock that the test turns. */
class SessionDebuggerTest {
    private static final String PROGRAM = "10 FOR I=1 TO 3\r20 A=A+RND(1):PRINT A\r30 NEXT\r40 INPUT B:PRINT B\r";

    private final StringBuilder shown = new StringBuilder();
    private SessionMachine machine;
    private long now;
    private long number;

    private void begin(double speed) throws SnapshotException {
        load(SessionMachineTest.fresh(speed));
        send("'text':'%s'".formatted(PROGRAM));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1, 50})
    void aBreakpointStopsEachTimeRoundOnAnyWorkerAndTheProgramCannotTell(double speed) throws SnapshotException {
        begin(speed);
        send("'debug':{'breakpoints':{'lines':[20,25,20]}}");
        SessionStatus status = send("'text':'RUN\r7\r'");
        List<Long> stops = new ArrayList<>();
        while (status.getHold() == Hold.HOLD_DEBUGGER) {
            stops.add(status.getStatements());
            assertThat(move().runnable()).isFalse();
            status = send("'debug':{'goOn':{}}");
        }

        JobResult undisturbed =
                new JobRun(Job.builder().keys(PROGRAM + "RUN\r7\r").build()).finish();
        assertThat(stops).containsExactly(2L, 5L, 8L);
        assertThat(shown).hasToString(undisturbed.output());
        assertThat(status.getDebugger().getBreakpointsList()).containsExactly(20, 25);
    }

    @Test
    void aStepAtReadyStopsBeforeTheFirstStatementAndEachAfterItRunsOne() throws SnapshotException {
        begin(1);
        send("'debug':{'step':1}");
        assertThat(send("'text':'PRINT 1\r'").getWaiting()).isTrue();
        assertThat(send("'text':'RUN\r'").getStatements()).isEqualTo(2);
        assertThat(machine.nanosUntilSave(now)).isNotPositive();

        assertThat(send("'debug':{'step':1}").getStatements()).isEqualTo(3);
        deliver("'debug':{'step':1}");
        deliver("'debug':{'step':1}");
        move();
        assertThat(send("'debug':{'step':1}").getStatements()).isEqualTo(6);
        assertThat(send("'debug':{'runToLine':40}").getStatements()).isEqualTo(12);
    }

    @Test
    void stepsDoNotPileUpAtAnInputNorOutliveTheRun() throws SnapshotException {
        begin(1);
        send("'debug':{'runToLine':40}");
        send("'text':'RUN\r'");
        send("'debug':{'step':1}");
        send("'debug':{'step':1}");

        assertThat(send("'text':'5\r'").getHold()).isEqualTo(Hold.HOLD_DEBUGGER);
        assertThat(send("'debug':{'step':9}").hasDebugger()).isFalse();
        assertThat(send("'text':'RUN\r'").getActivity()).isEqualTo(Activity.ACTIVITY_INPUT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"'pressBreak':{}", "'pressReset':{'keepProgram':true}"})
    void breakAndResetAreObeyedAtABreakpoint(String input) throws SnapshotException {
        stopAt20();

        SessionStatus status = send(input);

        assertThat(status.getActivity()).isEqualTo(Activity.ACTIVITY_READY);
        assertThat(status.getHold()).isEqualTo(Hold.HOLD_UNSPECIFIED);
    }

    @Test
    void aRunCanBeBrokenOffAndSteppedFromItsStartInOneGo() throws SnapshotException {
        stopAt20();
        deliver("'pressBreak':{}");
        deliver("'debug':{'step':1}");

        assertThat(send("'text':'RUN\r'").getStatements()).isEqualTo(3);
    }

    @Test
    void aStepLiftsNoPauseAndTheEndOfAPauseLeavesABreakpointStanding() throws SnapshotException {
        stopAt20();
        setPaused(true);
        assertThat(send("'debug':{'step':1}").getStatements()).isEqualTo(2);
        assertThat(setPaused(false).getStatements()).isEqualTo(3);

        setPaused(true);
        assertThat(setPaused(false).getStatements()).isEqualTo(3);
        assertThat(setPaused(false).getStatements()).isEqualTo(5);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1})
    void slowMotionRunsSoManyStatementsASecond(double speed) throws SnapshotException {
        begin(speed);
        send("'text':'10 GOTO 10\r'");
        send("'debug':{'slowMotion':4}");
        long before = send("'text':'RUN\r'").getStatements();
        move();

        assertThat(run(10).getStatements() - before).isBetween(40L, 41L);
        assertThat(send("'pressBreak':{}").getWaiting()).isTrue();
    }

    private void stopAt20() throws SnapshotException {
        begin(1);
        send("'debug':{'breakpoints':{'lines':[20]}}");
        assertThat(send("'text':'RUN\r'").getHold()).isEqualTo(Hold.HOLD_DEBUGGER);
    }

    private void load(SessionTable.State state) throws SnapshotException {
        machine = new SessionMachine(
                new SessionLeases.Lease("s", "ann", 1, 0, state, Map.of("w", number), false),
                SessionMachineTest.SETTINGS,
                () -> false,
                update -> shown.append(update.getOutput().getOutput().getText()),
                now);
    }

    private SessionTable.State move() throws SnapshotException {
        SessionTable.State state = machine.takeChange("worker", "worker", now).state();
        load(state);
        return state;
    }

    private SessionStatus setPaused(boolean paused) {
        deliver(Command.newBuilder().setPaused(paused));
        return run(1);
    }

    /** Gives an input, as JSON, and a second to act on it. */
    private SessionStatus send(String input) {
        deliver(input);
        return run(1);
    }

    private void deliver(String input) {
        Command.Builder command = Command.newBuilder();
        assertThatCode(() -> JsonFormat.parser()
                        .merge(("{" + input + "}").replace('\'', '"').replace("\r", "\\r"), command.getInputBuilder()))
                .doesNotThrowAnyException();
        deliver(command);
    }

    private void deliver(Command.Builder command) {
        machine.deliver(
                Delivery.newBuilder()
                        .setWriter("w")
                        .setNumber(++number)
                        .setCommand(command)
                        .build(),
                now);
    }

    private SessionStatus run(int seconds) {
        for (int tick = 0; tick < 30 * seconds; tick++) {
            machine.run(now, () -> now);
            now += Ticks.TICK_NANOS;
        }
        return machine.status("worker", now);
    }
}
