package lab.sorcerer.support.access;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import lab.sorcerer.storage.Sql;
import org.jspecify.annotations.Nullable;

/** What the other services ask of the classroom's tables, and tell them. The classroom owns those, and implements this. */
public interface Roster {
    /** A lab, as far as rights depend on it. */
    record LabFacts(
            String teacher, boolean paused, @Nullable String shownSessionId) {}

    /** A share link, and the earliest time of the history that it reaches, in milliseconds since 1970. */
    record Link(String id, String sessionId, boolean writable, Instant expiry, long historyFrom) {}

    /** Someone attached to a session. It counts for as long as its node is alive. */
    record Visit(String id, String sessionId, Caller visitor, boolean typing, String node) {}

    Optional<LabFacts> lab(Sql sql, String id);

    boolean hasStudent(Sql sql, String id);

    Optional<String> labOfAssignment(Sql sql, String id);

    /** Whether the session is a student's first machine, or a lab's own. */
    boolean isAssigned(Sql sql, String sessionId);

    Optional<Link> link(Sql sql, String id);

    /** The link with this token, unless it has expired. */
    Optional<Link> linkWithToken(Sql sql, byte[] hash);

    /** Does nothing unless the session is a student's. */
    void beginVisit(Sql sql, Visit visit);

    void endVisit(Sql sql, String id);

    /** Forgets the visits of all nodes but these. */
    void endVisitsExcept(Sql sql, List<String> nodes);
}
