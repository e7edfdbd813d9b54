package lab.sorcerer.support.access;

import io.grpc.Status;
import java.util.Locale;
import lab.sorcerer.proto.v1.ProgramSource;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.support.Refusals;
import lab.sorcerer.support.Requests;

/** Who may reach what. Each check returns if the caller may, and throws the refusal if not. */
public final class Rights {
    private final Database database;

    /** How far a call reaches into something. */
    public enum Access {
        /** Looks at it. */
        READ,
        /** Types into it, or changes it. */
        WRITE,
        /** Deletes it. */
        MANAGE
    }

    public Rights(Database database) {
        this.database = database;
    }

    /** Anyone who can own things. */
    public void user(Caller caller) {
        require(caller.kind() == Caller.Kind.USER || caller.kind() == Caller.Kind.OPERATOR, "this call is for users");
    }

    public void operator(Caller caller) {
        require(caller.kind() == Caller.Kind.OPERATOR, "only the operator may do this");
    }

    public void platform(Caller caller) {
        require(caller.kind() == Caller.Kind.PLATFORM, "only the platform's own processes may do this");
    }

    /** The things of the owner that a request names. */
    public void owner(Caller caller, String owner, Access access) {
        user(caller);
        require(
                reaches(caller, caller.ownerOr(owner)),
                "you may not " + access.name().toLowerCase(Locale.ROOT) + " what another user owns");
    }

    /** A session or a transcript. One that the caller may not reach looks like one that does not exist. */
    public void session(Caller caller, String id, Access access) {
        Requests.id("session_id", id);
        String owner = database.call(sql -> SessionTable.owner(sql, id))
                .filter(found -> reaches(caller, found))
                .orElseThrow(() -> Refusals.noSession(id));
        owner(caller, owner, access);
    }

    /** The program that a session is to be given. */
    public void source(Caller caller, ProgramSource source) {
        owner(caller, source.getStored().getOwner(), Access.READ);
    }

    private static boolean reaches(Caller caller, String owner) {
        return caller.kind() == Caller.Kind.OPERATOR || caller.id().equals(owner);
    }

    private static void require(boolean allowed, String message) {
        if (!allowed) {
            throw Status.PERMISSION_DENIED.withDescription(message).asRuntimeException();
        }
    }
}
