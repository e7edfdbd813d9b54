package lab.sorcerer.classroom;

import io.grpc.Status;
import java.util.List;
import java.util.Optional;
import lab.sorcerer.proto.v1.Assignment;
import lab.sorcerer.storage.Columns;
import lab.sorcerer.storage.Sql;
import lab.sorcerer.support.GrpcErrors;

/** The rows of assignments. */
final class AssignmentTable {
    private static final int MOST_IN_A_LAB = 100;

    private AssignmentTable() {}

    static Assignment get(Sql sql, String id) {
        return find(sql, id).orElseThrow(() -> GrpcErrors.noAssignment(id));
    }

    /** Newest first, with only what names them. */
    static List<Assignment> list(Sql sql, String labId) {
        return sql.list(
                row -> Assignment.newBuilder()
                        .setId(row.getString(1))
                        .setLabId(labId)
                        .setRevision(row.getInt(2))
                        .setTitle(row.getString(3))
                        .build(),
                "select id, revision, title from assignments where lab_id = ? order by created_at desc",
                labId);
    }

    /** Stores the revision after the given one. It needs a transaction. */
    static Assignment save(Sql sql, Assignment given) {
        LabTable.changeAssignments(sql, given.getLabId());
        Assignment next = given.toBuilder().setRevision(given.getRevision() + 1).build();
        Optional<Assignment> old = find(sql, given.getId());
        if (old.isPresent() && old.get().equals(next)) {
            return next;
        }
        if (old.isPresent() ? !old.get().getLabId().equals(given.getLabId()) : given.getRevision() != 0) {
            throw GrpcErrors.noAssignment(given.getId());
        }
        if (old.isPresent() && old.get().getRevision() != given.getRevision()) {
            throw Status.ABORTED
                    .withDescription("the assignment has been changed elsewhere since it was read; nothing was saved")
                    .asRuntimeException();
        }
        if (old.isEmpty() && list(sql, given.getLabId()).size() >= MOST_IN_A_LAB) {
            throw GrpcErrors.exhausted("the lab has " + MOST_IN_A_LAB + " assignments already; delete one");
        }
        sql.update("""
                insert into assignments values (?, ?, ?, ?, ?) on conflict (id)
                do update set revision = excluded.revision, title = excluded.title, definition = excluded.definition
                """, next.getId(), next.getLabId(), next.getRevision(), next.getTitle(), next.toByteArray());
        return next;
    }

    static Optional<Assignment> find(Sql sql, String id) {
        return sql.first(
                row -> Columns.message(row, "definition", Assignment.parser()),
                "select definition from assignments where id = ?",
                id);
    }
}
