package lab.sorcerer.machine.job;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import lab.sorcerer.machine.Accelerator;
import lab.sorcerer.machine.Budget;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.MachineEvent;
import lab.sorcerer.machine.SnapshotException;
import lab.sorcerer.machine.StopReason;
import lab.sorcerer.machine.internal.Parts;
import org.jspecify.annotations.Nullable;

/** A {@link Job} being run, all at once or a slice at a time. */
public final class JobRun {
    /**
     * A job ends when it has spent this many cycles in machine code, or this many with no statement started: a quarter
     * of an hour of the original's time. Nothing else would end such a loop.
     */
    public static final long LONGEST_STALL = 2_000_000_000L;

    /** The stall limits are looked at on multiples of this, so that how a job is sliced cannot change where it ends. */
    private static final long CHECK_INTERVAL = LONGEST_STALL / 8;

    private static final String BYE = "BYE\r";

    private final Job job;
    private final long snapshotEvery;
    private final long startClock;
    private final StringBuilder output = new StringBuilder();
    private final StringBuilder printer = new StringBuilder();
    private Machine machine;
    private @Nullable Consumer<MachineEvent> observer;
    private @Nullable Accelerator accelerator;
    private @Nullable Predicate<Machine> typist;
    private JobResult.@Nullable Stop stop;

    private long nextCheck = CHECK_INTERVAL;
    private long statementsAtProgress;
    private long cyclesAtProgress;

    /** Set until the BYE that leads to machine code is done. It writes to BASIC's work area, where that code may lie. */
    private boolean leavingBasic;

    /** Throws IllegalArgumentException if the program does not fit the machine. */
    public JobRun(Job job) {
        this(job, 0);
    }

    /**
     * As the other constructor, but moves the machine through snapshot bytes into a new one every so many statements,
     * and at every wait. 0 means never.
     */
    public JobRun(Job job, long snapshotEvery) {
        if (snapshotEvery < 0) {
            throw new IllegalArgumentException("the number of statements between snapshots cannot be negative");
        }
        this.job = job;
        this.snapshotEvery = snapshotEvery;
        machine = Machine.switchOn(job.ramKb);
        if (job.program != null) {
            machine.load(job.program);
        }
        writeBlocks();
        for (Map.Entry<Integer, byte[]> tape : job.tapes.entrySet()) {
            machine.deck(tape.getKey()).insert(tape.getValue());
        }
        machine.takeEvents();
        leavingBasic = !job.blocks.isEmpty() && job.keys.regionMatches(true, 0, BYE, 0, BYE.length());
        machine.type(leavingBasic ? job.keys.substring(0, BYE.length()) : job.keys);
        startClock = machine.clock();
    }

    private void writeBlocks() {
        job.blocks.forEach(block -> machine.write(block.getKey(), block.getValue()));
    }

    /** Shows every later event to the observer too. */
    public JobRun observe(Consumer<MachineEvent> eventObserver) {
        observer = eventObserver;
        return this;
    }

    /**
     * Is shown the machine whenever it waits for a line and has no keys. If it types some and returns true, the job goes
     * on. Keys that a run leaves unread are then dropped, and not taken for commands.
     */
    public JobRun continueWith(Predicate<Machine> typist) {
        this.typist = typist;
        Parts.of(machine).sequencer().dropUnreadKeys();
        return this;
    }

    /** The machine as it now stands. */
    public Machine machine() {
        return machine;
    }

    /** See {@link Machine#accelerateWith}. */
    public JobRun accelerateWith(Accelerator shared) {
        accelerator = shared;
        machine.accelerateWith(shared);
        return this;
    }

    /** Runs for at most about a millisecond of the host's time, and says whether the job has ended. */
    public boolean advance() {
        return advance(Budget.QUANTUM);
    }

    /** Runs for at most about this many cycles, and says whether the job has ended. */
    public boolean advance(long cycles) {
        return advance(Budget.ofCycles(cycles));
    }

    private boolean advance(Budget slice) {
        if (stop != null) {
            return true;
        }
        long statements = job.maxStatements - machine.statements();
        if (snapshotEvery > 0) {
            statements = Math.min(statements, snapshotEvery - machine.statements() % snapshotEvery);
        }
        long untilLimit = Math.max(0, Math.min(nextCheck, job.maxCycles) - cycles());
        StopReason reason = machine.run(slice.withStatements(statements)
                .withCycles(Math.min(slice.cycles(), untilLimit))
                .withOutput(job.maxOutput - output.length()));
        collect();
        if (snapshotEvery > 0 && reason != StopReason.CYCLES_SPENT) {
            moveThroughSnapshot();
        }
        if (leavingBasic && reason == StopReason.WAITING_FOR_KEYS) {
            leavingBasic = false;
            writeBlocks();
            machine.type(job.keys.substring(BYE.length()));
            return false;
        }
        if (reason == StopReason.WAITING_FOR_KEYS && typist != null && typist.test(machine)) {
            return false;
        }
        stop = stopFor(reason);
        return stop != null;
    }

    /** Runs to the end. */
    public JobResult finish() {
        while (stop == null) {
            advance(Long.MAX_VALUE);
        }
        return result();
    }

    /** Throws IllegalStateException until the job has ended. */
    public JobResult result() {
        if (stop == null) {
            throw new IllegalStateException("the job has not ended");
        }
        List<String> memory = new ArrayList<>();
        for (Job.Range range : job.reads) {
            memory.add(HexFormat.of().formatHex(machine.read(range.address(), range.length())));
        }
        List<byte[]> recorded = List.of(recorded(1), recorded(2));
        return new JobResult(
                output.toString(), printer.toString(), stop, memory, recorded, machine.statements(), cycles());
    }

    private long cycles() {
        return machine.clock() - startClock;
    }

    private byte[] recorded(int unit) {
        byte[] tape = machine.deck(unit).image();
        return Arrays.copyOfRange(tape, job.tapes.getOrDefault(unit, new byte[0]).length, tape.length);
    }

    private void collect() {
        for (MachineEvent event : machine.takeEvents()) {
            if (event instanceof MachineEvent.Output sent) {
                output.append(sent.text());
            } else if (event instanceof MachineEvent.Printed printed) {
                printer.append(printed.text());
            }
            if (observer != null) {
                observer.accept(event);
            }
        }
    }

    private void moveThroughSnapshot() {
        try {
            machine = Machine.restore(machine.snapshot());
            if (accelerator != null) {
                machine.accelerateWith(accelerator);
            }
            if (typist != null) {
                continueWith(typist);
            }
        } catch (SnapshotException refused) {
            throw new IllegalStateException("a machine refused its own snapshot", refused);
        }
    }

    private JobResult.@Nullable Stop stopFor(StopReason reason) {
        if (printer.length() > Job.LARGEST_MAX_OUTPUT) {
            printer.setLength((int) Job.LARGEST_MAX_OUTPUT);
            return JobResult.Stop.OUTPUT_LIMIT;
        }
        return switch (reason) {
            case STATEMENTS_SPENT -> machine.statements() == job.maxStatements ? JobResult.Stop.STATEMENT_LIMIT : null;
            case CYCLES_SPENT -> cycles() >= job.maxCycles || hasStalled() ? JobResult.Stop.CYCLE_LIMIT : null;
            case OUTPUT_SPENT -> JobResult.Stop.OUTPUT_LIMIT;
            case WAITING_FOR_KEYS -> JobResult.Stop.WAITING_FOR_KEYS;
            case WAITING_FOR_PORT -> JobResult.Stop.WAITING_FOR_PORT;
            case WAITING_FOR_TAPE -> JobResult.Stop.WAITING_FOR_TAPE;
            case HALTED, HELD -> JobResult.Stop.HALTED;
        };
    }

    private boolean hasStalled() {
        if (cycles() < nextCheck) {
            return false;
        }
        nextCheck = (cycles() / CHECK_INTERVAL + 1) * CHECK_INTERVAL;
        if (machine.statements() != statementsAtProgress) {
            statementsAtProgress = machine.statements();
            cyclesAtProgress = cycles();
        }
        return cycles() - cyclesAtProgress >= LONGEST_STALL || machine.machineCodeCycles() >= LONGEST_STALL;
    }
}
