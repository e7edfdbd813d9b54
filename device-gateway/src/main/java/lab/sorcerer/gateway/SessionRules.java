package lab.sorcerer.gateway;

import static lab.sorcerer.support.access.Rights.Access.MANAGE;
import static lab.sorcerer.support.access.Rights.Access.READ;
import static lab.sorcerer.support.access.Rights.Access.WRITE;

import lab.sorcerer.proto.v1.SessionServiceGrpc;
import lab.sorcerer.support.access.Guard;
import lab.sorcerer.support.access.Rights;

/** Who may make each call of {@link SessionService}. */
final class SessionRules {
    private SessionRules() {}

    static void addTo(Guard guard, Rights rights) {
        guard.rule(SessionServiceGrpc.getCreateSessionMethod(), (caller, request) -> {
            rights.user(caller);
            rights.source(caller, request.getProgram());
            rights.unpaused(caller);
        });
        guard.rule(
                SessionServiceGrpc.getListSessionsMethod(),
                (caller, request) -> rights.owner(caller, request.getOwner(), READ));
        guard.rule(
                SessionServiceGrpc.getGetSessionMethod(),
                (caller, request) -> rights.session(caller, request.getSessionId(), READ));
        guard.rule(SessionServiceGrpc.getForkSessionMethod(), (caller, request) -> {
            rights.session(caller, request.getSessionId(), READ);
            rights.user(caller);
            rights.unpaused(caller);
        });
        guard.rule(
                SessionServiceGrpc.getExportSnapshotMethod(),
                (caller, request) -> rights.session(caller, request.getSessionId(), READ));
        guard.rule(
                SessionServiceGrpc.getPauseSessionMethod(),
                (caller, request) -> rights.session(caller, request.getSessionId(), WRITE));
        guard.rule(SessionServiceGrpc.getResumeSessionMethod(), (caller, request) -> {
            rights.session(caller, request.getSessionId(), WRITE);
            rights.unpaused(caller);
        });
        guard.rule(
                SessionServiceGrpc.getSetSessionSpeedMethod(),
                (caller, request) -> rights.session(caller, request.getSessionId(), WRITE));
        guard.rule(
                SessionServiceGrpc.getResetSessionMethod(),
                (caller, request) -> rights.session(caller, request.getSessionId(), WRITE));
        guard.rule(SessionServiceGrpc.getLoadProgramMethod(), (caller, request) -> {
            rights.session(caller, request.getSessionId(), WRITE);
            rights.source(caller, request.getProgram());
        });
        guard.rule(SessionServiceGrpc.getDeleteSessionMethod(), (caller, request) -> {
            rights.session(caller, request.getSessionId(), MANAGE);
            rights.unassigned(request.getSessionId());
        });
        guard.rule(SessionServiceGrpc.getMoveSessionMethod(), (caller, request) -> {
            rights.operator(caller);
            rights.session(caller, request.getSessionId(), MANAGE);
        });
        guard.rule(SessionServiceGrpc.getListWorkersMethod(), (caller, request) -> rights.operator(caller));
    }
}
