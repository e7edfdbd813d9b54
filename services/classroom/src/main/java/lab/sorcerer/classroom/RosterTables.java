package lab.sorcerer.classroom;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import lab.sorcerer.storage.Columns;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.storage.Sql;
import lab.sorcerer.support.access.Caller;
import lab.sorcerer.support.access.Owners;
import lab.sorcerer.support.access.Roster;

/** The classroom's tables, as every process may use them, whatever its roles. */
public final class RosterTables implements Roster {
    @Override
    public Optional<LabFacts> lab(Sql sql, String id) {
        return sql.first(
                row -> new LabFacts(row.getString(1), row.getBoolean(2), row.getString(3)),
                "select teacher, paused, shown_session_id from labs where id = ?",
                id);
    }

    @Override
    public boolean hasStudent(Sql sql, String id) {
        return sql.exists("select from students where id = ?", id);
    }

    @Override
    public Optional<String> labOfAssignment(Sql sql, String id) {
        return sql.first(row -> row.getString(1), "select lab_id from assignments where id = ?", id);
    }

    @Override
    public boolean isAssigned(Sql sql, String sessionId) {
        return sql.exists(
                "select from students where session_id = ? union all select from labs where session_id = ?",
                sessionId,
                sessionId);
    }

    @Override
    public Optional<Link> link(Sql sql, String id) {
        return sql.first(RosterTables::link, "select * from shares where id = ?", id);
    }

    @Override
    public Optional<Link> linkWithToken(Sql sql, byte[] hash) {
        return sql.first(
                RosterTables::link, "select * from shares where token_hash = ? and expires_at > now()", (Object) hash);
    }

    private static Link link(ResultSet row) throws SQLException {
        return new Link(
                row.getString("id"),
                row.getString("session_id"),
                row.getBoolean("writable"),
                row.getObject("expires_at", OffsetDateTime.class).toInstant(),
                row.getLong("history_from"));
    }

    /** Each statement is a transaction, since whoever changes a lab locks it before its students. */
    @Override
    public void beginVisit(Sql sql, Visit visit) {
        Optional<String> student = SessionTable.owner(sql, visit.sessionId()).filter(Owners::isStudent);
        if (student.isEmpty()) {
            return;
        }
        if (visit.visitor().kind() == Caller.Kind.STUDENT) {
            sql.update("update students set last_session_id = ? where id = ?", visit.sessionId(), student.get());
        }
        sql.update(
                "insert into visits values (?, ?, ?, ?, ?, ?) on conflict do nothing",
                visit.id(),
                student.get(),
                visit.visitor().kind().name(),
                visit.typing(),
                visit.node(),
                visit.sessionId());
        tellWatchers(sql, student.get());
    }

    @Override
    public void endVisit(Sql sql, String id) {
        sql.strings("delete from visits where id = ? returning student_id", id)
                .forEach(student -> tellWatchers(sql, student));
    }

    private static void tellWatchers(Sql sql, String student) {
        sql.update("update labs set version = version + 1 where id = ?", Owners.group(student));
    }

    @Override
    public void endVisitsExcept(Sql sql, List<String> nodes) {
        sql.update("delete from visits where node <> all(?)", (Object) Columns.texts(nodes));
    }
}
