package lab.sorcerer.machine.history;

import java.util.ArrayList;
import java.util.List;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.SnapshotException;

/** What replays of one segment have learnt, which makes the next quick. It is immutable, and stays true as the log grows. */
public final class Waypoints {
    private static final int MOST_BYTES = 1 << 20;
    private static final long FIRST_STRIDE = 20_000;

    final List<Waypoint> list;
    /** The least work between two. */
    private final long stride;

    private final int bytes;

    private Waypoints(List<Waypoint> list, long stride) {
        this.list = list;
        this.stride = stride;
        bytes = list.stream().mapToInt(waypoint -> waypoint.snapshot().length).sum();
    }

    /** Only the checkpoint that a segment starts from, as of that time. */
    public static Waypoints from(byte[] checkpoint, long millis) throws SnapshotException {
        Machine machine = Machine.restore(checkpoint);
        return new Waypoints(
                List.of(new Waypoint(
                        checkpoint,
                        0,
                        machine.clock(),
                        millis,
                        machine.clock(),
                        machine.statements(),
                        Journal.work(machine))),
                FIRST_STRIDE);
    }

    public int bytes() {
        return bytes;
    }

    Waypoint last() {
        return list.get(list.size() - 1);
    }

    boolean wantsAnother(Machine machine) {
        return Journal.work(machine) - last().work() >= stride;
    }

    /** With one more; and if that is too many, with every other one left out. */
    Waypoints with(Waypoint waypoint) {
        boolean full = bytes > MOST_BYTES;
        List<Waypoint> kept = new ArrayList<>();
        for (int index = 0; index < list.size(); index += full ? 2 : 1) {
            kept.add(list.get(index));
        }
        kept.add(waypoint);
        return new Waypoints(kept, full ? 2 * stride : stride);
    }
}
