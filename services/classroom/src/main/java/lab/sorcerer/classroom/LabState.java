package lab.sorcerer.classroom;

import java.util.List;
import java.util.Optional;
import lab.sorcerer.proto.v1.Lab;
import lab.sorcerer.proto.v1.PendingReturn;
import lab.sorcerer.proto.v1.ProgramRevision;
import lab.sorcerer.proto.v1.Student;
import lab.sorcerer.proto.v1.WatchClassResponse;
import lab.sorcerer.proto.v1.WatchLabResponse;
import lab.sorcerer.storage.ProgramTable;
import lab.sorcerer.storage.Sql;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Limits;

/** All that anyone watches of a lab. It is read once, and each watcher is given their part. */
record LabState(
        LabTable.Versions versions,
        Lab lab,
        List<Student> students,
        List<ProgramRevision> handouts,
        List<PendingReturn> returns) {
    /** The versions are read first, so that a change during the reading leads to another. */
    static Optional<LabState> read(Sql sql, String id) {
        return LabTable.versions(sql, id)
                .flatMap(versions -> LabTable.find(sql, id)
                        .map(lab -> new LabState(
                                versions,
                                lab,
                                StudentTable.list(sql, id),
                                ProgramTable.list(sql, id, "", Limits.PAGE_SIZE),
                                ReturnTable.waiting(sql, id))));
    }

    WatchLabResponse forTeacher() {
        return WatchLabResponse.newBuilder()
                .setLab(lab)
                .addAllStudents(students)
                .addAllReturns(returns)
                .setMarksVersion(versions.marks())
                .build();
    }

    WatchClassResponse forStudent(String id) {
        WatchClassResponse.Builder view = WatchClassResponse.newBuilder()
                .setLabName(lab.getName())
                .setPaused(lab.getPaused())
                .setShownSessionId(lab.getShownSessionId())
                .addAllHandouts(handouts)
                .setCourseVersion(versions.course())
                .setAssignmentsVersion(versions.assignments())
                .setFeedbackVersion(versions.feedback());
        for (Student student : students) {
            if (student.getId().equals(id)) {
                view.setStudent(student);
            }
            if (List.of(student.getSessionId(), student.getCurrentSessionId()).contains(lab.getShownSessionId())) {
                view.setShownName(student.getName());
            }
        }
        if (!view.hasStudent()) {
            throw GrpcErrors.noStudent(id);
        }
        return view.build();
    }
}
