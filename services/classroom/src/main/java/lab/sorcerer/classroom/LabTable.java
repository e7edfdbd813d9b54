package lab.sorcerer.classroom;

import static java.util.Objects.requireNonNullElse;

import com.google.common.util.concurrent.Striped;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.Lock;
import java.util.function.Function;
import lab.sorcerer.proto.v1.Lab;
import lab.sorcerer.storage.Columns;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.Sql;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Page;
import org.jspecify.annotations.Nullable;

/** The rows of labs. */
final class LabTable {
    private static final String SELECT =
            "select l.*, (select count(*) from students s where s.lab_id = l.id) as students from labs l ";

    private static final Striped<Lock> TURNS = Striped.lock(64);

    private LabTable() {}

    /** The counters by which watchers know that something has changed. */
    record Versions(long lab, long assignments, long marks, long feedback, long course) {}

    static Optional<Lab> find(Sql sql, String id) {
        return sql.first(LabTable::lab, SELECT + "where id = ?", id);
    }

    static Lab get(Sql sql, String id) {
        return find(sql, id).orElseThrow(() -> GrpcErrors.noLab(id));
    }

    static Optional<Lab> withJoinCode(Sql sql, String code) {
        return sql.first(LabTable::lab, SELECT + "where join_code = ?", code);
    }

    /** One teacher's labs, or with null everyone's. */
    static List<Lab> list(Sql sql, @Nullable String teacher, Page page) {
        return sql.list(LabTable::lab, SELECT + """
                        where teacher = coalesce(?, teacher) and (created_at, id) < (?, ?)
                        order by created_at desc, id desc limit ?
                        """, teacher, page.time(), page.id(), page.size());
    }

    /** Begins a change: it locks the lab, so that changes take turns, and has its watchers look again afterwards. */
    static void change(Sql sql, String id) {
        if (sql.update("update labs set version = version + 1 where id = ?", id) == 0) {
            throw GrpcErrors.noLab(id);
        }
    }

    /**
     * A change to the marks that a whole class may ask for at once. They queue here, and not in PostgreSQL, where each would
     * hold a connection and use up its transaction's time.
     */
    static <T> T changeMarksInTurn(Database database, String id, Function<Sql, T> work) {
        Lock turn = TURNS.get(id);
        turn.lock();
        try {
            return database.transact(sql -> {
                changeMarks(sql, id);
                return work.apply(sql);
            });
        } finally {
            turn.unlock();
        }
    }

    static void changeMarks(Sql sql, String id) {
        change(sql, id);
        sql.update("update labs set marks_version = version where id = ?", id);
    }

    static void changeAssignments(Sql sql, String id) {
        changeMarks(sql, id);
        sql.update("update labs set assignments_version = version where id = ?", id);
    }

    static void changeFeedback(Sql sql, String id) {
        changeMarks(sql, id);
        sql.update("update labs set feedback_version = version where id = ?", id);
    }

    static Optional<Versions> versions(Sql sql, String id) {
        return sql.first(
                row -> new Versions(row.getLong(1), row.getLong(2), row.getLong(3), row.getLong(4), row.getLong(5)),
                "select version, assignments_version, marks_version, feedback_version, course_version from labs where id = ?",
                id);
    }

    static String freeJoinCode(Sql sql) {
        String code = Codes.join();
        return sql.exists("select from labs where join_code = ?", code) ? freeJoinCode(sql) : code;
    }

    private static Lab lab(ResultSet row) throws SQLException {
        return Lab.newBuilder()
                .setId(row.getString("id"))
                .setName(row.getString("name"))
                .setTeacherId(row.getString("teacher"))
                .setJoinCode(row.getString("join_code"))
                .setJoiningOpen(row.getBoolean("joining_open"))
                .setPaused(row.getBoolean("paused"))
                .setShownSessionId(requireNonNullElse(row.getString("shown_session_id"), ""))
                .setSessionId(row.getString("session_id"))
                .setStudentCount(row.getInt("students"))
                .setCreateTime(Columns.time(row, "created_at"))
                .build();
    }
}
