package lab.sorcerer.machine.history;

/**
 * A point in a log from which a replay can start.
 *
 * @param entry the entry under way, which began at {@code entryClock} and {@code entryMillis}
 * @param work see {@link Journal#work}
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Waypoint(
        byte[] snapshot, int entry, long entryClock, long entryMillis, long clock, long statements, long work) {}
