package lab.sorcerer.support.machines;

import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.SnapshotException;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.support.Refusals;

/** A copy of a session's machine as last committed, to look into without waking the session. */
public record StoredMachine(Machine machine, SessionTable.State state) {
    public static StoredMachine of(Database database, String sessionId) {
        SessionTable.State state = database.call(sql -> SessionTable.state(sql, sessionId))
                .orElseThrow(() -> Refusals.noSession(sessionId));
        try {
            return new StoredMachine(Machine.restore(state.snapshot()), state);
        } catch (SnapshotException e) {
            throw Refusals.precondition(String.valueOf(e.getMessage()));
        }
    }
}
