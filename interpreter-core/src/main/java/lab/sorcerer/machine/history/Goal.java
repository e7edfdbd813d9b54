package lab.sorcerer.machine.history;

/**
 * Where a replay stops: at whichever of these comes first, or at the end of its log.
 *
 * @param statements just before one more than this would start
 * @param millis when all up to this time has happened
 * @param entry in this entry of the log, at {@code clock}
 */
public record Goal(long statements, long millis, int entry, long clock) {
    public static final Goal END = new Goal(Long.MAX_VALUE, Long.MAX_VALUE, Integer.MAX_VALUE, Long.MAX_VALUE);

    public static Goal statement(long statements) {
        return new Goal(statements, END.millis, END.entry, END.clock);
    }

    public static Goal time(long millis) {
        return new Goal(END.statements, millis, END.entry, END.clock);
    }

    public static Goal inEntry(int entry, long clock) {
        return new Goal(END.statements, END.millis, entry, clock);
    }

    static Goal of(Waypoint waypoint) {
        return inEntry(waypoint.entry(), waypoint.clock());
    }
}
