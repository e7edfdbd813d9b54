package lab.sorcerer.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import lab.sorcerer.machine.debug.Inspector;
import lab.sorcerer.machine.history.Goal;
import lab.sorcerer.machine.history.Segment;
import lab.sorcerer.machine.history.Waypoints;
import lab.sorcerer.proto.internal.v1.LogEntry;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayTest {
    private static final List<String> TYPED = List.of(
            "WAIT 9,1\r",
            "NEW\r",
            "CSAVE A\r",
            "CLOAD A\r",
            "POKE 318,195:POKE 320,224:FOR I=1 TO 99:PRINT INP(9);:NEXT\r",
            "FOR I=0 TO 999:OUT 254,I AND 15:A=A+INP(254):NEXT\r",
            "12,AB\r",
            "A",
            "\3");

    /** It is cut at every kind of point, given every kind of input there, and moved. */
    @Property(tries = 120, seed = "1978")
    void anyStatementIsRebuiltByteForByte(@ForAll long seed) throws SnapshotException {
        Random dice = new Random(seed);
        Mischief mischief = new Mischief(seed);
        Recording live = new Recording(mischief.machine());
        Map<Long, byte[]> states = new HashMap<>();
        Waypoints known = live.start();
        for (int round = 0; round < 150; round++) {
            live.pass(dice.nextInt(500));
            if (dice.nextInt(3) == 0) {
                give(live.machine, mischief, dice, seed);
            } else {
                run(live.machine, dice, states);
            }
            if (dice.nextInt(25) == 0) {
                live.move();
                // What is learnt of a log stays true as it grows.
                Segment open = Recording.segment(known, live.log(), dice.nextBoolean());
                assertThat(open.leadsTo(live.machine)).as("round %d", round).isTrue();
                known = open.waypoints();
            }
        }

        Segment segment = Recording.segment(known, live.log(), dice.nextBoolean());
        assertThat(segment.leadsTo(live.machine)).isTrue();
        states.forEach((statement, state) -> assertThat(
                        segment.seek(Goal.statement(statement)).machine().snapshot())
                .as("statement %d", statement)
                .isEqualTo(state));
    }

    private static void run(Machine machine, Random dice, Map<Long, byte[]> states) {
        long sampled = machine.statements() + dice.nextInt(8);
        new Inspector(machine)
                .setGate(
                        dice.nextInt(4) > 0
                                ? null
                                : () -> {
                                    if (machine.statements() == sampled) {
                                        states.put(sampled, machine.snapshot());
                                    }
                                    return true;
                                });
        if (dice.nextInt(20) == 0) {
            Recording.accelerate(machine);
        }
        Budget budget = Budget.ofCycles(dice.nextInt(1 << dice.nextInt(24))).withMachineCode(100_000);
        machine.run(
                switch (dice.nextInt(6)) {
                    case 0 -> budget.withStatements(dice.nextInt(5));
                    case 1 -> budget.withOutput(dice.nextInt(5));
                    case 2 -> budget.withMachineCode(dice.nextInt(200));
                    default -> budget;
                });
        machine.takeEvents();
    }

    private static void give(Machine machine, Mischief mischief, Random dice, long seed) {
        Key key = List.of(Key.values()).get(dice.nextInt(Key.values().length));
        Deck deck = machine.deck(1 + dice.nextInt(2));
        try {
            switch (dice.nextInt(24)) {
                case 0 -> machine.keyDown(key);
                case 1 -> machine.keyUp(key);
                case 2 -> machine.releaseKeys();
                case 3, 4 -> machine.pressBreak();
                case 5 -> machine.reset();
                case 6 -> machine.warmReset();
                case 7, 8 -> {
                    machine.load(Student.program(new LoopingPrograms(seed).listing()));
                    machine.type("RUN\r");
                }
                case 9 -> machine.enterMonitor();
                case 10 -> machine.setStringSpace(dice.nextInt(9_000));
                case 11 -> machine.drivePort(9, dice.nextInt(256));
                case 12 -> machine.releasePort(9);
                case 13 -> deck.insert(machine.deck(1).image());
                case 14 -> deck.eject();
                case 15 -> deck.wind(dice.nextInt(300));
                case 16, 17, 18, 19 -> machine.type(TYPED.get(dice.nextInt(TYPED.size())));
                default -> mischief.meddle(machine);
            }
        } catch (IllegalArgumentException refused) {
            assertThat(refused).hasMessageContaining("room");
        }
    }

    /** These stops come after steps that cost no cycles, where a clock alone would name too early a point. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "POKE 0,201:POKE 260,0:POKE 261,0:X=USR(0)+USR(1)",
                "CLOAD A",
                "NEW",
                "CSAVE B",
                "PRINT 1/0",
                "WAIT 9,255,255"
            })
    void everyStopOfACommandIsFoundAgain(String command) throws SnapshotException {
        Budget any = Budget.UNLIMITED;
        for (Budget budget :
                List.of(any, any.withCycles(1), any.withOutput(1), any.withStatements(1), any.withMachineCode(1))) {
            Recording live = Recording.of("10 REM", "CSAVE A");
            live.machine.deck(1).wind(0);
            live.machine.type(command + "\r");
            for (boolean waiting = false; !waiting; ) {
                waiting = live.machine.run(budget).isWait();
                assertThat(Recording.segment(live.start(), live.log(), false).leadsTo(live.machine))
                        .as("%s", budget)
                        .isTrue();
            }
            live.machine.type(command + "\r");
            live.machine.run(any.withMachineCode(0));
            live.verified();
        }
    }

    @Test
    void aLongRunIsEnteredAtAWaypoint() throws SnapshotException {
        Recording live = Recording.of("10 FOR I=1 TO 400000:A=A+1:NEXT", "RUN");
        Waypoints known = live.verified().waypoints();
        AtomicInteger slices = new AtomicInteger();
        Segment segment = new Segment(known, live.log(), new Segment.Host() {
            @Override
            public void pace() {
                slices.incrementAndGet();
            }

            @Override
            public void accelerate(Machine machine) {}
        });

        assertThat(segment.seek(Goal.statement(700_002)).machine().variables()).contains(new Variable("A", "350000"));
        assertThat(slices).hasValueLessThan(3);
    }

    @Test
    void aTimeShowsAllThatHadHappenedByThen() throws SnapshotException {
        Segment segment = Recording.of("PRINT 6*7", "PRINT 7*8").verified();

        assertThat(screenAt(segment, 1_999)).doesNotContain("PRINT");
        assertThat(screenAt(segment, 2_000)).contains(" 42");
        assertThat(screenAt(segment, 2_999)).doesNotContain("7*8");
        assertThat(screenAt(segment, 3_000)).contains(" 56");
    }

    @Test
    void timeRunsEvenlyThroughARunAndStandsStillInAPause() throws SnapshotException {
        Recording live = Recording.of("10 GOTO 10");
        live.machine.type("RUN\r");
        long began = live.machine.clock();
        for (int tick = 0; tick < 200; tick++) {
            live.pass(tick == 100 ? 60_000 : 100);
            live.machine.run(Budget.ofCycles(1_000_000));
        }
        Segment segment = live.verified();

        assertThat(segment.seek(Goal.time(7_000)).machine().clock() - began).isCloseTo(50_000_000, withinPercentage(2));
        assertThat(segment.seek(Goal.time(40_000)).machine().clock() - began)
                .isCloseTo(100_000_000, withinPercentage(1));
        assertThat(segment.seek(Goal.statement(live.machine.statements() * 3 / 4))
                        .millis())
                .isCloseTo(77_000, withinPercentage(1));
    }

    private static String screenAt(Segment segment, long millis) {
        return segment.seek(Goal.time(millis)).machine().screen().toText();
    }

    @Test
    void aLogThatThisVersionDoesNotFollowIsFoundOut() throws SnapshotException {
        Recording live = Recording.of("A=1", "PRINT A");
        List<UnaryOperator<LogEntry.Builder>> changes = List.of(
                entry -> entry.setCycles(entry.getCycles() + 5_000),
                entry -> entry.setCycles(entry.getCycles() - 1),
                entry -> entry.setData(ByteString.copyFromUtf8("PRINT B\r")),
                entry -> entry.setKindValue(99));

        for (UnaryOperator<LogEntry.Builder> change : changes) {
            List<LogEntry> log = new ArrayList<>(live.log());
            log.set(1, change.apply(log.get(1).toBuilder()).build());
            assertThat(Recording.segment(live.start(), log, false).leadsTo(live.machine))
                    .isFalse();
        }
    }

    @Test
    void runsErrorsAndTypedLinesAreMarkedWhereTheyHappened() {
        Recording live = Recording.of("10 A=1:STOP:A=1/0", "RUN", "CONT", "20", "PRINT \"\33");

        assertThat(live.marks())
                .extracting(mark -> mark.getKind().name().substring(10) + " " + mark.getText()
                        + (mark.getMoment().hasStatement()
                                ? " before " + (mark.getMoment().getStatement() + 1)
                                : ""))
                .startsWith(
                        "TYPED 10 A=1:STOP:A=1/0",
                        "TYPED RUN",
                        "RUN  before 2",
                        "END STOP",
                        "TYPED CONT",
                        "RUN  before 5",
                        "ERROR /0 before 5",
                        "TYPED 20",
                        "ERROR UL")
                .noneMatch(mark -> mark.contains("\33"));
    }
}
