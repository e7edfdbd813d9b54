package lab.sorcerer.classroom;

import static lab.sorcerer.support.access.Rights.Access.MANAGE;
import static lab.sorcerer.support.access.Rights.Access.READ;
import static lab.sorcerer.support.access.Rights.Access.WRITE;

import lab.sorcerer.proto.v1.AccountServiceGrpc;
import lab.sorcerer.proto.v1.AssignmentServiceGrpc;
import lab.sorcerer.proto.v1.ClassListServiceGrpc;
import lab.sorcerer.proto.v1.CourseServiceGrpc;
import lab.sorcerer.proto.v1.LabServiceGrpc;
import lab.sorcerer.proto.v1.MarkbookServiceGrpc;
import lab.sorcerer.proto.v1.ShareServiceGrpc;
import lab.sorcerer.proto.v1.StudentServiceGrpc;
import lab.sorcerer.support.access.Caller;
import lab.sorcerer.support.access.Guard;
import lab.sorcerer.support.access.Rights;

/** Who may make each call of the classroom's services. */
final class ClassroomRules {
    private ClassroomRules() {}

    static void addTo(Guard guard, Rights rights) {
        accounts(guard, rights);
        labs(guard, rights);
        classLists(guard, rights);
        markbooks(guard, rights);
        students(guard, rights);
        assignments(guard, rights);
        shares(guard, rights);
        courses(guard, rights);
    }

    private static void accounts(Guard guard, Rights rights) {
        guard.rule(AccountServiceGrpc.getGetAccountMethod(), (caller, request) -> rights.person(caller));
        guard.rule(AccountServiceGrpc.getCreateTeacherMethod(), (caller, request) -> rights.operator(caller));
        guard.rule(AccountServiceGrpc.getListTeachersMethod(), (caller, request) -> rights.operator(caller));
        guard.rule(AccountServiceGrpc.getReissueTeacherTokenMethod(), (caller, request) -> rights.operator(caller));
        guard.rule(AccountServiceGrpc.getDeleteTeacherMethod(), (caller, request) -> rights.operator(caller));
    }

    private static void labs(Guard guard, Rights rights) {
        guard.rule(LabServiceGrpc.getCreateLabMethod(), (caller, request) -> rights.teacher(caller));
        guard.rule(LabServiceGrpc.getListLabsMethod(), (caller, request) -> rights.teacher(caller));
        guard.rule(
                LabServiceGrpc.getGetLabMethod(), (caller, request) -> rights.lab(caller, request.getLabId(), MANAGE));
        guard.rule(
                LabServiceGrpc.getWatchLabMethod(),
                (caller, request) -> rights.lab(caller, request.getLabId(), MANAGE));
        guard.rule(
                LabServiceGrpc.getUpdateLabMethod(),
                (caller, request) -> rights.lab(caller, request.getLabId(), MANAGE));
        guard.rule(
                LabServiceGrpc.getPauseLabMethod(),
                (caller, request) -> rights.lab(caller, request.getLabId(), MANAGE));
        guard.rule(
                LabServiceGrpc.getHandOutProgramMethod(),
                (caller, request) -> rights.lab(caller, request.getLabId(), MANAGE));
        guard.rule(
                LabServiceGrpc.getExportLabMethod(),
                (caller, request) -> rights.lab(caller, request.getLabId(), MANAGE));
        guard.rule(
                LabServiceGrpc.getDeleteLabMethod(),
                (caller, request) -> rights.lab(caller, request.getLabId(), MANAGE));
        guard.rule(LabServiceGrpc.getShowScreenMethod(), (caller, request) -> {
            rights.lab(caller, request.getLabId(), MANAGE);
            if (!request.getSessionId().isEmpty()) {
                rights.session(caller, request.getSessionId(), READ);
            }
        });
        guard.rule(
                LabServiceGrpc.getReissuePersonalCodeMethod(),
                (caller, request) -> rights.studentsRecord(caller, request.getStudentId(), MANAGE));
        guard.rule(
                LabServiceGrpc.getRenameStudentMethod(),
                (caller, request) -> rights.studentsRecord(caller, request.getStudentId(), MANAGE));
        guard.rule(LabServiceGrpc.getMergeStudentsMethod(), (caller, request) -> {
            rights.studentsRecord(caller, request.getStudentId(), MANAGE);
            rights.studentsRecord(caller, request.getIntoStudentId(), MANAGE);
        });
        guard.rule(
                LabServiceGrpc.getAnswerReturnMethod(),
                (caller, request) -> rights.lab(caller, request.getLabId(), MANAGE));
        guard.rule(
                LabServiceGrpc.getRemoveStudentMethod(),
                (caller, request) -> rights.studentsRecord(caller, request.getStudentId(), MANAGE));
    }

    private static void classLists(Guard guard, Rights rights) {
        guard.rule(
                ClassListServiceGrpc.getReadClassListMethod(),
                (caller, request) -> rights.lab(caller, request.getLabId(), MANAGE));
        guard.rule(
                ClassListServiceGrpc.getAddStudentsMethod(),
                (caller, request) -> rights.lab(caller, request.getLabId(), MANAGE));
        guard.rule(
                ClassListServiceGrpc.getIssuePersonalCodesMethod(),
                (caller, request) -> rights.lab(caller, request.getLabId(), MANAGE));
        guard.rule(ClassListServiceGrpc.getEncodeQrCodesMethod(), (caller, request) -> rights.teacher(caller));
    }

    private static void markbooks(Guard guard, Rights rights) {
        guard.rule(
                MarkbookServiceGrpc.getGetMarkbookMethod(),
                (caller, request) -> rights.lab(caller, request.getLabId(), MANAGE));
        guard.rule(
                MarkbookServiceGrpc.getExportMarkbookMethod(),
                (caller, request) -> rights.lab(caller, request.getLabId(), MANAGE));
        guard.rule(
                MarkbookServiceGrpc.getGetHandInMethod(),
                (caller, request) -> rights.studentsRecord(caller, request.getStudentId(), MANAGE));
        guard.rule(
                MarkbookServiceGrpc.getSaveFeedbackMethod(),
                (caller, request) -> rights.studentsRecord(caller, request.getStudentId(), MANAGE));
        guard.rule(
                MarkbookServiceGrpc.getListFeedbackMethod(),
                (caller, request) -> rights.studentsRecord(caller, request.getStudentId(), READ));
    }

    private static void students(Guard guard, Rights rights) {
        ClassroomRole.OPEN.forEach(guard::open);
        guard.rule(StudentServiceGrpc.getSignOutMethod(), (caller, request) -> rights.student(caller));
        guard.rule(StudentServiceGrpc.getWatchClassMethod(), (caller, request) -> rights.student(caller));
        guard.rule(
                StudentServiceGrpc.getSetHandMethod(),
                (caller, request) -> rights.studentsRecord(caller, request.getStudentId(), WRITE));
    }

    private static void assignments(Guard guard, Rights rights) {
        guard.rule(
                AssignmentServiceGrpc.getSaveAssignmentMethod(),
                (caller, request) -> rights.lab(caller, request.getAssignment().getLabId(), MANAGE));
        guard.rule(
                AssignmentServiceGrpc.getListAssignmentsMethod(),
                (caller, request) -> rights.lab(caller, request.getLabId(), READ));
        guard.rule(
                AssignmentServiceGrpc.getGetAssignmentMethod(),
                (caller, request) -> rights.assignment(caller, request.getAssignmentId(), READ));
        guard.rule(AssignmentServiceGrpc.getRecordCasesMethod(), (caller, request) -> rights.teacher(caller));
        guard.rule(AssignmentServiceGrpc.getSubmitAssignmentMethod(), (caller, request) -> {
            rights.assignment(caller, request.getAssignmentId(), READ);
            rights.student(caller);
            if (!request.getSessionId().isEmpty()) {
                rights.session(caller, request.getSessionId(), MANAGE);
            }
        });
        guard.rule(AssignmentServiceGrpc.getGetSubmissionMethod(), (caller, request) -> {
            rights.assignment(caller, request.getAssignmentId(), READ);
            rights.studentsRecord(caller, request.getStudentId(), READ);
        });
        guard.rule(
                AssignmentServiceGrpc.getDeleteAssignmentMethod(),
                (caller, request) -> rights.assignment(caller, request.getAssignmentId(), MANAGE));
        guard.rule(
                AssignmentServiceGrpc.getListMarksMethod(),
                (caller, request) -> rights.assignment(caller, request.getAssignmentId(), MANAGE));
        guard.rule(
                AssignmentServiceGrpc.getExportMarksMethod(),
                (caller, request) -> rights.assignment(caller, request.getAssignmentId(), MANAGE));
    }

    private static void courses(Guard guard, Rights rights) {
        guard.rule(
                CourseServiceGrpc.getGetCourseMethod(),
                (caller, request) -> learner(rights, caller, request.getLabId()));
        guard.rule(
                CourseServiceGrpc.getGetLessonMethod(),
                (caller, request) -> learner(rights, caller, request.getLabId()));
        guard.rule(
                CourseServiceGrpc.getOpenStepMethod(),
                (caller, request) -> learner(rights, caller, request.getLabId()));
        guard.rule(
                CourseServiceGrpc.getOpenHintsMethod(),
                (caller, request) -> learner(rights, caller, request.getLabId()));
        guard.rule(
                CourseServiceGrpc.getSubmitTaskMethod(),
                (caller, request) -> learner(rights, caller, request.getLabId()));
        guard.rule(
                CourseServiceGrpc.getSetLessonOpenMethod(),
                (caller, request) -> rights.lab(caller, request.getLabId(), MANAGE));
        guard.rule(
                CourseServiceGrpc.getGetClassProgressMethod(),
                (caller, request) -> rights.lab(caller, request.getLabId(), MANAGE));
        guard.rule(
                CourseServiceGrpc.getImportCourseMethod(),
                (caller, request) -> rights.lab(caller, request.getLabId(), MANAGE));
        guard.rule(
                CourseServiceGrpc.getExportCourseMethod(),
                (caller, request) -> rights.lab(caller, request.getLabId(), MANAGE));
    }

    private static void learner(Rights rights, Caller caller, String labId) {
        rights.user(caller);
        if (!labId.isEmpty()) {
            rights.lab(caller, labId, READ);
        }
    }

    private static void shares(Guard guard, Rights rights) {
        guard.rule(
                ShareServiceGrpc.getCreateShareMethod(),
                (caller, request) -> rights.session(caller, request.getSessionId(), MANAGE));
        guard.rule(
                ShareServiceGrpc.getListSharesMethod(),
                (caller, request) -> rights.session(caller, request.getSessionId(), MANAGE));
        guard.rule(
                ShareServiceGrpc.getRevokeShareMethod(),
                (caller, request) -> rights.share(caller, request.getShareId()));
    }
}
