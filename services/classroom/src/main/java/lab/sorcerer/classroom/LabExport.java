package lab.sorcerer.classroom;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import lab.sorcerer.classroom.marking.MarksCsv;
import lab.sorcerer.machine.SnapshotException;
import lab.sorcerer.proto.v1.Assignment;
import lab.sorcerer.proto.v1.ExportTranscriptRequest;
import lab.sorcerer.proto.v1.ExportTranscriptResponse;
import lab.sorcerer.proto.v1.GetLabResponse;
import lab.sorcerer.proto.v1.Lab;
import lab.sorcerer.proto.v1.ProgramRevision;
import lab.sorcerer.proto.v1.Student;
import lab.sorcerer.proto.v1.Submission;
import lab.sorcerer.proto.v1.TranscriptSelection;
import lab.sorcerer.proto.v1.TranscriptServiceGrpc;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.ProgramTable;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.storage.TapeTable;
import lab.sorcerer.support.Role;
import lab.sorcerer.support.machines.ProgramFiles;
import lab.sorcerer.support.machines.StoredMachine;

/** Writes all that a lab holds as a ZIP file, with one thing in memory at a time. docs/teaching.md has the layout. */
final class LabExport {
    private static final int BUFFER_BYTES = 64 * 1024;

    private final Database database;
    private final Peers peers;
    private final ZipOutputStream zip;
    private final Set<String> taken = new HashSet<>();

    private LabExport(Database database, Peers peers, ZipOutputStream zip) {
        this.database = database;
        this.peers = peers;
        this.zip = zip;
    }

    /** If it throws, the file is left without its directory, so that nobody takes it for whole. */
    static void write(Database database, Peers peers, Markbook markbook, String labId, OutputStream out) {
        try {
            ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(out, BUFFER_BYTES));
            new LabExport(database, peers, zip).lab(labId);
            zip.putNextEntry(new ZipEntry("markbook.csv"));
            markbook.writeCsv(labId, zip);
            zip.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void lab(String id) throws IOException {
        Lab lab = database.call(sql -> LabTable.get(sql, id));
        List<Student> students = database.call(sql -> StudentTable.list(sql, id));
        json(
                "lab.json",
                GetLabResponse.newBuilder()
                        .setLab(lab.toBuilder().clearJoinCode())
                        .addAllStudents(students)
                        .build());
        programs("handouts/", id);
        Optional<ByteString> course = database.call(sql -> LabCourses.importedZip(sql, id));
        if (course.isPresent()) {
            file("course.zip", course.get());
        }
        session("teacher/", lab.getSessionId());
        for (Assignment named : database.call(sql -> AssignmentTable.list(sql, id))) {
            assignment(database.call(sql -> AssignmentTable.get(sql, named.getId())), students);
        }
        for (Student student : students) {
            student(student);
        }
    }

    private void assignment(Assignment assignment, List<Student> students) throws IOException {
        Gradebook gradebook = new Gradebook(database, peers);
        String folder = free("assignments/", assignment.getTitle()) + "/";
        json(folder + "assignment.json", assignment);
        file(folder + "marks.csv", MarksCsv.of(assignment, gradebook.marks(assignment)));
        for (Student student : students) {
            Optional<Submission> submission = gradebook.submission(assignment, student.getId());
            if (submission.isPresent()) {
                String path = free(folder + "submissions/", student.getName());
                file(path + ".bas", submission.get().getTextBytes());
                json(path + ".json", submission.get());
            }
        }
    }

    private void student(Student student) throws IOException {
        String id = student.getId();
        String folder = free("students/", student.getName()) + "/";
        Set<String> sessions = new HashSet<>(database.call(sql -> SessionTable.withTranscripts(sql, id)));
        for (CourseWorkTable.Work work : database.call(sql -> CourseWorkTable.ofLearner(sql, id))) {
            String task = work.progress().getTaskId();
            String path =
                    task.equals(CourseWorkTable.PRACTICE) ? folder + "practice/" : free(folder + "course/", task) + "/";
            if (sessions.remove(work.sessionId())) {
                session(path, work.sessionId());
            }
            Optional<String> handedIn = database.call(sql -> CourseWorkTable.handedIn(sql, id, task));
            if (handedIn.isPresent()) {
                file(path + "handed-in.bas", ByteString.copyFromUtf8(handedIn.get()));
                json(path + "progress.json", work.progress());
            }
        }
        for (String session : sessions) {
            session(session.equals(student.getSessionId()) ? folder : folder + "sessions/" + session + "/", session);
        }
        programs(folder + "programs/", id);
        for (String tapeId : database.call(sql -> TapeTable.ownedBy(sql, id))) {
            Optional<TapeTable.Stored> tape = database.call(sql -> TapeTable.find(sql, tapeId));
            if (tape.isPresent()) {
                file(
                        free(folder + "tapes/", tape.get().tape().getName()) + ".tape",
                        ByteString.copyFrom(tape.get().image()));
            }
        }
    }

    private void session(String folder, String id) throws IOException {
        Optional<SessionTable.State> state = database.call(sql -> SessionTable.state(sql, id));
        if (state.isPresent()) {
            try {
                StoredMachine stored = StoredMachine.of(state.get());
                file(folder + "machine.snapshot", stored.export());
                file(folder + "program.bas", stored.text().getTextBytes());
            } catch (SnapshotException e) {
                file(
                        folder + "machine.snapshot",
                        ByteString.copyFrom(state.get().snapshot()));
                file(folder + "program-unreadable.txt", ByteString.copyFromUtf8(e.getMessage() + "\n"));
            }
        }
        Iterator<ExportTranscriptResponse> pieces = TranscriptServiceGrpc.newBlockingStub(peers.channel(Role.ARCHIVER))
                .exportTranscript(ExportTranscriptRequest.newBuilder()
                        .setSelection(TranscriptSelection.newBuilder()
                                .setSessionId(id)
                                .setIncludeUnarchived(true))
                        .build());
        zip.putNextEntry(new ZipEntry(folder + "transcript.txt"));
        while (pieces.hasNext()) {
            ExportTranscriptResponse piece = pieces.next();
            if (piece.getMissing() > 0) {
                ByteString.copyFromUtf8("[" + piece.getMissing() + " events have expired]\n")
                        .writeTo(zip);
            }
            piece.getData().writeTo(zip);
        }
    }

    private void programs(String folder, String owner) throws IOException {
        for (ProgramRevision latest : database.call(sql -> ProgramTable.list(sql, owner, "", Integer.MAX_VALUE))) {
            String name = latest.getProgram().getName();
            String path = free(folder, name);
            for (ProgramRevision each :
                    database.call(sql -> ProgramTable.revisions(sql, owner, name, Long.MAX_VALUE, Integer.MAX_VALUE))) {
                int revision = each.getRevision();
                Optional<ProgramTable.Stored> stored =
                        database.call(sql -> ProgramTable.find(sql, owner, name, revision));
                if (stored.isPresent()) {
                    file(path + "." + revision + ".bas", ByteString.copyFromUtf8(ProgramFiles.text(stored.get())));
                }
            }
        }
    }

    /** A path in that folder that is safe on any system, and that nothing else has. */
    private String free(String folder, String name) {
        String wanted = folder + Names.forFile(name);
        String path = wanted;
        for (int number = 2; !taken.add(path.toLowerCase(Locale.ROOT)); number++) {
            path = wanted + "~" + number;
        }
        return path;
    }

    private void json(String path, Message message) throws IOException {
        file(path, ByteString.copyFromUtf8(JsonFormat.printer().print(message) + "\n"));
    }

    private void file(String path, ByteString content) throws IOException {
        zip.putNextEntry(new ZipEntry(path));
        content.writeTo(zip);
    }
}
