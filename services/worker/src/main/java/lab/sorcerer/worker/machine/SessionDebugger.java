package lab.sorcerer.worker.machine;

import java.util.BitSet;
import lab.sorcerer.machine.Budget;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.MachineEvent;
import lab.sorcerer.machine.Status;
import lab.sorcerer.machine.StopReason;
import lab.sorcerer.machine.debug.Inspector;
import lab.sorcerer.proto.v1.Debug;
import lab.sorcerer.proto.v1.Debugger;
import lab.sorcerer.proto.v1.SessionStatus;
import lab.sorcerer.support.GrpcErrors;

/** A session's breakpoints, steps and slow motion. They only end the machine's slices, which it cannot notice. */
final class SessionDebugger {
    private final Machine machine;
    private final Inspector inspector;
    private final Debugger.Builder state;
    private final BitSet breakpoints = new BitSet();
    private long now;
    /** In slow motion: when the next statement may start. */
    private long nextAt;

    SessionDebugger(Machine machine, Debugger stored, long now) {
        this.machine = machine;
        inspector = new Inspector(machine);
        state = stored.toBuilder();
        stored.getBreakpointsList().forEach(breakpoints::set);
        nextAt = now;
    }

    /** The gateway has checked it. */
    void apply(Debug debug) {
        switch (debug.getActionCase()) {
            case STEP -> step(debug.getStep());
            case GO_ON -> goOn();
            case RUN_TO_LINE -> {
                goOn();
                state.setStopAtLine(debug.getRunToLine());
            }
            case BREAKPOINTS -> {
                breakpoints.clear();
                debug.getBreakpoints().getLinesList().forEach(breakpoints::set);
                state.clearBreakpoints()
                        .addAllBreakpoints(breakpoints.stream().boxed().toList());
            }
            case SLOW_MOTION -> state.setSlowMotion(debug.getSlowMotion());
            case ACTION_NOT_SET -> throw GrpcErrors.invalid("this worker does not know that action of the debugger");
        }
    }

    private void step(int statements) {
        long count = machine.statements();
        if (state.getStopped()) {
            goOn();
            state.setStopAtStatement(count + statements);
        } else if (!state.hasStopAtStatement()) {
            state.setStopAtStatement(count);
        } else if (machine.status().activity() == Status.Activity.RUNNING) {
            // Steps that are asked for while it waits, as in an INPUT, do not pile up.
            state.setStopAtStatement(state.getStopAtStatement() + statements);
        }
    }

    /** Ends a stop, and any stepping. */
    void goOn() {
        if (state.getStopped()) {
            state.setStopped(false).setResumedAtStatement(machine.statements());
        }
        dropGoal();
    }

    /** Ctrl-C and reset ended any stepping as they were pressed, so what is asked for now is meant for the next run. */
    void runEnded(MachineEvent.Ending ending) {
        if (ending != MachineEvent.Ending.BREAK && ending != MachineEvent.Ending.RESET) {
            dropGoal();
        }
    }

    private void dropGoal() {
        state.clearStopAtStatement().clearStopAtLine();
    }

    boolean isStopped() {
        return state.getStopped();
    }

    /** Runs a slice. If that ends in {@link StopReason#STATEMENTS_SPENT}, it was for a stop or for slow motion. */
    StopReason run(Budget budget, long now) {
        this.now = now;
        boolean wanted = !breakpoints.isEmpty()
                || state.hasStopAtStatement()
                || state.hasStopAtLine()
                || state.getSlowMotion() > 0;
        inspector.setGate(wanted ? this::mayStart : null);
        StopReason reason = machine.run(budget);
        if (machine.statements() > state.getResumedAtStatement()) {
            state.clearResumedAtStatement();
        }
        return reason;
    }

    private boolean mayStart() {
        if (!inspector.isInProgram()) {
            return true;
        }
        if (isToStop()) {
            state.setStopped(true);
            dropGoal();
            return false;
        }
        if (state.getSlowMotion() > 0 && !state.hasStopAtStatement()) {
            if (nextAt - now > 0) {
                return false;
            }
            // A statement starts on a tick, so a little late; the next makes up for that, but for no longer wait.
            long period = 1_000_000_000L / state.getSlowMotion();
            nextAt = (now - nextAt < period ? nextAt : now) + period;
        }
        return true;
    }

    private boolean isToStop() {
        long count = machine.statements();
        int line = inspector.lineBegun();
        boolean atLine = line != Status.NO_LINE
                && (breakpoints.get(line) || (state.hasStopAtLine() && state.getStopAtLine() == line));
        return (state.hasStopAtStatement() && count >= state.getStopAtStatement())
                || (atLine && !(state.hasResumedAtStatement() && count == state.getResumedAtStatement()));
    }

    void describe(SessionStatus.Builder status) {
        Debugger debugger = state.build();
        if (debugger.getSerializedSize() > 0) {
            status.setDebugger(debugger);
        }
    }
}
