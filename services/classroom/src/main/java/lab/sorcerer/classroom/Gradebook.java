package lab.sorcerer.classroom;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import lab.sorcerer.course.marking.Marker;
import lab.sorcerer.machine.Program;
import lab.sorcerer.machine.files.Listing;
import lab.sorcerer.proto.v1.Assignment;
import lab.sorcerer.proto.v1.Mark;
import lab.sorcerer.proto.v1.Submission;
import lab.sorcerer.proto.v1.SubmitAssignmentRequest;
import lab.sorcerer.proto.v1.Verdict;
import lab.sorcerer.storage.Columns;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.ProgramTable;
import lab.sorcerer.storage.Sql;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.machines.StoredMachine;

/** Submissions and their marks. One that was marked against an older revision is marked again before it is given out. */
final class Gradebook {
    private static final int MOST_ATTEMPTS = 500;

    private final Database database;
    private final Marker marker;

    Gradebook(Database database, Peers peers) {
        this.database = database;
        marker = new Marker(peers);
    }

    private record Stale(String student, int attempts, Program program) {}

    void submit(Assignment assignment, String student, SubmitAssignmentRequest request) {
        String requestId = request.getRequestId();
        if (database.call(sql -> isSettled(sql, assignment, student, requestId))) {
            return;
        }
        StoredMachine machine = Machines.toHandIn(
                database,
                request.getSessionId().isEmpty()
                        ? database.call(sql -> StudentTable.get(sql, student).getSessionId())
                        : request.getSessionId(),
                request.hasGeneration() ? OptionalLong.of(request.getGeneration()) : OptionalLong.empty());
        String text = machine.text().getText();
        Program program = machine.program();
        if (text.isBlank()) {
            throw GrpcErrors.precondition("there is no program in your machine to submit");
        }
        if (program.isEmpty() && assignment.getCasesCount() > 0) {
            throw GrpcErrors.precondition(
                    "your program cannot be run: its lines need numbers, and it must fit the memory");
        }
        Submission marked = mark(assignment, program);
        LabTable.changeMarksInTurn(database, assignment.getLabId(), sql -> {
            // Either may have been deleted during the marking.
            AssignmentTable.get(sql, assignment.getId());
            StudentTable.get(sql, student);
            if (isSettled(sql, assignment, student, requestId)) {
                return false;
            }
            sql.update(
                    """
                    insert into submissions values (?, ?, ?, 1, ?, ?, ?, ?, default, ?)
                    on conflict (assignment_id, student_id) do update
                    set request_id = excluded.request_id, attempts = submissions.attempts + 1,
                        program = excluded.program, revision = excluded.revision, verdicts = excluded.verdicts,
                        results = excluded.results, submitted_at = excluded.submitted_at, text = excluded.text
                    """,
                    assignment.getId(),
                    student,
                    requestId,
                    program.bytes(),
                    assignment.getRevision(),
                    verdicts(marked),
                    marked.toByteArray(),
                    text.getBytes(UTF_8));
            ProgramTable.save(
                    sql,
                    student,
                    "submitted/" + assignment.getTitle(),
                    new ProgramTable.Content(program.bytes(), text, null),
                    OptionalInt.empty(),
                    "");
            return true;
        });
    }

    /** Whether the request has been carried out already. It throws the refusal if no attempt is left. */
    private static boolean isSettled(Sql sql, Assignment assignment, String student, String requestId) {
        String mine = "select from submissions where assignment_id = ? and student_id = ? and ";
        if (!requestId.isEmpty() && sql.exists(mine + "request_id = ?", assignment.getId(), student, requestId)) {
            return true;
        }
        if (sql.exists(mine + "attempts >= ?", assignment.getId(), student, MOST_ATTEMPTS)) {
            throw GrpcErrors.exhausted("you have submitted this " + MOST_ATTEMPTS + " times, which is the limit");
        }
        return false;
    }

    Optional<Submission> submission(Assignment assignment, String student) {
        markAgain(assignment, student);
        return database.call(sql -> sql.first(
                Gradebook::submission,
                "select * from submissions where assignment_id = ? and student_id = ?",
                assignment.getId(),
                student));
    }

    private static Submission submission(ResultSet row) throws SQLException {
        String listing = Listing.write(Program.of(row.getBytes("program")));
        return Columns.message(row, "results", Submission.parser()).toBuilder()
                .setListing(listing)
                .setText(requireNonNullElse(Columns.utf8(row, "text"), listing))
                .setAttempts(row.getInt("attempts"))
                .setSubmitTime(Columns.time(row, "submitted_at"))
                .build();
    }

    /** Gives one student's hand-ins to another. Where both have one, the later counts. */
    static void transfer(Sql sql, String from, String to) {
        sql.update("""
                delete from submissions earlier using submissions later
                where earlier.assignment_id = later.assignment_id and earlier.student_id in (?, ?) and later.student_id in (?, ?)
                  and (earlier.submitted_at, earlier.student_id) < (later.submitted_at, later.student_id)
                """, from, to, from, to);
        sql.update("update submissions set student_id = ? where student_id = ?", to, from);
    }

    /** One for each student, by name. */
    List<Mark> marks(Assignment assignment) {
        database.call(sql -> sql.strings(
                        "select student_id from submissions where assignment_id = ? and revision < ?",
                        assignment.getId(),
                        assignment.getRevision()))
                .forEach(student -> markAgain(assignment, student));
        return database.call(sql -> sql.list(Gradebook::row, """
                        select s.id, s.name, b.attempts, b.verdicts, b.submitted_at
                        from students s left join submissions b on b.student_id = s.id and b.assignment_id = ?
                        where s.lab_id = ?
                        """, assignment.getId(), assignment.getLabId())).stream()
                .sorted(Comparator.comparing(Mark::getName, Names.alphabetical()))
                .toList();
    }

    private void markAgain(Assignment assignment, String student) {
        Optional<Stale> found = database.call(sql -> sql.first(
                row -> new Stale(student, row.getInt(1), Program.of(row.getBytes(2))),
                "select attempts, program from submissions where assignment_id = ? and student_id = ? and revision < ?",
                assignment.getId(),
                student,
                assignment.getRevision()));
        found.ifPresent(stale -> {
            Submission marked = mark(assignment, stale.program());
            database.run(sql -> sql.update(
                    """
                    update submissions set revision = ?, verdicts = ?, results = ?
                    where assignment_id = ? and student_id = ? and attempts = ? and revision < ?
                    """,
                    assignment.getRevision(),
                    verdicts(marked),
                    marked.toByteArray(),
                    assignment.getId(),
                    stale.student(),
                    stale.attempts(),
                    assignment.getRevision()));
        });
    }

    private Submission mark(Assignment assignment, Program program) {
        return Submission.newBuilder()
                .addAllResults(marker.mark(program, assignment.getCasesList()))
                .build();
    }

    private static byte[] verdicts(Submission marked) {
        byte[] verdicts = new byte[marked.getResultsCount()];
        for (int index = 0; index < verdicts.length; index++) {
            verdicts[index] = (byte) marked.getResults(index).getVerdictValue();
        }
        return verdicts;
    }

    private static Mark row(ResultSet row) throws SQLException {
        Mark.Builder mark = Mark.newBuilder()
                .setStudentId(row.getString("id"))
                .setName(row.getString("name"))
                .setAttempts(row.getInt("attempts"));
        if (mark.getAttempts() > 0) {
            for (byte verdict : row.getBytes("verdicts")) {
                mark.addVerdictsValue(verdict);
            }
            mark.setPassed(Collections.frequency(mark.getVerdictsList(), Verdict.VERDICT_PASSED))
                    .setSubmitTime(Columns.time(row, "submitted_at"));
        }
        return mark.build();
    }
}
