package lab.sorcerer.storage;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import lab.sorcerer.proto.events.v1.Event;
import lab.sorcerer.proto.internal.v1.EventBatch;

/** Consecutive events of one session, as a row of the outbox or of the archive holds them. Never empty. */
public record EventRow(List<Event> events) {
    /** A row is closed once it has this many bytes, so that a page of rows is of a known size. */
    private static final int FULL = 32 * 1024;

    /** Cuts one session's events into rows, at each gap and wherever a row is full. */
    public static List<EventRow> split(List<Event> events) {
        List<EventRow> rows = new ArrayList<>();
        int start = 0;
        int size = 0;
        for (int end = 1; end <= events.size(); end++) {
            Event last = events.get(end - 1);
            size += last.getSerializedSize();
            if (end == events.size() || size >= FULL || events.get(end).getSequence() != last.getSequence() + 1) {
                rows.add(new EventRow(events.subList(start, end)));
                start = end;
                size = 0;
            }
        }
        return rows;
    }

    /** Reads the column {@code events}. */
    public static EventRow read(ResultSet row) throws SQLException {
        return new EventRow(Columns.message(row, "events", EventBatch.parser()).getEventsList());
    }

    public String sessionId() {
        return events.get(0).getSessionId();
    }

    public long firstSequence() {
        return events.get(0).getSequence();
    }

    public long lastSequence() {
        return firstSequence() + events.size() - 1;
    }

    public byte[] toBytes() {
        return EventBatch.newBuilder().addAllEvents(events).build().toByteArray();
    }
}
