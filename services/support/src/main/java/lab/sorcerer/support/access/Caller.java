package lab.sorcerer.support.access;

import io.grpc.Context;
import lab.sorcerer.support.Requests;

/**
 * Whoever made a call.
 *
 * @param id what the {@code owner} columns hold
 */
public record Caller(String id, Kind kind) {
    public static final Caller OPERATOR = new Caller("operator", Kind.OPERATOR);
    static final Caller ANONYMOUS = new Caller("", Kind.ANONYMOUS);
    static final Context.Key<Caller> CURRENT = Context.keyWithDefault("caller", ANONYMOUS);

    public enum Kind {
        /** Gave no token. */
        ANONYMOUS,
        /** Reaches what they own. */
        USER,
        /** Runs the installation, and reaches everything. */
        OPERATOR,
        /** One of the platform's own processes. */
        PLATFORM
    }

    /** The caller of the gRPC call that this thread is handling. */
    public static Caller current() {
        return CURRENT.get();
    }

    /** The owner that a request names, where empty means the caller. */
    public String ownerOr(String named) {
        return named.isEmpty() ? id : Requests.id("owner", named);
    }
}
