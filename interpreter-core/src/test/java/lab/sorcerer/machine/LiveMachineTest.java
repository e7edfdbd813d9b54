package lab.sorcerer.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import lab.sorcerer.machine.MachineEvent.Ending;
import lab.sorcerer.machine.Status.Activity;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a machine with somebody at it can do: break, hold keys, reset, and wait for devices. */
class LiveMachineTest {
    private static final long SECOND = Machine.CYCLES_PER_SECOND;

    private final Student student = new Student();

    private void start(String... lines) {
        student.enter(lines);
        student.machine.type("RUN\r");
        student.run(SECOND);
    }

    @Test
    void breakStopsALoopAheadOfQueuedKeysAndContGoesOn() {
        start("10 FOR I=1 TO 9999:NEXT:PRINT I");
        student.machine.type("CONT\r");
        assertThat(student.pressBreak()).isEqualTo("BREAK IN 10\nREADY\n 10000 \nREADY\n");
        assertThat(student.events(MachineEvent.RunStarted.class))
                .extracting(MachineEvent.RunStarted::continued)
                .containsExactly(false, true);
        assertThat(student.events(MachineEvent.RunEnded.class))
                .extracting(MachineEvent.RunEnded::ending)
                .containsExactly(Ending.BREAK, Ending.END);
    }

    @ParameterizedTest
    @ValueSource(strings = {"18 FE", "76", "CD 09 E0 28 FB C9", "CD 0F E0 C9"})
    void breakStopsMachineCode(String code) {
        student.machineCode(code);
        start("10 A=3:X=USR(0)");
        assertThat(student.pressBreak()).isEqualTo("BREAK IN 10\nREADY\n");
        assertThat(student.enter("PRINT A")).isEqualTo(" 3 \nREADY\n");
    }

    @Test
    void machineCodeCanNoticeBreakForItself() {
        student.machineCode("CD 15 E0 28 FB 32 40 00 C9");
        start("10 X=USR(0)", "20 PRINT \"ON\"");
        assertThat(student.pressBreak()).isEqualTo("BREAK IN 10\nREADY\n");
        assertThat(student.enter("PRINT PEEK(64):CONT")).isEqualTo(" 3 \nON\nREADY\n");
    }

    @Test
    void breakUnhooksAnOutputRoutineThatHangs() {
        student.machineCode("18 FE");
        start("10 POKE -16432,0:POKE -16431,0:PRINT 1");
        assertThat(student.pressBreak()).endsWith("BREAK IN 10\nREADY\n");
        assertThat(student.enter("PRINT 2")).isEqualTo(" 2 \nREADY\n");
    }

    @Test
    void breakStopsFunctionsThatWouldTakeYears() {
        List<String> lines = new ArrayList<>(List.of("1 DEF FNA(X)=1", "99 PRINT FNZ(0)"));
        for (char name = 'B'; name <= 'Z'; name++) {
            String inner = "FN" + (char) (name - 1) + "(X)";
            lines.add((int) name + " DEF FN" + name + "(X)=" + inner + "*" + inner + "*" + inner);
        }
        start(lines.toArray(String[]::new));
        assertThat(student.stop).isEqualTo(StopReason.CYCLES_SPENT);
        assertThat(student.pressBreak()).isEqualTo("BREAK IN 99\nREADY\n");
    }

    @Test
    void breakEndsAListing() {
        student.enter("10 REM");
        student.machine.write(Program.ADDRESS, new byte[] {(byte) 0xD5, 1});
        student.machine.type("LIST\r");
        assertThat(student.run(SECOND)).contains("10 REM\n10 REM");
        assertThat(student.pressBreak()).endsWith("\nREADY\n");
        assertThat(student.stop).isEqualTo(StopReason.WAITING_FOR_KEYS);
    }

    @Test
    void runStopPausesWhileItIsHeld() {
        start("10 FOR I=1 TO 2000:NEXT:PRINT \"DONE\"");
        student.machine.keyDown(Key.RUN_STOP);
        assertThat(student.run(100 * SECOND)).isEmpty();
        assertThat(student.stop).isEqualTo(StopReason.HELD);
        student.machine.keyUp(Key.RUN_STOP);
        assertThat(student.run(100 * SECOND)).isEqualTo("DONE\nREADY\n");
    }

    @Test
    void heldKeysShowInTheMatrix() {
        student.machine.keyDown(Key.A);
        assertThat(student.enter("OUT 254,2:PRINT INP(254) AND 31;:OUT 254,3:PRINT INP(254) AND 31"))
                .isEqualTo(" 27  31 \nREADY\n");
    }

    @Test
    void waitSleepsUntilThePortIsDriven() throws SnapshotException {
        student.machine.drivePort(9, 0);
        start("10 WAIT 9,4:PRINT INP(9)");
        long clock = student.machine.clock();
        student.moveThroughSnapshot();
        student.run(SECOND);
        assertThat(student.stop).isEqualTo(StopReason.WAITING_FOR_PORT);
        assertThat(student.machine.clock()).isEqualTo(clock);
        assertThat(student.machine.status()).isEqualTo(new Status(Activity.PORT, 10, null, false));
        student.machine.drivePort(9, 6);
        assertThat(student.run(SECOND)).isEqualTo(" 6 \nREADY\n");
    }

    @Test
    void breakEndsAWaitAndContWaitsAgain() {
        start("10 WAIT 9,1,1");
        assertThat(student.pressBreak()).isEqualTo("BREAK IN 10\nREADY\n");
        student.enter("CONT");
        assertThat(student.stop).isEqualTo(StopReason.WAITING_FOR_PORT);
    }

    @Test
    void waitOnTheSyncBitTakesOneFrameForEachPair() {
        student.enter("10 FOR I=1 TO 600:WAIT 254,32,32:WAIT 254,32:NEXT");
        long before = student.machine.clock();
        student.enter("RUN");
        assertThat((student.machine.clock() - before) / 35_061).isBetween(600L, 603L);
    }

    @Test
    void onlyListenedPortsGiveEvents() {
        student.machine.listenToPort(7, true);
        student.enter("OUT 7,42:OUT 8,1");
        assertThat(student.events(MachineEvent.PortWritten.class))
                .extracting(written -> written.port() + "=" + written.value())
                .containsExactly("7=42");
    }

    @Test
    void thePrinterTakesAByteWhenBitSevenFalls() {
        student.enter("OUT 255,193:OUT 255,65:OUT 255,66:OUT 255,200", "BYE", "SE O=L", "PP");
        assertThat(student.printed()).isEqualTo("A\r>PP\rREADY\r");
    }

    @Test
    void aSearchWaitsAtTheEndOfTheTapeUntilARewind() throws SnapshotException {
        student.enter("10 PRINT \"SAVED\"", "CSAVE ONE", "NEW", "CLOAD ONE");
        assertThat(student.stop).isEqualTo(StopReason.WAITING_FOR_TAPE);
        assertThat(student.machine.status().activity()).isEqualTo(Activity.TAPE);
        assertThat(student.machine.deck(1).motorOn()).isTrue();
        student.moveThroughSnapshot();
        student.machine.deck(1).wind(0);
        assertThat(student.enter("RUN")).endsWith("READY\nSAVED\nREADY\n");
        assertThat(student.machine.deck(1).motorOn()).isFalse();
        assertThat(student.machine.program()).isEqualTo(Student.program("10 PRINT \"SAVED\""));
    }

    @Test
    void breakEndsATapeSearchAndKeepsTheProgram() {
        student.enter("10 PRINT \"KEPT\"", "CLOAD");
        assertThat(student.pressBreak()).isEqualTo("BREAK\nREADY\n");
        assertThat(student.enter("RUN")).isEqualTo("KEPT\nREADY\n");
    }

    @Test
    void csaveEndsItsSliceBeforeReady() {
        student.enter("10 REM");
        student.machine.type("CSAVE\r");
        assertThat(student.machine.run(Budget.UNLIMITED)).isEqualTo(StopReason.CYCLES_SPENT);
        List<MachineEvent> events = student.machine.takeEvents();
        assertThat(events.get(events.size() - 1)).isInstanceOf(MachineEvent.Recorded.class);
        assertThat(student.run(SECOND)).isEqualTo("READY\n");
    }

    @Test
    void theMonitorLoadsAndStartsAProgramWithAGoAddress() {
        student.enter("10 PRINT \"STARTED\"", "BYE", "SE X=C858", "PP", "CSAVE AUTO", "NEW");
        student.machine.deck(1).wind(0);
        assertThat(student.enter("BYE", "LOG")).endsWith("STARTED\nREADY\n");
    }

    @Test
    void everyWayOfLosingAProgramFirstHandsItOver() {
        Program program = Student.program("10 REM PRECIOUS");
        List<Runnable> ways = List.of(
                () -> student.enter("NEW"),
                () -> student.enter("BYE", "PP X"),
                () -> student.machine.reset(),
                () -> student.machine.load(Program.EMPTY),
                () -> {
                    student.enter("CSAVE");
                    student.machine.deck(1).wind(0);
                    student.enter("CLOAD");
                });
        for (Runnable way : ways) {
            student.machine.load(program);
            student.events.clear();
            way.run();
            student.run(SECOND);
            assertThat(student.events(MachineEvent.ProgramWiped.class))
                    .extracting(MachineEvent.ProgramWiped::program)
                    .containsExactly(program);
        }
    }

    @Test
    void aProgramThatArrivesDuringInputEndsTheQuestion() {
        start("10 INPUT A");
        student.machine.load(Student.program("10 PRINT 2"));
        assertThat(student.enter("RUN")).isEqualTo("\nREADY\n 2 \nREADY\n");
    }

    @Test
    void escapeResetKeepsTheProgramAndItsVariables() {
        start("10 A=5", "20 GOTO 20");
        student.machine.warmReset();
        assertThat(student.enter("PRINT A:LIST 20")).isEqualTo("READY\n 5 \n\n20 GOTO 20\nREADY\n");
    }

    @Test
    void aFailedRunSaysWhereAndWhyAfterItsMessage() {
        student.enter("10 A=1.5:B$=\"HI\":DIM C(2):C(1)=7", "20 PRINT 1/0", "RUN");
        assertThat(student.machine.status())
                .isEqualTo(new Status(Activity.READY, 20, BasicError.DIVISION_BY_ZERO, false));
        assertThat(student.events.get(student.events.size() - 1))
                .isEqualTo(new MachineEvent.RunEnded(
                        student.machine.clock(), Ending.ERROR, 20, BasicError.DIVISION_BY_ZERO));
        assertThat(student.machine.variables())
                .containsExactly(
                        new Variable("A", "1.5"), new Variable("B$", "\"HI\""), new Variable("C(2)", "0, 7, 0"));
    }

    @Test
    void eventsThatAreNotTakenStopTheMachineRatherThanGrow() {
        student.machine.type("10 PRINT \"X\":GOTO 10\rRUN\r");
        assertThat(student.machine.run(Budget.UNLIMITED)).isEqualTo(StopReason.CYCLES_SPENT);
        long clock = student.machine.clock();
        student.machine.run(Budget.UNLIMITED);
        assertThat(student.machine.clock()).isEqualTo(clock);
    }

    @Test
    void refusesWhatDoesNotFit() {
        Machine small = Machine.switchOn(8);
        assertThatThrownBy(() -> small.load(Program.of(new byte[8000]))).hasMessageContaining("8 KB machine has room");
        assertThatThrownBy(() -> small.setStringSpace(9000)).hasMessageContaining("no room for 9000");
        assertThat(small.type("A".repeat(Machine.KEY_QUEUE_LIMIT + 1))).isFalse();
        assertThat(small.keysWaiting()).isZero();
    }
}
