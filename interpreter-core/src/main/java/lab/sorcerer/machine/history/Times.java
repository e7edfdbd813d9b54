package lab.sorcerer.machine.history;

import com.google.protobuf.Timestamp;
import lab.sorcerer.proto.v1.HistoryPoint;

/** A history's times, which are milliseconds since 1970, as the API gives them. */
public final class Times {
    private Times() {}

    public static Timestamp timestamp(long millis) {
        return Timestamp.newBuilder()
                .setSeconds(Math.floorDiv(millis, 1000))
                .setNanos(Math.floorMod(millis, 1000) * 1_000_000)
                .build();
    }

    public static HistoryPoint point(long millis, long statements) {
        return HistoryPoint.newBuilder()
                .setTime(timestamp(millis))
                .setStatements(statements)
                .build();
    }
}
