package lab.sorcerer.classroom;

import lab.sorcerer.proto.v1.Student;
import lab.sorcerer.storage.ProgramTable;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.storage.Sql;
import lab.sorcerer.storage.TapeTable;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.access.Owners;
import lab.sorcerer.support.access.Tokens;

/** Makes one student of a child who has joined twice. No work is dropped, even if that passes a quota. */
final class StudentMerge {
    private StudentMerge() {}

    /** It needs a transaction. */
    static Student merge(Sql sql, String from, String into) {
        if (from.equals(into) || !Owners.group(from).equals(Owners.group(into))) {
            throw GrpcErrors.invalid("only two different students of one lab can be merged");
        }
        LabTable.changeMarks(sql, Owners.group(into));
        CourseWorkTable.lock(sql, from);
        CourseWorkTable.lock(sql, into);
        Student leaving = StudentTable.get(sql, from);
        StudentTable.get(sql, into);
        // The sessions go first: once they are locked, no commit can add to the old owner's library.
        SessionTable.transfer(sql, from, into);
        ProgramTable.transfer(sql, from, into, " (" + leaving.getName() + ")");
        TapeTable.transfer(sql, from, into);
        Gradebook.transfer(sql, from, into);
        FeedbackTable.transfer(sql, from, into);
        CourseWorkTable.transfer(sql, from, into);
        Tokens.transfer(sql, from, into);
        sql.update("update visits set student_id = ? where student_id = ?", into, from);
        sql.update("""
                update students s set listed_as = coalesce(s.listed_as, gone.listed_as)
                from students gone where gone.id = ? and s.id = ?
                """, from, into);
        // The child has the newer code written down, and is at the newer machine, unless they never signed in to it.
        sql.update("""
                with gone as (delete from students where id = ? returning *)
                update students s set code_hash = gone.code_hash, last_session_id = coalesce(gone.last_session_id, gone.session_id),
                    invited = gone.invited
                from gone where s.id = ? and (not gone.invited, gone.joined_at) > (not s.invited, s.joined_at)
                """, from, into);
        return StudentTable.get(sql, into);
    }
}
