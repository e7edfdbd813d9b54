package lab.sorcerer.worker.machine;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import lab.sorcerer.machine.Accelerator;
import lab.sorcerer.machine.Budget;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.MachineEvent;
import lab.sorcerer.machine.SnapshotException;
import lab.sorcerer.machine.Status;
import lab.sorcerer.machine.StopReason;
import lab.sorcerer.proto.events.v1.Output;
import lab.sorcerer.proto.internal.v1.Command;
import lab.sorcerer.proto.internal.v1.Delivery;
import lab.sorcerer.proto.internal.v1.Ledger;
import lab.sorcerer.proto.v1.AttachResponse;
import lab.sorcerer.proto.v1.Hold;
import lab.sorcerer.proto.v1.Input;
import lab.sorcerer.proto.v1.LiveOutput;
import lab.sorcerer.proto.v1.SessionStatus;
import lab.sorcerer.storage.DeckTable;
import lab.sorcerer.storage.HistoryTable;
import lab.sorcerer.storage.SessionLeases;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.storage.SnapshotTapes;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.machines.Statuses;
import lab.sorcerer.worker.WorkerSettings;
import lab.sorcerer.worker.devices.SessionDevices;
import lab.sorcerer.worker.machine.CommitTimer.Urgency;
import lab.sorcerer.worker.scheduling.Scheduler;
import org.jspecify.annotations.Nullable;

/**
 * A session's machine, with all that is committed beside it: it takes commands, runs, and says when it should be saved.
 * It knows nothing of threads, and is told the time.
 */
public final class SessionMachine {

    private static final long SAVE_AT_BYTES = 128 * 1024;
    private static final long STALL_AT_BYTES = 512 * 1024;
    private static final int MOST_WRITERS = 10_000;
    private static final int WRITERS_PER_COMMIT = 200;
    private static final int VERSIONS_PER_COMMIT = 8;
    /** How often a recording that did not fit the quota is offered to the library again. */
    private static final long REFILE_NANOS = 3_000_000_000L;

    private final String id;
    private final String owner;
    private final long epoch;
    private final WorkerSettings settings;
    private final Machine machine;
    private final SessionProgram program;
    private final SessionHistory history;
    private final SessionDebugger debugger;
    private final CommitTimer timer = new CommitTimer();
    private final Governor governor;
    private final EventRecorder recorder;
    private final SessionDevices devices;
    private final Consumer<AttachResponse> viewers;

    /** The number of each writer's last applied input, and those of them that the next commit is to store. */
    private final Map<String, Long> lastApplied;

    private final Map<String, Long> uncommitted = new HashMap<>();
    private long version;
    private boolean waiting;
    private boolean stopped;
    /** A recording has not been offered to the library yet, and the machine waits until it has. */
    private boolean tapeUnsaved;

    /** Whether the commit that is out is the one that offers it. */
    private boolean awaitsCommitOut;

    private long refileAt;

    /** When a machine wants to run again. */
    public enum NextRun {
        AT_ONCE,
        NEXT_TICK,
        /** Not until something changes. */
        NONE
    }

    public SessionMachine(
            SessionLeases.Lease lease,
            WorkerSettings settings,
            BooleanSupplier outboxFull,
            Consumer<AttachResponse> viewers,
            long now)
            throws SnapshotException {
        id = lease.id();
        owner = lease.owner();
        epoch = lease.epoch();
        version = lease.version();
        lastApplied = new HashMap<>(lease.lastApplied());
        this.settings = settings;
        this.viewers = viewers;
        SessionTable.State state = lease.state();
        machine = Machine.restore(state.snapshot());
        program = new SessionProgram(machine, state.program());
        history = new SessionHistory(machine, state, now);
        debugger = new SessionDebugger(machine, state.status().getDebugger(), now);
        governor = new Governor(settings, outboxFull, debugger::isStopped, state, now);
        recorder = new EventRecorder(id, owner, state.ledger());
        devices = new SessionDevices(machine, state.ledger(), viewers, now);
        waiting = state.status().getWaiting();
        refileAt = now;
        if (devices.hasUnfiled() && (!waiting || governor.isStorageFull())) {
            tapeUnsaved = true;
            timer.changed(Urgency.NOW, now);
        } else {
            governor.setStorageFull(false);
        }
        if (!state.ledger().hasHistory() && state.status().getHold() == Hold.HOLD_PAUSED) {
            // In a fork from the past, nobody holds the keys that were down then.
            machine.releaseKeys();
        }
        if (state.ledger().getInRun() && state.ledger().getRuns() == 0) {
            // A fork or an import that began in the middle of a run.
            recorder.startRun(machine.clock(), true);
            timer.changed(Urgency.LAZY, now);
        }
    }

    /** Whether a delivery may be applied now. If not, it may after a commit, or once the write rate allows. */
    public boolean isReadyFor(Delivery delivery, long now) {
        if (isCommitFull() || !governor.mayWrite(now)) {
            return false;
        }
        boolean next = delivery.getNumber() == lastApplied.getOrDefault(delivery.getWriter(), 0L) + 1;
        if (next && devices.mustFileFirst(delivery.getCommand().getDeck())) {
            timer.changed(Urgency.NOW, now);
            return false;
        }
        return true;
    }

    /** Whether the next commit has all that one session may add to it. */
    private boolean isCommitFull() {
        return recorder.pendingBytes() + history.pendingBytes() >= STALL_AT_BYTES
                || uncommitted.size() >= WRITERS_PER_COMMIT
                || program.versionsWaiting() >= VERSIONS_PER_COMMIT;
    }

    /**
     * Applies a delivery unless it was applied before. Either way the next commit acknowledges it.
     *
     * @return whether it was new
     * @throws StatusRuntimeException if it is refused, which changes nothing
     */
    public boolean deliver(Delivery delivery, long now) {
        long last = lastApplied.getOrDefault(delivery.getWriter(), 0L);
        boolean fresh = delivery.getNumber() > last;
        if (fresh) {
            if (delivery.getNumber() != last + 1) {
                throw GrpcErrors.precondition(
                        "input " + delivery.getNumber() + " is out of turn: the next is " + (last + 1));
            }
            if (last == 0 && lastApplied.size() >= MOST_WRITERS) {
                throw GrpcErrors.exhausted(
                        "the session has had " + MOST_WRITERS + " writers and requests in 7 days; fork it");
            }
            history.setTime(now);
            timer.changed(apply(delivery, now), now);
            devices.touched();
            waiting = false;
            lastApplied.put(delivery.getWriter(), ++last);
            collect(now);
        } else {
            timer.changed(Urgency.NOW, now);
        }
        uncommitted.put(delivery.getWriter(), last);
        return fresh;
    }

    private Urgency apply(Delivery delivery, long now) {
        Command command = delivery.getCommand();
        switch (command.getKindCase()) {
            case INPUT -> {
                return press(command.getInput(), delivery.getWriter(), now);
            }
            case PAUSED -> {
                if (!command.getPaused() && !governor.isPaused()) {
                    debugger.goOn();
                }
                governor.setPaused(command.getPaused());
                if (!command.getPaused()) {
                    renewQuota();
                }
            }
            case SPEED -> governor.setSpeed(command.getSpeed());
            case LOAD -> {
                program.load(command.getLoad());
                if (machine.status().activity() != Status.Activity.RUNNING) {
                    debugger.goOn();
                }
            }
            case DECK -> devices.operate(command.getDeck());
            case MOVE_TO -> {}
            case KIND_NOT_SET -> throw GrpcErrors.invalid("this worker does not know that command");
        }
        return Urgency.NOW;
    }

    private Urgency press(Input input, String writer, long now) {
        switch (input.getKindCase()) {
            case TEXT -> {
                if (!machine.type(input.getText())) {
                    throw GrpcErrors.exhausted(
                            "the machine has " + machine.keysWaiting() + " keys still to read; send more later");
                }
                return input.getText().indexOf('\r') < 0 ? Urgency.LAZY : Urgency.AT_REST;
            }
            case KEY_DOWN, KEY_UP, RELEASE_KEYS, DRIVE_PORT -> {
                devices.press(input);
                return Urgency.LAZY;
            }
            case EDIT_PROGRAM -> {
                program.edit(input.getEditProgram(), writer, now);
                // Merging costs in proportion to the whole text, however little has changed.
                governor.spendWrites(program.length() / 4);
                return Urgency.AT_REST;
            }
            case DEBUG -> {
                debugger.apply(input.getDebug());
                return Urgency.AT_REST;
            }
            case PRESS_BREAK -> machine.pressBreak();
            case PRESS_RESET -> {
                if (input.getPressReset().getKeepProgram()) {
                    machine.warmReset();
                } else {
                    program.reset();
                }
            }
            case KIND_NOT_SET -> throw GrpcErrors.invalid("this worker does not know that input");
        }
        debugger.goOn();
        renewQuota();
        return Urgency.NOW;
    }

    private void renewQuota() {
        recorder.renewQuota();
        governor.setOverQuota(false);
        governor.setStorageFull(false);
    }

    /** Compiles its hot code from now on, if it runs flat out. */
    public void accelerateWith(Accelerator accelerator) {
        if (governor.speed() == 0) {
            machine.accelerateWith(accelerator);
        }
    }

    /** Runs for one slice, or for as long as the governor allows. */
    public NextRun run(long now, LongSupplier clock) {
        history.setTime(now);
        while (mayRun()) {
            Budget budget = governor.budget(now);
            if (budget == null) {
                return NextRun.NEXT_TICK;
            }
            long cycles = machine.clock();
            long bytes = recorder.pendingBytes();
            if (program.update()) {
                collect(now);
            }
            // READY is printed before a key is read, so a slice with one byte of output cannot run past it.
            StopReason reason = debugger.run(program.isDue() ? budget.withOutput(1) : budget, now);
            waiting = reason.isWait();
            boolean stepped = reason == StopReason.STATEMENTS_SPENT;
            // Whoever watches it step looks at its commits.
            timer.changed(
                    stepped && (debugger.isStopped() || machine.clock() != cycles) ? Urgency.NOW : Urgency.LAZY, now);
            collect(now);
            governor.spend(machine.clock() - cycles, recorder.pendingBytes() - bytes);
            if (recorder.counts().getQuotaUsed() >= settings.outputQuota()) {
                governor.setOverQuota(true);
                recorder.limitReached(machine.clock(), governor.explain(Hold.HOLD_OUTPUT_QUOTA));
                timer.changed(Urgency.NOW, now);
            }
            if (stepped && mayRun()) {
                return NextRun.NEXT_TICK;
            }
            long spent = clock.getAsLong() - now;
            if (mayRun() && spent >= Scheduler.SLICE_NANOS) {
                history.ranFlatOut(spent, this::snapshotWithoutTapes);
                return NextRun.AT_ONCE;
            }
        }
        rest();
        // Nothing announces that the outbox has room again.
        return !waiting && governor.hold(now) == Hold.HOLD_OUTBOX_FULL ? NextRun.NEXT_TICK : NextRun.NONE;
    }

    /** The machine is kept from running, and is not to make up for the time. */
    public void rest() {
        governor.rest();
    }

    private boolean mayRun() {
        return !waiting && !tapeUnsaved && governor.mayRun() && !isCommitFull();
    }

    private void collect(long now) {
        for (MachineEvent event : machine.takeEvents()) {
            if (event instanceof MachineEvent.Output output) {
                show(output);
                timer.changed(output.source() == MachineEvent.Source.ECHO ? Urgency.LAZY : Urgency.AT_REST, now);
            } else if (event instanceof MachineEvent.RunStarted) {
                stopped = false;
                program.runStarted();
            } else if (event instanceof MachineEvent.RunEnded ended) {
                debugger.runEnded(ended.ending());
                stopped = ended.ending() == MachineEvent.Ending.STOP || ended.ending() == MachineEvent.Ending.BREAK;
            } else if (event instanceof MachineEvent.ProgramWiped gone) {
                program.wiped(gone.program());
            } else if (event instanceof MachineEvent.Recorded) {
                tapeUnsaved = true;
                timer.changed(Urgency.NOW, now);
            }
            devices.note(event);
            recorder.record(event);
        }
    }

    private void show(MachineEvent.Output output) {
        viewers.accept(AttachResponse.newBuilder()
                .setOutput(LiveOutput.newBuilder()
                        .setOffset(recorder.counts().getOutputOffset())
                        .setOutput(Output.newBuilder()
                                .setText(output.text())
                                .setSource(EventRecorder.source(output.source()))))
                .build());
    }

    /** Has the next commit come at once, though nothing may have changed. */
    public void saveNow(long now) {
        timer.changed(Urgency.NOW, now);
    }

    /** How long until a commit is due: zero or less if it is, and {@link Long#MAX_VALUE} if nothing has changed. */
    public long nanosUntilSave(long now) {
        if (!timer.hasChanges()) {
            return devices.hasUnfiled() ? refileAt - now : Long.MAX_VALUE;
        }
        return isSaveAwaited() ? 0 : timer.nanosLeft(now);
    }

    /** Whether someone, or the machine itself, would soon be waiting for the next commit. */
    public boolean isSaveAwaited() {
        return timer.isAwaited(isAtRest())
                || recorder.pendingBytes() >= SAVE_AT_BYTES
                || isCommitFull()
                || program.versionsWaiting() > 0;
    }

    /** Whether nothing will happen until someone does something. */
    public boolean isAtRest() {
        return waiting || governor.needsAttention();
    }

    /** Whether STOP or Ctrl-C has brought it to rest. */
    public boolean isStopped() {
        return stopped && waiting;
    }

    public SessionDevices devices() {
        return devices;
    }

    public long epoch() {
        return epoch;
    }

    public String owner() {
        return owner;
    }

    /** Its owner's quota of flat-out time is holding it back. */
    public void slowed(long now) {
        governor.slowed(now);
    }

    public long statements() {
        return machine.statements();
    }

    public SessionStatus status(String worker, long now) {
        Hold hold = governor.hold(now);
        if (waiting
                && (hold == Hold.HOLD_OUTPUT_RATE
                        || hold == Hold.HOLD_WRITE_RATE
                        || hold == Hold.HOLD_PROCESSOR_QUOTA)) {
            hold = Hold.HOLD_UNSPECIFIED;
        }
        SessionStatus.Builder status = Statuses.of(machine);
        debugger.describe(status);
        return status.setWaiting(waiting)
                .setHold(hold)
                .setHoldMessage(governor.explain(hold))
                .setSpeed(governor.speed())
                .setWorker(worker)
                .setEpoch(epoch)
                .setVersion(version)
                .setProgramRevision(program.revision())
                .setLastSequence(recorder.counts().getLastSequence())
                .build();
    }

    /** Everything since the last commit. The machine may run on meanwhile, unless it has recorded something. */
    public SessionLeases.Change takeChange(@Nullable String nextWorker, String workerName, long now) {
        version++;
        program.follow();
        boolean file = tapeUnsaved || refileAt - now <= 0;
        if (file) {
            refileAt = now + REFILE_NANOS;
        }
        awaitsCommitOut = tapeUnsaved;
        List<DeckTable.Write> decks = devices.takeWrites(file);
        Ledger.Builder ledger = devices.ledger(recorder.ledger()).toBuilder().setWritesSpent(governor.writesSpent(now));
        byte[] snapshot = snapshotWithoutTapes();
        history.setTime(now);
        List<HistoryTable.Row> rows = history.takeRows(snapshot);
        SessionTable.State state = new SessionTable.State(
                snapshot,
                status(workerName, now),
                ledger.setHistory(history.tail()).build(),
                program.takeChange());
        SessionLeases.Change change = new SessionLeases.Change(
                id,
                owner,
                epoch,
                nextWorker,
                state,
                Map.copyOf(uncommitted),
                recorder.take(),
                program.takeVersions(),
                decks,
                rows);
        governor.spendWrites(change.bytesOfState());
        uncommitted.clear();
        timer.taken();
        return change;
    }

    private byte[] snapshotWithoutTapes() {
        boolean hasTapes = machine.deck(1).length() + machine.deck(2).length() > 0;
        return hasTapes ? SnapshotTapes.without(machine.snapshot()) : machine.snapshot();
    }

    /** The last change is durable, and these of its recordings are in the library. */
    public void committed(List<DeckTable.Filed> filed, long now) {
        devices.committed(filed);
        filed.forEach(tape -> governor.spendWrites(tape.written()));
        boolean full = devices.hasUnfiled() && (awaitsCommitOut || governor.isStorageFull());
        if (awaitsCommitOut) {
            tapeUnsaved = false;
        }
        if (full != governor.isStorageFull()) {
            governor.setStorageFull(full);
            timer.changed(Urgency.NOW, now);
            if (full) {
                recorder.limitReached(machine.clock(), governor.explain(Hold.HOLD_STORAGE_QUOTA));
            }
        }
    }
}
