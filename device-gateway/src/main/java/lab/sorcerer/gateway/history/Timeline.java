package lab.sorcerer.gateway.history;

import com.google.protobuf.InvalidProtocolBufferException;
import java.util.List;
import java.util.Optional;
import lab.sorcerer.machine.history.Goal;
import lab.sorcerer.machine.history.Times;
import lab.sorcerer.proto.internal.v1.HistoryTail;
import lab.sorcerer.proto.internal.v1.MarkList;
import lab.sorcerer.proto.v1.HistoryMark;
import lab.sorcerer.proto.v1.HistoryPoint;
import lab.sorcerer.proto.v1.ListMomentsRequest;
import lab.sorcerer.proto.v1.ListMomentsResponse;
import lab.sorcerer.proto.v1.MarkKind;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.HistoryTable;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Page;

/** Lists the marks of a history, in pages of whole rows. */
final class Timeline {
    private static final int ROWS_AT_ONCE = 100;

    private Timeline() {}

    static ListMomentsResponse list(Database database, Past past, ListMomentsRequest request) {
        Page page = new Page(request.getPageSize(), request.getPageToken());
        ListMomentsResponse.Builder list = ListMomentsResponse.newBuilder()
                .setLast(Times.point(
                        past.presentMillis(), past.present().machine().statements()));
        Optional<HistoryTable.Checkpoint> oldest = past.oldest();
        if (oldest.isEmpty()) {
            return list.build();
        }
        list.setFirst(first(past, oldest.get()));
        long from = Math.max(
                Past.millis(list.getFirst().getTime()),
                request.hasStartTime() ? Past.millis(request.getStartTime()) : 0);
        HistoryTail tail = past.present().state().ledger().getHistory();
        long after = Math.max(page.number(0), oldest.get().number() - 1);
        List<HistoryTable.Marks> rows;
        do {
            long done = after;
            rows = database.call(
                    sql -> HistoryTable.marks(sql, request.getSessionId(), done, tail.getRows(), from, ROWS_AT_ONCE));
            for (HistoryTable.Marks row : rows) {
                if (list.getMarksCount() >= page.size()) {
                    return list.setNextPageToken(Page.token(Long.toString(after)))
                            .build();
                }
                // What led to the oldest checkpoint can no longer be shown.
                add(row.end().equals(oldest.get()) ? List.of() : row.marks(), from, list);
                if (row.isCheckpoint()) {
                    list.addMarksBuilder()
                            .setKind(MarkKind.MARK_KIND_CHECKPOINT)
                            .setPoint(Times.point(row.end().millis(), row.end().statements()))
                            .setMoment(Moments.time(row.end().millis()));
                }
                after = row.end().number();
            }
        } while (rows.size() == ROWS_AT_ONCE);
        try {
            add(MarkList.parseFrom(tail.getMarks()).getMarksList(), from, list);
        } catch (InvalidProtocolBufferException e) {
            throw GrpcErrors.precondition("the end of the history cannot be read: " + e.getMessage());
        }
        return list.build();
    }

    private static HistoryPoint first(Past past, HistoryTable.Checkpoint oldest) {
        if (oldest.millis() >= past.visibleFrom()) {
            return Times.point(oldest.millis(), oldest.statements());
        }
        Goal goal = past.goal(Moments.time(past.visibleFrom()));
        if (goal.equals(Goal.END)
                || past.stretchOf(goal).filter(Past.Stretch::replays).isPresent()) {
            return Times.point(past.visibleFrom(), past.at(goal).machine().statements());
        }
        return past.firstVisibleCheckpoint()
                .map(first -> Times.point(first.millis(), first.statements()))
                .orElse(Times.point(
                        past.presentMillis(), past.present().machine().statements()));
    }

    private static void add(List<HistoryMark> marks, long from, ListMomentsResponse.Builder list) {
        marks.stream()
                .filter(mark -> Past.millis(mark.getPoint().getTime()) >= from)
                .forEach(list::addMarks);
    }
}
