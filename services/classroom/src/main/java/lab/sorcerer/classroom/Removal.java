package lab.sorcerer.classroom;

import java.time.Duration;
import java.util.List;
import lab.sorcerer.proto.v1.Lab;
import lab.sorcerer.proto.v1.ProgramRevision;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.ProgramTable;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.storage.Sql;
import lab.sorcerer.storage.TapeTable;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.access.Owners;
import lab.sorcerer.support.access.Tokens;

/**
 * Deletes people and labs with all that they own, in many small transactions. Access goes first and the row that names
 * them last, so that what is cut short can be done again.
 */
final class Removal {
    private static final Duration FOR_A_LIBRARY = Duration.ofSeconds(8);

    private final Database database;

    Removal(Database database) {
        this.database = database;
    }

    void student(String id) {
        String machine = database.transact(sql -> {
            StudentTable.replaceCode(sql, id);
            Tokens.withdrawAll(sql, id);
            ReturnTable.withdrawAll(sql, id);
            return StudentTable.get(sql, id).getSessionId();
        });
        belongings(id, machine);
        database.transaction(sql -> {
            LabTable.changeMarks(sql, Owners.group(id));
            sql.update("delete from students where id = ?", id);
            SessionTable.delete(sql, machine);
            // Until now the machine could run, and add a program or a tape to the library.
            library(sql, id);
        });
    }

    void lab(String id) {
        Lab lab = database.transact(sql -> {
            LabTable.change(sql, id);
            sql.update("update labs set joining_open = false where id = ?", id);
            return LabTable.get(sql, id);
        });
        database.call(sql -> sql.strings("select id from students where lab_id = ?", id))
                .forEach(this::student);
        belongings(id, "");
        database.transaction(sql -> {
            sql.allow(FOR_A_LIBRARY);
            sql.update("delete from labs where id = ?", id);
            SessionTable.delete(sql, lab.getSessionId());
        });
    }

    void teacher(String id) {
        boolean exists = database.transact(sql -> {
            if (!sql.exists("select from teachers where id = ? for update", id)) {
                return false;
            }
            if (sql.exists("select from labs where teacher = ?", id)) {
                throw GrpcErrors.precondition("this teacher still has labs: export and delete those first");
            }
            Tokens.withdrawAll(sql, id);
            return true;
        });
        if (exists) {
            belongings(id, "");
            database.run(sql -> sql.update("delete from teachers where id = ?", id));
        }
    }

    private void belongings(String owner, String exceptSession) {
        List<String> sessions = database.call(sql -> SessionTable.withTranscripts(sql, owner));
        for (String session : sessions) {
            if (!session.equals(exceptSession)) {
                database.transaction(sql -> SessionTable.delete(sql, session));
            }
        }
        database.transaction(sql -> {
            sql.allow(FOR_A_LIBRARY);
            library(sql, owner);
        });
    }

    private static void library(Sql sql, String owner) {
        CourseWorkTable.deleteAll(sql, owner);
        TapeTable.deleteAll(sql, owner);
        for (ProgramRevision latest : ProgramTable.list(sql, owner, "", Integer.MAX_VALUE)) {
            ProgramTable.delete(sql, owner, latest.getProgram().getName(), latest.getRevision());
        }
    }
}
