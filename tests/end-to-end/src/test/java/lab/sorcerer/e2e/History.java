package lab.sorcerer.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Timestamps;
import java.util.List;
import lab.sorcerer.proto.snapshot.v1.MachineState;
import lab.sorcerer.proto.snapshot.v1.Snapshot;
import lab.sorcerer.proto.v1.FindOriginResponse;
import lab.sorcerer.proto.v1.HistoryMark;
import lab.sorcerer.proto.v1.HistoryServiceGrpc;
import lab.sorcerer.proto.v1.InspectMomentResponse;
import lab.sorcerer.proto.v1.ListMomentsResponse;
import lab.sorcerer.proto.v1.MarkKind;
import lab.sorcerer.proto.v1.Moment;
import lab.sorcerer.proto.v1.Session;
import lab.sorcerer.proto.v1.SessionServiceGrpc;

/** A session's history, as one person reaches it. A moment is given as JSON. */
record History(Person as, String session) {
    static String statement(long number) {
        return "{'statement':" + Long.toUnsignedString(number) + "}";
    }

    static String time(Timestamp time) {
        return "{'time':'" + Timestamps.toString(time) + "'}";
    }

    static String json(Moment moment) {
        return moment.hasTime() ? time(moment.getTime()) : statement(moment.getStatement());
    }

    ListMomentsResponse list() {
        ListMomentsResponse.Builder all = ListMomentsResponse.newBuilder();
        String token = "";
        do {
            ListMomentsResponse page = as.call(
                    HistoryServiceGrpc.getListMomentsMethod(),
                    "{'sessionId':'%s','pageSize':20,'pageToken':'%s'}",
                    session,
                    token);
            all.mergeFrom(page);
            token = page.getNextPageToken();
        } while (!token.isEmpty());
        return all.build();
    }

    List<HistoryMark> marks(MarkKind kind) {
        return list().getMarksList().stream()
                .filter(mark -> mark.getKind() == kind)
                .toList();
    }

    InspectMomentResponse at(String moment) {
        return as.call(HistoryServiceGrpc.getInspectMomentMethod(), "{'sessionId':'%s','moment':%s}", session, moment);
    }

    FindOriginResponse origin(String moment, String subject) {
        return as.call(
                HistoryServiceGrpc.getFindOriginMethod(),
                "{'sessionId':'%s','moment':%s,%s}",
                session,
                moment,
                subject);
    }

    Session fork(String moment) {
        return as.call(SessionServiceGrpc.getForkSessionMethod(), "{'sessionId':'%s','moment':%s}", session, moment)
                .getSession();
    }

    /** The whole machine of a fork at that statement. */
    MachineState stateAt(long statement) {
        String fork = fork(statement(statement)).getId();
        MachineState state = new History(as, fork).state();
        as.call(SessionServiceGrpc.getDeleteSessionMethod(), "{'sessionId':'%s'}", fork);
        return state;
    }

    /** The whole machine, as last committed. */
    MachineState state() {
        return stateIn(as.call(SessionServiceGrpc.getExportSnapshotMethod(), "{'sessionId':'%s'}", session)
                .getSnapshot()
                .toByteArray());
    }

    static MachineState stateIn(byte[] snapshot) {
        try {
            return MachineState.parseFrom(Snapshot.parseFrom(snapshot).getState());
        } catch (InvalidProtocolBufferException e) {
            throw new AssertionError(e);
        }
    }

    /** Every stretch of it leads to the checkpoint, or the commit, that ends it. */
    void checkReplays() {
        assertThat(marks(MarkKind.MARK_KIND_CHECKPOINT))
                .isNotEmpty()
                .allSatisfy(checkpoint -> assertThat(
                                at(json(checkpoint.getMoment())).getNotice())
                        .as("history of %s", session)
                        .isEmpty());
    }
}
