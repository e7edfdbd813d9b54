package lab.sorcerer.machine.history;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.MachineEvent;
import lab.sorcerer.machine.Status;
import lab.sorcerer.machine.StopReason;
import lab.sorcerer.machine.debug.Shown;
import lab.sorcerer.machine.internal.Computer;
import lab.sorcerer.machine.internal.Observer;
import lab.sorcerer.machine.internal.Parts;
import lab.sorcerer.proto.internal.v1.InputKind;
import lab.sorcerer.proto.internal.v1.InputLog;
import lab.sorcerer.proto.internal.v1.JournalState;
import lab.sorcerer.proto.internal.v1.LogEntry;
import lab.sorcerer.proto.internal.v1.MarkList;
import lab.sorcerer.proto.internal.v1.Stop;
import lab.sorcerer.proto.v1.HistoryMark;
import lab.sorcerer.proto.v1.MarkKind;
import lab.sorcerer.proto.v1.Moment;

/**
 * Logs each input of a machine with the point at which it took it, and notes what a timeline should mark. It is told the
 * time, in milliseconds since 1970.
 */
public final class Journal {
    /** A machine that runs on after standing still for this long gets an entry, so that times between stay close. */
    private static final long STILL_MILLIS = 300;

    private static final int MOST_MARKS = 100;
    private static final int MOST_TYPED_MARKS = 10;
    private static final int LONGEST_MARK = 64;

    private final Computer computer;
    private final InputLog.Builder log = InputLog.newBuilder();
    private final MarkList.Builder marks = MarkList.newBuilder();
    private int bytes;
    private long now;
    private long loggedAt;
    private long movedAt;
    private long seenClock;
    private long cycles;
    private Stop stop;

    /** From now on it hears all that is done to the machine. */
    public Journal(Machine machine, JournalState state) {
        computer = Parts.of(machine).computer();
        loggedAt = state.getLoggedAt();
        movedAt = loggedAt + state.getSince().getRanMillis();
        now = movedAt;
        seenClock = machine.clock();
        cycles = state.getSince().getCycles();
        stop = state.getSince().getStop();
        computer.observeWith(new Listener());
    }

    /** A rough measure of how long the machine's life would take to replay: about one for each statement. */
    public static long work(Machine machine) {
        return machine.clock() / 2000 + machine.machineCodeCycles() / 150;
    }

    /** A log's time never goes back, though the clock on the wall may. */
    public void setTime(long millis) {
        now = Math.max(now, millis);
    }

    /** Logs how far the machine has come, so that a checkpoint can follow. */
    public void catchUp() {
        add(LogEntry.newBuilder());
    }

    /** About the size of what {@link #takeLog} would give. */
    public int bytes() {
        return bytes;
    }

    /** The entries since the last call. */
    public InputLog takeLog() {
        InputLog taken = log.build();
        log.clear();
        bytes = 0;
        return taken;
    }

    /** The marks since the last call; of a flood, the first. */
    public MarkList takeMarks() {
        MarkList taken = marks.build();
        marks.clear();
        return taken;
    }

    public JournalState state() {
        return JournalState.newBuilder()
                .setLoggedAt(loggedAt)
                .setSince(withRun(LogEntry.newBuilder()))
                .build();
    }

    private LogEntry.Builder withRun(LogEntry.Builder entry) {
        return entry.setCycles(cycles).setStop(stop).setRanMillis(movedAt - loggedAt);
    }

    private void add(LogEntry.Builder input) {
        LogEntry entry = withRun(input).setIdleMillis(now - movedAt).build();
        log.addEntries(entry);
        bytes += entry.getSerializedSize() + 2;
        loggedAt = now;
        movedAt = now;
        cycles = 0;
        stop = Stop.STOP_UNSPECIFIED;
    }

    /** Where the slice that has just ended stopped. */
    static Stop stopOf(StopReason reason, Computer computer) {
        if (reason != StopReason.CYCLES_SPENT) {
            return reason.isWait()
                    ? Stop.STOP_WAIT
                    : reason == StopReason.OUTPUT_SPENT ? Stop.STOP_OUTPUT : Stop.STOP_STATEMENT;
        }
        if (computer.events.isFull()) {
            // A replay's events pile up differently. The step that filled them took cycles, unless it called a hook.
            return computer.processor.isActive() ? Stop.STOP_MACHINE_CODE : Stop.STOP_UNSPECIFIED;
        }
        if (computer.clock.sliceWasEnded()) {
            return Stop.STOP_EVENT;
        }
        return computer.clock.sliceIsOver() ? Stop.STOP_UNSPECIFIED : Stop.STOP_MACHINE_CODE;
    }

    private final class Listener implements Observer {
        @Override
        public void input(InputKind kind, int number, byte[] data) {
            add(LogEntry.newBuilder().setKind(kind).setNumber(number).setData(ByteString.copyFrom(data)));
            seenClock = computer.clock.now;
            switch (kind) {
                case INPUT_KIND_LOAD -> mark(MarkKind.MARK_KIND_LOAD, "", Status.NO_LINE, atTime());
                case INPUT_KIND_RESET, INPUT_KIND_WARM_RESET ->
                    mark(MarkKind.MARK_KIND_RESET, "", Status.NO_LINE, atTime());
                case INPUT_KIND_INSERT -> mark(MarkKind.MARK_KIND_TAPE, "", Status.NO_LINE, atTime());
                default -> {}
            }
        }

        @Override
        public void stopped(StopReason reason) {
            long moved = computer.clock.now - seenClock;
            if (moved > 0) {
                if (now - movedAt > STILL_MILLIS) {
                    catchUp();
                }
                seenClock += moved;
                cycles += moved;
                movedAt = now;
            }
            Stop reached = stopOf(reason, computer);
            if (moved > 0 || reached != Stop.STOP_UNSPECIFIED) {
                stop = reached;
            }
        }

        @Override
        public void lineEntered(String line) {
            if (marks.getMarksCount() < MOST_TYPED_MARKS) {
                mark(
                        MarkKind.MARK_KIND_TYPED,
                        line.substring(0, Math.min(line.length(), LONGEST_MARK)),
                        Status.NO_LINE,
                        atTime());
            }
        }

        @Override
        public void failed(boolean inStatement) {
            mark(
                    MarkKind.MARK_KIND_ERROR,
                    requireNonNull(computer.flow.error).code(),
                    computer.flow.stoppedLine,
                    inStatement ? before(0) : atTime());
        }

        @Override
        public void happened(MachineEvent event) {
            if (event instanceof MachineEvent.RunStarted started) {
                // CONT starts the run itself; RUN leaves that to the program's first statement.
                mark(MarkKind.MARK_KIND_RUN, "", Status.NO_LINE, before(started.continued() ? 1 : 0));
            } else if (event instanceof MachineEvent.RunEnded ended && ended.error() == null) {
                mark(MarkKind.MARK_KIND_END, ended.ending().name(), ended.line(), atTime());
            }
        }

        private Moment atTime() {
            return Moment.newBuilder().setTime(Times.timestamp(now)).build();
        }

        /** Just before the last statement that was started, or one so many after it. */
        private Moment before(int later) {
            return Moment.newBuilder()
                    .setStatement(Math.max(0, computer.clock.statements - 1 + later))
                    .build();
        }

        private void mark(MarkKind kind, String text, int line, Moment moment) {
            if (marks.getMarksCount() < MOST_MARKS) {
                HistoryMark.Builder mark = marks.addMarksBuilder()
                        .setKind(kind)
                        .setPoint(Times.point(now, computer.clock.statements))
                        .setMoment(moment)
                        .setText(Shown.text(text));
                if (line != Status.NO_LINE) {
                    mark.setLine(line);
                }
            }
        }
    }
}
