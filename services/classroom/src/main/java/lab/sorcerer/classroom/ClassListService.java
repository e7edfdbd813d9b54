package lab.sorcerer.classroom;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.grpc.stub.StreamObserver;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import lab.sorcerer.classroom.classlist.ClassList;
import lab.sorcerer.proto.v1.AddStudentsRequest;
import lab.sorcerer.proto.v1.AddStudentsResponse;
import lab.sorcerer.proto.v1.ClassListServiceGrpc;
import lab.sorcerer.proto.v1.EncodeQrCodesRequest;
import lab.sorcerer.proto.v1.EncodeQrCodesResponse;
import lab.sorcerer.proto.v1.IssuePersonalCodesRequest;
import lab.sorcerer.proto.v1.IssuePersonalCodesResponse;
import lab.sorcerer.proto.v1.ReadClassListRequest;
import lab.sorcerer.proto.v1.ReadClassListResponse;
import lab.sorcerer.proto.v1.Student;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.Sql;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Ids;
import lab.sorcerer.support.Requests;
import lab.sorcerer.support.access.Owners;

/** Filling a lab from a class list, and making its code cards. */
final class ClassListService extends ClassListServiceGrpc.ClassListServiceImplBase {
    private final Database database;
    private final SlowCalls slow;

    ClassListService(Database database, SlowCalls slow) {
        this.database = database;
        this.slow = slow;
    }

    @Override
    public void readClassList(ReadClassListRequest request, StreamObserver<ReadClassListResponse> response) {
        ReadClassListResponse.Builder list = ClassList.read(request).toBuilder();
        Map<String, String> known = database.call(sql -> StudentTable.byListedName(sql, request.getLabId()));
        list.getEntriesBuilderList()
                .forEach(entry -> entry.setInLab(known.containsKey(Names.likeness(entry.getName()))));
        Requests.reply(response, list.build());
    }

    @Override
    public void addStudents(AddStudentsRequest request, StreamObserver<AddStudentsResponse> response) {
        String labId = request.getLabId();
        String requestId = Requests.id("request_id", request.getRequestId());
        Map<String, String> names = new LinkedHashMap<>();
        for (String given : oneLabsWorth("names", request.getNamesList())) {
            String name = Names.checked("each name", given);
            names.putIfAbsent(Names.likeness(name), name);
        }
        slow.answer(response, () -> {
            database.run(sql -> StudentTable.checkRoom(
                    LabTable.get(sql, labId),
                    Sets.difference(
                                    names.keySet(),
                                    StudentTable.byListedName(sql, labId).keySet())
                            .size()));
            AddStudentsResponse.Builder added = AddStudentsResponse.newBuilder();
            // A transaction each, since 200 machines may take longer than one is allowed.
            for (String name : names.values()) {
                String id = Owners.student(labId, Ids.forRequest(labId, "list " + name, requestId));
                LabTable.changeMarksInTurn(database, labId, sql -> enrol(sql, id, name))
                        .ifPresent(added::addStudents);
            }
            return added.build();
        });
    }

    /** Empty if some other request brought them. */
    private static Optional<Student> enrol(Sql sql, String id, String name) {
        String labId = Owners.group(id);
        String known = StudentTable.byListedName(sql, labId).get(Names.likeness(name));
        if (known == null) {
            StudentTable.add(sql, LabTable.get(sql, labId), id, name);
            sql.update("update students set listed_as = name, invited = true where id = ?", id);
        } else {
            sql.update("update students set listed_as = ? where id = ? and listed_as is null", name, known);
        }
        return StudentTable.find(sql, id);
    }

    @Override
    public void issuePersonalCodes(
            IssuePersonalCodesRequest request, StreamObserver<IssuePersonalCodesResponse> response) {
        String requestId = Codes.secretRequestId(request.getRequestId());
        Set<String> students = new LinkedHashSet<>(oneLabsWorth("student_ids", request.getStudentIdsList()));
        Requests.reply(response, database.transact(sql -> {
            LabTable.change(sql, request.getLabId());
            Map<String, Student> inLab = Maps.uniqueIndex(StudentTable.list(sql, request.getLabId()), Student::getId);
            IssuePersonalCodesResponse.Builder issued = IssuePersonalCodesResponse.newBuilder();
            for (String id : students) {
                Student student = inLab.get(Requests.id("student_ids", id));
                if (student == null) {
                    throw GrpcErrors.noStudent(id);
                }
                String code = requestId.isEmpty() ? Codes.personal() : Codes.personal(id, requestId);
                StudentTable.setCode(sql, id, code);
                issued.addCardsBuilder()
                        .setStudentId(id)
                        .setName(student.getName())
                        .setPersonalCode(code);
            }
            return issued.build();
        }));
    }

    @Override
    public void encodeQrCodes(EncodeQrCodesRequest request, StreamObserver<EncodeQrCodesResponse> response) {
        EncodeQrCodesResponse.Builder codes = EncodeQrCodesResponse.newBuilder();
        oneLabsWorth("links", request.getLinksList()).forEach(link -> codes.addCodes(QrCodes.encode(link)));
        Requests.reply(response, codes.build());
    }

    private static List<String> oneLabsWorth(String field, List<String> values) {
        if (values.size() > StudentTable.MOST_IN_A_LAB) {
            throw GrpcErrors.invalid("there are " + values.size() + " " + field + ", and a lab holds at most "
                    + StudentTable.MOST_IN_A_LAB + " students");
        }
        return values;
    }
}
