package lab.sorcerer.cli.local;

import java.util.concurrent.TimeUnit;
import lab.sorcerer.cli.run.KeyInput;
import lab.sorcerer.cli.run.RunOutcome;
import lab.sorcerer.cli.run.RunOutcome.Kind;
import lab.sorcerer.cli.run.RunOutput;
import lab.sorcerer.cli.run.RunRequest;
import lab.sorcerer.machine.Accelerator;
import lab.sorcerer.machine.Budget;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.MachineEvent;
import lab.sorcerer.machine.Status;
import lab.sorcerer.machine.StopReason;
import lab.sorcerer.machine.debug.Tracer;
import lab.sorcerer.machine.job.JobRun;
import org.jspecify.annotations.Nullable;

/** One program, from RUN to READY. */
final class LocalRun {
    private static final long FLUSH_NANOS = 20_000_000;

    /** A program that polls gets a key between slices, so they start this short, and grow while it takes none. */
    private static final long TYPING_SLICE = Machine.CYCLES_PER_SECOND / 20;

    /** For one that cannot poll: a few milliseconds of compiled code. The interpreter ends every slice. */
    private static final long LONG_SLICE = 20 * Budget.QUANTUM.cycles();

    private final RunRequest request;
    private final KeyInput keys;
    private final RunOutput output;
    private final Machine machine;
    private final Pacer pacer;
    private final KeyWatch keyWatch;
    private final @Nullable Tracer tracer;
    private final long longestSlice;
    private long flushed = System.nanoTime();
    private long lastKeyClock;
    private long pollsSeen;
    private boolean faulted;
    private long statementsSeen;
    private long lastStatementClock;

    LocalRun(RunRequest request, KeyInput keys, RunOutput output, Accelerator accelerator) {
        this.request = request;
        this.keys = keys;
        this.output = output;
        this.machine = request.setup().switchOn();
        machine.accelerateWith(accelerator);
        this.pacer = new Pacer(request.setup().speed(), machine);
        this.longestSlice = request.mayPollKeys() || request.trace() ? Budget.QUANTUM.cycles() : LONG_SLICE;
        this.keyWatch = new KeyWatch(machine);
        this.tracer = request.trace() ? new Tracer(machine, this::trace) : null;
    }

    private void trace(String line) {
        show();
        output.trace(line);
    }

    RunOutcome run() {
        machine.type(request.startKeys());
        Kind kind = null;
        try {
            while (kind == null) {
                kind = slice();
            }
        } catch (InterruptedException e) {
            kind = Kind.INTERRUPTED;
        }
        if (tracer != null) {
            tracer.finish();
        }
        Status status = machine.status();
        return new RunOutcome(
                kind,
                status.line(),
                status.error(),
                machine.explainError(),
                machine.screen(),
                request.setup().recorded(machine, 1),
                request.setup().recorded(machine, 2));
    }

    /** Runs for a while, and says how the run has ended, if it has. */
    private @Nullable Kind slice() throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        long statements = request.maxStatements() - machine.statements();
        long cycles = Math.min(pacer.sliceCycles(longestSlice), TYPING_SLICE + (machine.clock() - lastKeyClock) / 8);
        StopReason reason = machine.run(Budget.QUANTUM.withCycles(cycles).withStatements(statements));
        show();
        long rest = pacer.nanosAhead(machine);
        if (reason.isWait() || rest > 0 || System.nanoTime() - flushed > FLUSH_NANOS) {
            output.flush();
            flushed = System.nanoTime();
        }
        TimeUnit.NANOSECONDS.sleep(rest);
        return switch (reason) {
            case CYCLES_SPENT, OUTPUT_SPENT -> hasStalled() ? Kind.STALLED : serveKeyPolls();
            case STATEMENTS_SPENT -> Kind.STATEMENT_LIMIT;
            case WAITING_FOR_KEYS -> serveLine();
            case WAITING_FOR_PORT -> Kind.WAITING_FOR_PORT;
            case WAITING_FOR_TAPE -> Kind.WAITING_FOR_TAPE;
            case HALTED, HELD -> Kind.HALTED;
        };
    }

    /** A limit on statements cannot end a loop that starts none, so it brings the limits of a job with it. */
    private boolean hasStalled() {
        if (machine.statements() != statementsSeen) {
            statementsSeen = machine.statements();
            lastStatementClock = machine.clock();
        }
        long stalled = Math.max(machine.machineCodeCycles(), machine.clock() - lastStatementClock);
        return request.maxStatements() != Long.MAX_VALUE && stalled >= JobRun.LONGEST_STALL;
    }

    private void show() {
        for (MachineEvent event : machine.takeEvents()) {
            keyWatch.restart();
            if (event instanceof MachineEvent.Output sent) {
                output.output(sent.source(), sent.text());
            } else if (event instanceof MachineEvent.Printed printed) {
                output.printed(printed.text());
            } else if (event instanceof MachineEvent.KeysTaken) {
                lastKeyClock = event.clock();
            } else if (event instanceof MachineEvent.RunEnded ended) {
                faulted = ended.ending() == MachineEvent.Ending.FAULT;
            }
        }
    }

    private @Nullable Kind serveLine() throws InterruptedException {
        Status status = machine.status();
        boolean inMonitor = status.activity() == Status.Activity.MONITOR;
        if (status.activity() == Status.Activity.READY
                || (inMonitor && request.file().isMachineCode())) {
            if (status.error() != null) {
                return Kind.ERROR;
            }
            return faulted ? Kind.FAULT : Kind.FINISHED;
        }
        String line = keys.awaitLine();
        machine.type(line);
        if (!line.isEmpty()) {
            return null;
        }
        return inMonitor ? Kind.FINISHED : Kind.INPUT_RAN_OUT;
    }

    /** Gives a key only to a program that has just looked for one, so that other programs leave standard input alone. */
    private @Nullable Kind serveKeyPolls() throws InterruptedException {
        if (machine.emptyKeyPolls() != pollsSeen && machine.keysWaiting() == 0) {
            machine.type(keys.pollKey());
        }
        pollsSeen = machine.emptyKeyPolls();
        if (!keyWatch.programWaits()) {
            return null;
        }
        output.flush();
        // A key that still waits is one that it will never take: it reads the key matrix.
        if (machine.keysWaiting() > 0 || !keys.await()) {
            return Kind.INPUT_RAN_OUT;
        }
        machine.type(keys.pollKey());
        return null;
    }
}
