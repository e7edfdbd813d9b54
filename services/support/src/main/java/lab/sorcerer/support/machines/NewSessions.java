package lab.sorcerer.support.machines;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.SnapshotException;
import lab.sorcerer.machine.editing.SourceText;
import lab.sorcerer.proto.internal.v1.Ledger;
import lab.sorcerer.proto.internal.v1.StoredProgram;
import lab.sorcerer.proto.snapshot.v1.Snapshot;
import lab.sorcerer.proto.v1.Activity;
import lab.sorcerer.proto.v1.CreateSessionRequest;
import lab.sorcerer.proto.v1.Hold;
import lab.sorcerer.proto.v1.ProgramText;
import lab.sorcerer.proto.v1.SessionStatus;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.support.GrpcErrors;
import org.jspecify.annotations.Nullable;

/** The first state of a session: a new machine, an import or a fork. */
public final class NewSessions {
    private static final int DEFAULT_RAM_KB = 48;

    private NewSessions() {}

    /** The machine that a request asks for, before it is given a program. */
    public static Machine machine(CreateSessionRequest request) {
        try {
            if (request.getSnapshot().isEmpty()) {
                return Machine.switchOn(request.getRamKb() == 0 ? DEFAULT_RAM_KB : request.getRamKb());
            }
            if (request.getRamKb() != 0) {
                throw GrpcErrors.invalid("a snapshot has its own memory size: leave ram_kb out");
            }
            return Machine.restore(request.getSnapshot().toByteArray());
        } catch (IllegalArgumentException | SnapshotException e) {
            throw GrpcErrors.invalid(e.getMessage());
        }
    }

    public static void setStringSpace(Machine machine, int bytes) {
        try {
            machine.setStringSpace(bytes);
        } catch (IllegalArgumentException e) {
            throw GrpcErrors.invalid(e.getMessage());
        }
    }

    /** The text that came with an exported snapshot, if any did. */
    public static @Nullable String textIn(ByteString snapshot) {
        try {
            Snapshot parsed = Snapshot.parseFrom(snapshot);
            return parsed.hasProgramText() ? ProgramFiles.text(parsed.getProgramText()) : null;
        } catch (InvalidProtocolBufferException e) {
            throw GrpcErrors.invalid("the snapshot is damaged: " + e.getMessage());
        }
    }

    /** A transcript starts after the first READY, so the banner is on the screen but in no event. */
    public static SessionTable.State state(Machine machine, @Nullable String text, double speed) {
        SessionStatus.Builder status = Statuses.of(machine).setSpeed(speed);
        boolean ready = status.getActivity() == Activity.ACTIVITY_READY;
        status.setWaiting(ready && status.getKeysWaiting() == 0);
        boolean inRun = !ready && status.getActivity() != Activity.ACTIVITY_MONITOR && status.hasLine();
        machine.takeEvents();
        StoredProgram program = text == null
                ? null
                : StoredProgram.newBuilder()
                        .setTyped(ProgramText.newBuilder().setText(text))
                        .setPending(!SourceText.standsFor(text, machine.program()))
                        .build();
        return new SessionTable.State(
                machine.snapshot(),
                status.build(),
                Ledger.newBuilder().setInRun(inRun).build(),
                program);
    }

    /** The copy has its own transcript and quota. It is paused, or at a breakpoint, if the original is. */
    public static SessionTable.State fork(SessionTable.State original) {
        SessionStatus.Builder status = original.status().toBuilder().clearLastSequence();
        if (status.getHold() != Hold.HOLD_PAUSED && status.getHold() != Hold.HOLD_DEBUGGER) {
            status.clearHold().clearHoldMessage();
        }
        return new SessionTable.State(
                original.snapshot(),
                status.build(),
                Ledger.newBuilder().setInRun(original.ledger().getInRun()).build(),
                original.program());
    }

    /** A paused copy of a session as it once was. It has the present text, if that is still of the same program. */
    public static SessionTable.State fork(StoredMachine present, Machine past) {
        String text = present.text().getText();
        SessionStatus now = present.state().status();
        SessionTable.State state =
                state(past, SourceText.standsFor(text, past.program()) ? text : null, now.getSpeed());
        SessionStatus.Builder status =
                state.status().toBuilder().setHold(Hold.HOLD_PAUSED).setHoldMessage(Statuses.PAUSED);
        if (now.getDebugger().getBreakpointsCount() > 0) {
            status.getDebuggerBuilder().addAllBreakpoints(now.getDebugger().getBreakpointsList());
        }
        return new SessionTable.State(state.snapshot(), status.build(), state.ledger(), state.program());
    }
}
