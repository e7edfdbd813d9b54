package lab.sorcerer.worker.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.SnapshotException;
import lab.sorcerer.proto.events.v1.Event;
import lab.sorcerer.proto.internal.v1.Command;
import lab.sorcerer.proto.internal.v1.Delivery;
import lab.sorcerer.proto.internal.v1.Ledger;
import lab.sorcerer.proto.v1.Hold;
import lab.sorcerer.proto.v1.Input;
import lab.sorcerer.proto.v1.PressReset;
import lab.sorcerer.proto.v1.SessionStatus;
import lab.sorcerer.storage.DeckTable;
import lab.sorcerer.storage.SessionLeases;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.support.access.Quotas;
import lab.sorcerer.support.machines.Statuses;
import lab.sorcerer.worker.WorkerSettings;
import lab.sorcerer.worker.scheduling.Ticks;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

/** One session's rules, against a clock that the test turns. */
public class SessionMachineTest {
    public static final Quotas QUOTAS = new Quotas(
            new Quotas.Quota(10, 10),
            new Quotas.Quota(1 << 20, 1 << 20),
            new Quotas.Quota(0, 0),
            new Quotas.Quota(1 << 20, 1 << 20));
    public static final WorkerSettings SETTINGS =
            new WorkerSettings(100, Duration.ofMinutes(1), 1024, 20 * 1024, 1 << 20, 256 * 1024, QUOTAS);
    private static final long SECOND = 1_000_000_000L;

    private final List<Event> committed = new ArrayList<>();
    private final Map<String, Long> marks = new HashMap<>();
    private final StringBuilder shown = new StringBuilder();
    private SessionTable.State state = fresh(0);
    private SessionMachine machine = load();
    private boolean outboxFull;
    private long now;
    private long number;

    public static SessionTable.State fresh(double speed) {
        Machine machine = Machine.switchOn(48);
        machine.takeEvents();
        return new SessionTable.State(
                machine.snapshot(),
                Statuses.of(machine).setWaiting(true).setSpeed(speed).build(),
                Ledger.getDefaultInstance());
    }

    public static Delivery typed(String writer, long number, String keys) {
        return Delivery.newBuilder()
                .setWriter(writer)
                .setNumber(number)
                .setCommand(Command.newBuilder().setInput(Input.newBuilder().setText(keys)))
                .build();
    }

    @Test
    void periodSpeedDoesNotRaceToCatchUpAfterAPause() {
        send(Command.newBuilder().setSpeed(1));
        type("10 GOTO 10\rRUN\r");
        runFor(1);
        send(Command.newBuilder().setPaused(true));
        long atPause = status().getClock();
        runFor(1);
        now += 3_600 * SECOND;
        assertThat(status().getClock()).isEqualTo(atPause);

        send(Command.newBuilder().setPaused(false));
        runFor(2);

        assertThat(status().getClock() - atPause).isCloseTo(2L * Machine.CYCLES_PER_SECOND, withinPercentage(3));
    }

    @Test
    void aFloodIsSlowedThenPausedAndSaysSoAndLosesNothing() {
        type("10 I=I+1:PRINT I:GOTO 10\rRUN\r");
        runFor(5);
        assertThat(status().getHold()).isEqualTo(Hold.HOLD_OUTPUT_RATE);
        assertThat(shown.length()).isBetween(7 * 1024, 10 * 1024);

        runFor(20);
        assertThat(commit().state().runnable()).isFalse();
        assertThat(committed.get(committed.size() - 1).getLimitReached().getMessage())
                .contains("quota");
        machine = load();
        assertThat(status().getHold()).isEqualTo(Hold.HOLD_OUTPUT_QUOTA);
        int atQuota = output().length();

        send(Command.newBuilder().setPaused(false));
        runFor(1);
        commit();

        assertThat(output().length()).isGreaterThan(atQuota);
        String counted =
                IntStream.rangeClosed(1, 9_999).mapToObj(i -> " " + i + " \r\n").collect(Collectors.joining());
        assertThat(counted).startsWith(output().substring(output().indexOf(" 1 \r\n")));
    }

    @Test
    void aFullOutboxHoldsTheMachineUntilThereIsRoom() {
        outboxFull = true;
        type("PRINT 6*7\r");
        assertThat(machine.run(now, () -> now)).isEqualTo(SessionMachine.NextRun.NEXT_TICK);
        assertThat(status().getHold()).isEqualTo(Hold.HOLD_OUTBOX_FULL);
        assertThat(shown).isEmpty();

        outboxFull = false;
        runFor(1);

        assertThat(shown).contains(" 42 ");
    }

    @Test
    void csaveSaysReadyOnlyOnceItsTapeIsCommitted() {
        type("10 END\rCSAVE PROG\r");
        runFor(5);
        assertThat(shown).contains("CSAVE").doesNotContain("READY");
        assertThat(machine.nanosUntilSave(now)).isNotPositive();

        int length = commit().decks().get(0).image().length;
        runFor(1);
        assertThat(shown).doesNotContain("READY");

        machine.committed(List.of(new DeckTable.Filed(1, "tape", length, length)), now);
        runFor(1);

        assertThat(shown).contains("READY");
    }

    @Test
    void aRecordingLoopCommitsNoMoreThanItsRate() {
        type("10 DIM A(249)\r20 FOR I=0 TO 249:A(I)=RND(1):NEXT\r30 CSAVE*1 A\r40 GOTO 20\rRUN\r");
        long written = 0;
        for (int tick = 1; tick <= 60; tick++) {
            while (machine.run(now, () -> now) == SessionMachine.NextRun.NONE && !status().getWaiting()) {
                SessionLeases.Change change = commit();
                written += change.bytesOfState();
                int length = state.ledger().getDecks(0).getUnfiled();
                machine.committed(List.of(new DeckTable.Filed(1, "tape", length, length)), now);
            }
            now += Ticks.TICK_NANOS;
        }

        assertThat(written).isBetween(28 * SETTINGS.writeRate(), 34 * SETTINGS.writeRate());
        assertThat(status().getHold()).isEqualTo(Hold.HOLD_WRITE_RATE);
        assertThat(state.ledger().getWritesSpent()).isGreaterThan(31 * SETTINGS.writeRate());
    }

    @Test
    void loadingASessionAfreshDoesNotPayItsDebt() {
        Ledger inDebt =
                Ledger.newBuilder().setWritesSpent(33 * SETTINGS.writeRate()).build();
        state = new SessionTable.State(state.snapshot(), state.status(), inDebt);
        machine = load();

        assertThat(machine.isReadyFor(typed("w", 1, "A"), now)).isFalse();
        assertThat(machine.isReadyFor(typed("w", 1, "A"), now + 2 * SECOND)).isTrue();
    }

    @Test
    void oneCommitTakesOnlySoManyRequests() {
        int applied = 0;
        while (applied < 1_000 && machine.isReadyFor(typed("request " + applied, 1, "A"), now)) {
            machine.deliver(typed("request " + applied++, 1, "A"), now);
        }

        assertThat(machine.nanosUntilSave(now)).isNotPositive();
        assertThat(commit().lastApplied()).hasSize(200);
        assertThat(machine.isReadyFor(typed("next", 1, "A"), now)).isTrue();
    }

    @Test
    void aHalfTypedLineIsSavedWithinASecondAndAFinishedOneAtOnce() {
        type("PRI");
        machine.run(now, () -> now);
        assertThat(machine.nanosUntilSave(now)).isBetween(1L, SECOND);

        type("NT 1\r");
        machine.run(now, () -> now);
        assertThat(machine.nanosUntilSave(now)).isNotPositive();
    }

    @Test
    void anInputOutOfTurnOrPastTheQueueIsRefusedAndKeepsItsNumberFree() {
        assertThatThrownBy(() -> machine.deliver(typed("w", 2, "B"), now)).hasMessageContaining("the next is 1");
        assertThatThrownBy(() -> machine.deliver(typed("w", 1, "A".repeat(Machine.KEY_QUEUE_LIMIT + 1)), now))
                .hasMessageContaining("RESOURCE_EXHAUSTED");

        assertThat(machine.deliver(typed("w", 1, "A"), now)).isTrue();
        assertThat(status().getKeysWaiting()).isOne();
    }

    @Test
    void aWritersMarkSurvivesAReset() {
        type("10 END\r");
        runFor(1);
        send(Command.newBuilder().setInput(Input.newBuilder().setPressReset(PressReset.getDefaultInstance())));

        assertThat(commit().versions()).hasSize(1);
        assertThat(load().deliver(typed("w", 1, "10 END\r"), now)).isFalse();
    }

    /** Each step is a slice, a commit, or a crash after which the client sends everything again. */
    @Property(tries = 60, seed = "1978")
    void whateverCrashesTheCommittedOutputIsThatOfAnUnbrokenRun(
            @ForAll @Size(max = 60) List<@IntRange(max = 3) Integer> steps) {
        List<String> inputs = List.of(
                "10 INPUT A:FOR I=1 TO A\r",
                "20 PRINT RND(1);:NEXT:GOTO 10\r",
                "RUN\r",
                "3",
                "\r",
                "12\r",
                "X\r",
                "5\r");
        SessionMachineTest broken = new SessionMachineTest();
        broken.state = fresh(3);
        broken.machine = broken.load();
        int sent = 0;
        for (int step : steps) {
            switch (step) {
                case 0 -> broken.tick();
                case 1 -> broken.commit();
                case 2 -> broken.machine = broken.load();
                default -> sent = Math.min(sent + 1, inputs.size());
            }
            broken.deliverAll(inputs.subList(0, sent));
        }
        broken.deliverAll(inputs);
        broken.runFor(5);
        broken.commit();

        assertThat(broken.output())
                .isEqualTo(new lab.sorcerer.machine.job.JobRun(lab.sorcerer.machine.job.Job.builder()
                                .keys(String.join("", inputs))
                                .build())
                        .finish()
                        .output());
        assertThat(broken.committed)
                .extracting(Event::getSequence)
                .containsExactlyElementsOf(LongStream.rangeClosed(1, broken.committed.size())
                        .boxed()
                        .toList());
    }

    private void deliverAll(List<String> inputs) {
        for (int i = 0; i < inputs.size(); i++) {
            machine.deliver(typed("w", i + 1L, inputs.get(i)), now);
        }
    }

    private SessionMachine load() {
        try {
            return new SessionMachine(
                    new SessionLeases.Lease("s", "ann", 1, 0, state, marks, false),
                    SETTINGS,
                    () -> outboxFull,
                    update -> shown.append(update.getOutput().getOutput().getText()),
                    now);
        } catch (SnapshotException e) {
            throw new AssertionError(e);
        }
    }

    private SessionLeases.Change commit() {
        SessionLeases.Change change = machine.takeChange("worker", "worker", now);
        state = change.state();
        marks.putAll(change.lastApplied());
        committed.addAll(change.events());
        return change;
    }

    private void type(String keys) {
        machine.deliver(typed("w", ++number, keys), now);
    }

    private void send(Command.Builder command) {
        machine.deliver(
                Delivery.newBuilder()
                        .setWriter("w")
                        .setNumber(++number)
                        .setCommand(command)
                        .build(),
                now);
    }

    private void tick() {
        machine.run(now, () -> now);
        now += Ticks.TICK_NANOS;
    }

    private void runFor(int seconds) {
        IntStream.range(0, 30 * seconds).forEach(tick -> tick());
    }

    private SessionStatus status() {
        return machine.status("worker", now);
    }

    private String output() {
        return committed.stream().map(event -> event.getOutput().getText()).collect(Collectors.joining());
    }
}
