package lab.sorcerer.classroom;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import lab.sorcerer.course.CourseIndex;
import lab.sorcerer.proto.v1.CoursePlace;
import lab.sorcerer.proto.v1.Lesson;
import lab.sorcerer.proto.v1.TaskMistake;
import lab.sorcerer.proto.v1.TaskProgress;
import lab.sorcerer.storage.Columns;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.storage.Sql;
import org.jspecify.annotations.Nullable;

/** Each learner's machines, hand-ins and place in a course. */
final class CourseWorkTable {
    /** What the practice machine has in place of a task's name. */
    static final String PRACTICE = "";

    private static final String SELECT = """
            select owner, task_id, session_id, hints_opened, attempts, done, request_id, mistake, attempted_at, submitted_at,
                   attempted_at > clock_timestamp() - interval '1 hour' as recent
            from course_work
            """;
    private static final String IN_LAB = "where owner in (select id from students where lab_id = ?) ";

    private CourseWorkTable() {}

    /**
     * One row.
     *
     * @param sessionId empty if its owner has deleted the machine
     * @param recent whether it was attempted in the last hour
     */
    record Work(String owner, String sessionId, String requestId, boolean recent, TaskProgress progress) {}

    /** Where a learner is, and for how many minutes they have been. */
    record Place(String owner, String lessonId, int step, String taskId, int minutes) {
        /** A task is followed to wherever an import has moved it. */
        Optional<CoursePlace> in(CourseIndex course) {
            Optional<CourseIndex.Task> task = course.task(taskId);
            return task.map(found -> place(found.lesson(), found.position()))
                    .or(() -> course.lesson(lessonId)
                            .map(lesson -> place(lesson, Math.min(step, lesson.getStepsCount() - 1))));
        }

        private static CoursePlace place(Lesson lesson, int step) {
            return CoursePlace.newBuilder()
                    .setLessonId(lesson.getId())
                    .setStep(step)
                    .build();
        }
    }

    /** Until the transaction ends, nothing else gives the learner a machine. */
    static void lock(Sql sql, String owner) {
        sql.lock("course of " + owner);
    }

    static Optional<Work> find(Sql sql, String owner, String taskId) {
        return sql.first(CourseWorkTable::work, SELECT + "where owner = ? and task_id = ?", owner, taskId);
    }

    static List<Work> ofLearner(Sql sql, String owner) {
        return sql.list(CourseWorkTable::work, SELECT + "where owner = ?", owner);
    }

    /** The tasks that a lab's students have opened, with the latest attempts first. */
    static List<Work> ofLab(Sql sql, String labId) {
        return sql.list(
                CourseWorkTable::work,
                SELECT + IN_LAB + "and task_id <> '' order by attempted_at desc nulls last",
                labId);
    }

    private static Work work(ResultSet row) throws SQLException {
        TaskProgress.Builder progress = TaskProgress.newBuilder()
                .setTaskId(row.getString("task_id"))
                .setDone(row.getBoolean("done"))
                .setAttempts(row.getInt("attempts"))
                .setHintsOpened(row.getInt("hints_opened"));
        if (progress.getAttempts() > 0) {
            progress.setSubmitTime(Columns.time(row, "submitted_at"));
        }
        if (row.getBytes("mistake") != null) {
            progress.setMistake(Columns.message(row, "mistake", TaskMistake.parser()));
        }
        return new Work(
                row.getString("owner"),
                requireNonNullElse(row.getString("session_id"), ""),
                row.getString("request_id"),
                row.getBoolean("recent"),
                progress.build());
    }

    /** The text of the hand-in that counts. */
    static Optional<String> handedIn(Sql sql, String owner, String taskId) {
        return sql.first(
                row -> new String(row.getBytes(1), UTF_8),
                "select text from course_work where owner = ? and task_id = ? and text is not null",
                owner,
                taskId);
    }

    static long count(Sql sql, String owner) {
        return sql.number("select count(*) from course_work where owner = ?", owner);
    }

    static void setMachine(Sql sql, String owner, String taskId, String sessionId) {
        SessionTable.setInCourse(sql, sessionId, true);
        sql.update("""
                insert into course_work (owner, task_id, session_id) values (?, ?, ?)
                on conflict (owner, task_id) do update set session_id = excluded.session_id
                """, owner, taskId, sessionId);
    }

    static void openHints(Sql sql, String owner, String taskId, int count) {
        sql.update(
                "update course_work set hints_opened = ? where owner = ? and task_id = ? and hints_opened < ?",
                count,
                owner,
                taskId,
                count);
    }

    /** An attempt that fails does not take the place of one that passed. A repeated request changes nothing. */
    static void attempt(
            Sql sql, String owner, String taskId, String requestId, String text, @Nullable TaskMistake mistake) {
        boolean passed = mistake == null;
        sql.update(
                """
                update course_work set attempts = attempts + 1, request_id = ?, mistake = ?, attempted_at = clock_timestamp(),
                    text = case when ? or not done then ? else text end,
                    submitted_at = case when ? or not done then clock_timestamp() else submitted_at end,
                    done = done or ?
                where owner = ? and task_id = ? and (request_id = '' or request_id <> ?)
                """,
                requestId,
                mistake == null ? null : mistake.toByteArray(),
                passed,
                text.getBytes(UTF_8),
                passed,
                passed,
                owner,
                taskId,
                requestId);
    }

    static void arrive(Sql sql, String owner, CoursePlace place, String taskId) {
        sql.update("""
                insert into course_places values (?, ?, ?, ?)
                on conflict (owner) do update
                set lesson_id = excluded.lesson_id, step = excluded.step, task_id = excluded.task_id, arrived_at = excluded.arrived_at
                """, owner, place.getLessonId(), place.getStep(), taskId);
    }

    static Optional<Place> placeOf(Sql sql, String owner) {
        return places(sql, "where owner = ?", owner).stream().findFirst();
    }

    static List<Place> placesIn(Sql sql, String labId) {
        return places(sql, IN_LAB, labId);
    }

    private static List<Place> places(Sql sql, String where, String id) {
        return sql.list(
                row -> new Place(row.getString(1), row.getString(2), row.getInt(3), row.getString(4), row.getInt(5)),
                """
                select owner, lesson_id, step, task_id, greatest(0, floor(extract(epoch from clock_timestamp() - arrived_at) / 60))
                from course_places
                """ + where,
                id);
    }

    /**
     * Gives one student's work to another. Where both have a task, one that is done counts, and then the later. The other's
     * machine becomes an ordinary one, so that its program can still be found.
     */
    static void transfer(Sql sql, String from, String to) {
        sql.strings("""
                with gone as (
                    delete from course_work worse using course_work better
                    where worse.task_id = better.task_id and worse.owner in (?, ?) and better.owner in (?, ?)
                      and (worse.done, coalesce(worse.attempted_at, '-infinity'), worse.owner)
                        < (better.done, coalesce(better.attempted_at, '-infinity'), better.owner)
                    returning worse.session_id)
                select session_id from gone where session_id is not null
                """, from, to, from, to).forEach(session -> SessionTable.setInCourse(sql, session, false));
        sql.update("update course_work set owner = ? where owner = ?", to, from);
        sql.update("""
                delete from course_places earlier using course_places later
                where earlier.owner in (?, ?) and later.owner in (?, ?) and (earlier.arrived_at, earlier.owner) < (later.arrived_at, later.owner)
                """, from, to, from, to);
        sql.update("update course_places set owner = ? where owner = ?", to, from);
    }

    static void deleteAll(Sql sql, String owner) {
        sql.update("delete from course_work where owner = ?", owner);
        sql.update("delete from course_places where owner = ?", owner);
    }
}
