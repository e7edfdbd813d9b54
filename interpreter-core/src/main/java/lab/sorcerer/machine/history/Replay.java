package lab.sorcerer.machine.history;

import java.util.List;
import lab.sorcerer.machine.Budget;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.SnapshotException;
import lab.sorcerer.machine.debug.Subject;
import lab.sorcerer.machine.internal.Computer;
import lab.sorcerer.machine.internal.Flow;
import lab.sorcerer.machine.internal.Parts;
import lab.sorcerer.proto.internal.v1.LogEntry;
import lab.sorcerer.proto.internal.v1.Stop;

/** A machine that goes through a log again. */
public final class Replay {
    /** No clock has more points than this at which a machine can stop. */
    private static final int MOST_STOPS = 4;

    private final List<LogEntry> log;
    private final Machine machine;
    private final Computer computer;
    private int index;
    private long entryClock;
    private long entryMillis;
    private Stop stop = Stop.STOP_UNSPECIFIED;
    private int standstills;
    private boolean diverged;
    private boolean taking;

    Replay(List<LogEntry> log, Waypoint from) {
        this.log = log;
        try {
            machine = Machine.restore(from.snapshot());
        } catch (SnapshotException e) {
            throw new IllegalStateException("this build cannot restore its own snapshot", e);
        }
        computer = Parts.of(machine).computer();
        index = from.entry();
        entryClock = from.entryClock();
        entryMillis = from.entryMillis();
    }

    public Machine machine() {
        return machine;
    }

    /** The time of the point that it has reached. */
    public long millis() {
        return millisAt(log, index, entryMillis, machine.clock() - entryClock);
    }

    /** A write that is made at this very point. */
    Subject.Write write() {
        Flow.Phase phase = computer.flow.phase;
        boolean inStatement = phase == Flow.Phase.RUN || phase == Flow.Phase.REPLY || phase == Flow.Phase.LIST;
        return new Subject.Write(machine.statements(), taking ? entryMillis : millis(), inStatement && !taking);
    }

    /** The running within an entry is taken to have been even. */
    static long millisAt(List<LogEntry> log, int index, long entryMillis, long cycles) {
        LogEntry entry = index < log.size() ? log.get(index) : LogEntry.getDefaultInstance();
        return entryMillis
                + (cycles == 0
                        ? 0
                        : (long) Math.ceil(Math.min(1, (double) cycles / entry.getCycles()) * entry.getRanMillis()));
    }

    /** Whether the machine has not done what the log says it did. */
    boolean hasDiverged() {
        return diverged;
    }

    /** Runs for a millisecond or so, or takes one input. False once it can go no further towards the goal. */
    boolean advance(Goal goal) {
        if (index == log.size() || diverged) {
            return false;
        }
        LogEntry entry = log.get(index);
        long end = entryClock + entry.getCycles();
        long elapsed = goal.millis() - entryMillis;
        long limit = elapsed >= entry.getRanMillis()
                ? end
                : entryClock + (long) ((double) elapsed / entry.getRanMillis() * entry.getCycles());
        if (index == goal.entry()) {
            limit = Math.min(limit, goal.clock());
        }
        if (machine.clock() < limit) {
            return runTowards(limit, goal.statements());
        }
        if (index == goal.entry() || elapsed < entry.getRanMillis()) {
            return false;
        }
        settle(entry.getStop());
        diverged = machine.clock() != end;
        if (diverged || elapsed < entry.getRanMillis() + entry.getIdleMillis()) {
            return false;
        }
        take(entry);
        return true;
    }

    private boolean runTowards(long limit, long statements) {
        long before = machine.clock();
        run(Budget.QUANTUM
                .withCycles(Math.min(Budget.QUANTUM.cycles(), limit - before))
                .withStatements(Math.max(0, statements - machine.statements())));
        if (stop == Stop.STOP_MACHINE_CODE && machine.clock() < limit) {
            // On to a point that a clock alone can name, where a waypoint may be taken.
            run(Budget.ofCycles(1).withStatements(Math.max(0, statements - machine.statements())));
        }
        standstills = machine.clock() == before ? standstills + 1 : 0;
        diverged = standstills > MOST_STOPS;
        return stop != Stop.STOP_STATEMENT;
    }

    /** Takes the steps that cost no cycles, up to where the machine stopped then. */
    private void settle(Stop wanted) {
        Budget any = Budget.ofCycles(1);
        Budget budget = switch (wanted) {
            case STOP_STATEMENT -> any.withStatements(0);
            case STOP_OUTPUT -> any.withOutput(0);
            case STOP_MACHINE_CODE -> any.withMachineCode(0);
            case STOP_WAIT, STOP_EVENT, STOP_UNSPECIFIED, UNRECOGNIZED -> any;
        };
        for (int tries = 0; wanted != Stop.STOP_UNSPECIFIED && stop != wanted && tries < MOST_STOPS; tries++) {
            run(budget);
        }
    }

    private void run(Budget budget) {
        stop = Journal.stopOf(machine.run(budget), computer);
        machine.takeEvents();
    }

    private void take(LogEntry entry) {
        entryMillis += entry.getRanMillis() + entry.getIdleMillis();
        taking = true;
        try {
            Inputs.apply(entry, machine);
        } catch (IllegalArgumentException refused) {
            diverged = true;
        }
        machine.takeEvents();
        taking = false;
        index++;
        entryClock = machine.clock();
        stop = Stop.STOP_UNSPECIFIED;
    }

    /** Whether {@link Goal#of} could name this point, even once the log has grown. */
    boolean isAtWaypoint() {
        return stop == Stop.STOP_UNSPECIFIED
                && !diverged
                && index < log.size()
                && machine.clock() < entryClock + log.get(index).getCycles();
    }

    Waypoint waypoint() {
        return new Waypoint(
                machine.snapshot(),
                index,
                entryClock,
                entryMillis,
                machine.clock(),
                machine.statements(),
                Journal.work(machine));
    }
}
