package lab.sorcerer.classroom;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import lab.sorcerer.proto.v1.Lab;
import lab.sorcerer.proto.v1.Student;
import lab.sorcerer.storage.Columns;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.storage.Sql;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.access.Owners;
import lab.sorcerer.support.access.Tokens;

/** The rows of students, each with who is at their machine. */
final class StudentTable {
    static final int MOST_IN_A_LAB = 200;

    private static final String SELECT = """
            select s.*, v.*, hand_raised_at > now() - interval '2 hours' as hand_up,
                   coalesce(attended, last_session_id, session_id) as current_id
            from students s, lateral (
                select bool_or(visitor = 'STUDENT') as present,
                       (array_agg(machine order by began_at desc) filter (where visitor = 'STUDENT'))[1] as attended,
                       bool_or(typing) filter (where visitor in ('TEACHER', 'OPERATOR')) as teacher_typing,
                       bool_or(typing) filter (where visitor = 'GUEST') as guest_typing
                from visits where student_id = s.id and node in (select id from live_nodes)) v
            """;

    private StudentTable() {}

    static Optional<Student> find(Sql sql, String id) {
        return sql.first(StudentTable::student, SELECT + "where s.id = ?", id);
    }

    static Student get(Sql sql, String id) {
        return find(sql, id).orElseThrow(() -> GrpcErrors.noStudent(id));
    }

    static Optional<Student> withCode(Sql sql, String code) {
        return sql.first(StudentTable::student, SELECT + "where code_hash = ?", (Object) Tokens.hash(code));
    }

    /** The student whose name looks like this one. */
    static Optional<Student> named(Sql sql, String labId, String name) {
        return list(sql, labId).stream()
                .filter(student -> Names.lookAlike(student.getName(), name))
                .findFirst();
    }

    /** Their machine is renamed too, since the page shows its name. The lab must be locked. */
    static void rename(Sql sql, String id, String name) {
        named(sql, Owners.group(id), name)
                .filter(other -> !other.getId().equals(id))
                .ifPresent(other -> {
                    throw GrpcErrors.precondition(
                            "another student is called " + other.getName() + "; choose another name, or merge the two");
                });
        SessionTable.rename(sql, get(sql, id).getSessionId(), name);
        sql.update("update students set name = ? where id = ?", name, id);
    }

    /** By name. */
    static List<Student> list(Sql sql, String labId) {
        return sql.list(StudentTable::student, SELECT + "where lab_id = ?", labId).stream()
                .sorted(Comparator.comparing(Student::getName, Names.alphabetical()))
                .toList();
    }

    /** Students' ids, by the {@link Names#likeness} of their names, and of those that a class list gave them. */
    static Map<String, String> byListedName(Sql sql, String labId) {
        return sql
                .list(
                        row -> Map.entry(Names.likeness(row.getString(1)), row.getString(2)),
                        "select known, id from students, unnest(array[name, listed_as]) known where lab_id = ? and known is not null",
                        labId)
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, (one, other) -> one));
    }

    static void checkRoom(Lab lab, int newcomers) {
        if (lab.getStudentCount() + newcomers > MOST_IN_A_LAB) {
            throw GrpcErrors.exhausted(
                    newcomers == 1
                            ? "the lab is full: it has " + MOST_IN_A_LAB + " students"
                            : "a lab holds " + MOST_IN_A_LAB + " students; this one has " + lab.getStudentCount()
                                    + ", and no room for " + newcomers + " more");
        }
    }

    /** Makes a student with a machine, and gives their personal code. The lab must be locked. */
    static String add(Sql sql, Lab lab, String id, String name) {
        checkRoom(lab, 1);
        String code = Codes.personal();
        sql.update(
                "insert into students (id, lab_id, name, code_hash, session_id) values (?, ?, ?, ?, ?)",
                id,
                lab.getId(),
                name,
                Tokens.hash(code),
                Machines.add(sql, id, name, lab.getPaused()));
        return code;
    }

    /** Notes that the student has signed in. */
    static Student arrive(Sql sql, String id) {
        sql.update("update students set invited = false where id = ? and invited", id);
        return get(sql, id);
    }

    /** Gives the new code. */
    static String replaceCode(Sql sql, String id) {
        String code = Codes.personal();
        setCode(sql, id, code);
        return code;
    }

    static void setCode(Sql sql, String id, String code) {
        if (sql.update("update students set code_hash = ? where id = ?", Tokens.hash(code), id) == 0) {
            throw GrpcErrors.noStudent(id);
        }
    }

    private static Student student(ResultSet row) throws SQLException {
        Student.Builder student = Student.newBuilder()
                .setId(row.getString("id"))
                .setName(row.getString("name"))
                .setSessionId(row.getString("session_id"))
                .setCurrentSessionId(row.getString("current_id"))
                .setPresent(row.getBoolean("present"))
                .setInvited(row.getBoolean("invited"))
                .setJoinTime(Columns.time(row, "joined_at"));
        if (row.getBoolean("hand_up")) {
            student.setHandRaiseTime(Columns.time(row, "hand_raised_at"));
        }
        if (row.getObject("teacher_typing") instanceof Boolean typing) {
            student.addVisitorsBuilder().setTyping(typing);
        }
        if (row.getObject("guest_typing") instanceof Boolean typing) {
            student.addVisitorsBuilder().setGuest(true).setTyping(typing);
        }
        return student.build();
    }
}
