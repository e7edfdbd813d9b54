package lab.sorcerer.classroom;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import java.util.OptionalLong;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.editing.SourceText;
import lab.sorcerer.machine.files.ProgramFile;
import lab.sorcerer.machine.files.ProgramFileException;
import lab.sorcerer.proto.v1.Hold;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.ProgramTable;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.storage.Sql;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Ids;
import lab.sorcerer.support.machines.NewSessions;
import lab.sorcerer.support.machines.StoredMachine;

/** The machine that each member of a lab has, and the programs that go in and out of it. */
final class Machines {
    private static final int RAM_KB = 48;
    private static final SessionTable.State FRESH = NewSessions.state(Machine.switchOn(RAM_KB), null, 1);

    private Machines() {}

    /** Adds a session at period speed, and gives its id. */
    static String add(Sql sql, String owner, String name, boolean paused) {
        SessionTable.State state = FRESH;
        if (paused) {
            state = new SessionTable.State(
                    FRESH.snapshot(),
                    FRESH.status().toBuilder()
                            .setHold(Hold.HOLD_PAUSED)
                            .setHoldMessage("the session is paused")
                            .build(),
                    FRESH.ledger());
        }
        String id = Ids.random();
        SessionTable.insert(sql, id, owner, name, RAM_KB, state);
        return id;
    }

    /** Adds a session at period speed that holds a program, and gives its id. */
    static String add(Sql sql, String owner, String name, String text) {
        Machine machine = Machine.switchOn(RAM_KB);
        machine.load(SourceText.crunchOrEmpty(text));
        String id = Ids.random();
        SessionTable.insert(sql, id, owner, name, RAM_KB, NewSessions.state(machine, text, 1));
        return id;
    }

    /** A machine whose program is to be handed in. It is refused if that has been replaced since its owner saw it. */
    static StoredMachine toHandIn(Database database, String session, OptionalLong generation) {
        StoredMachine machine = StoredMachine.of(database, session);
        if (generation.isPresent() && generation.getAsLong() != machine.text().getGeneration()) {
            throw Status.ABORTED
                    .withDescription("your program has just been replaced, so nothing was handed in; look at it first")
                    .asRuntimeException();
        }
        return machine;
    }

    /** Reads a file that must hold a BASIC program and nothing else. */
    static ProgramTable.Content basic(String field, ByteString bytes) {
        try {
            ProgramFile file = ProgramFile.read(bytes.toByteArray());
            if (!file.blocks().isEmpty()) {
                throw GrpcErrors.invalid(field + " has separate machine code, and only BASIC will do here");
            }
            return new ProgramTable.Content(file.program().bytes(), SourceText.of(bytes.toByteArray(), file), null);
        } catch (ProgramFileException e) {
            throw GrpcErrors.invalid(field + ": " + e.getMessage());
        }
    }
}
