package lab.sorcerer.gateway.history;

import io.grpc.stub.StreamObserver;
import java.util.function.Function;
import lab.sorcerer.proto.v1.FindOriginRequest;
import lab.sorcerer.proto.v1.FindOriginResponse;
import lab.sorcerer.proto.v1.HistoryServiceGrpc;
import lab.sorcerer.proto.v1.InspectMomentRequest;
import lab.sorcerer.proto.v1.InspectMomentResponse;
import lab.sorcerer.proto.v1.ListMomentsRequest;
import lab.sorcerer.proto.v1.ListMomentsResponse;
import lab.sorcerer.storage.Database;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Requests;
import lab.sorcerer.support.access.Caller;
import lab.sorcerer.support.access.Guard;
import lab.sorcerer.support.access.Rights;
import lab.sorcerer.support.access.Roster;

/** Serves sessions' pasts. A replay runs on its call's own thread, whose time is charged to the caller. */
public final class HistoryService extends HistoryServiceGrpc.HistoryServiceImplBase {
    private final Database database;
    private final Roster roster;
    private final Replays replays = new Replays();

    public HistoryService(Database database, Roster roster) {
        this.database = database;
        this.roster = roster;
    }

    public static void addRules(Guard guard, Rights rights) {
        guard.rule(
                HistoryServiceGrpc.getListMomentsMethod(),
                (caller, request) -> rights.session(caller, request.getSessionId(), Rights.Access.READ));
        guard.rule(
                HistoryServiceGrpc.getInspectMomentMethod(),
                (caller, request) -> rights.session(caller, request.getSessionId(), Rights.Access.READ));
        guard.rule(
                HistoryServiceGrpc.getFindOriginMethod(),
                (caller, request) -> rights.session(caller, request.getSessionId(), Rights.Access.READ));
    }

    /** Lends a session's past, as far as the present caller may see it. */
    public <T> T withPast(String sessionId, Function<Past, T> work) {
        Caller caller = Caller.current();
        long visibleFrom = caller.kind() == Caller.Kind.GUEST
                ? database.call(sql -> roster.link(sql, caller.id()))
                        .orElseThrow(() -> GrpcErrors.noSession(sessionId))
                        .historyFrom()
                : 0;
        try (Past past = new Past(database, replays, sessionId, visibleFrom)) {
            return work.apply(past);
        }
    }

    @Override
    public void inspectMoment(InspectMomentRequest request, StreamObserver<InspectMomentResponse> response) {
        Requests.reply(response, withPast(request.getSessionId(), past -> Moments.inspect(past, request.getMoment())));
    }

    @Override
    public void findOrigin(FindOriginRequest request, StreamObserver<FindOriginResponse> response) {
        Requests.reply(response, withPast(request.getSessionId(), past -> new OriginSearch(past, request).find()));
    }

    @Override
    public void listMoments(ListMomentsRequest request, StreamObserver<ListMomentsResponse> response) {
        Requests.reply(response, withPast(request.getSessionId(), past -> Timeline.list(database, past, request)));
    }
}
