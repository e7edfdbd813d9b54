package lab.sorcerer.machine.history;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.debug.Subject;
import lab.sorcerer.proto.internal.v1.LogEntry;

/** A history from one checkpoint to the next, or to the present. One thread at a time may use it. */
public final class Segment {
    private final List<LogEntry> log;
    private final Host host;
    private Waypoints waypoints;

    /** Whoever has a segment replayed. */
    public interface Host {
        /** Called between slices. It may wait, or throw. */
        void pace();

        /** Speeds a machine up, if that is worth while. */
        void accelerate(Machine machine);
    }

    /**
     * What a search has found.
     *
     * @param earlier what the subject was at the point, if it was anything yet
     * @param point how far back the search went, which was at {@code millis}
     */
    public record Finding(Optional<Subject.Write> write, Optional<Subject> earlier, Goal point, long millis) {}

    public Segment(Waypoints waypoints, List<LogEntry> log, Host host) {
        this.waypoints = waypoints;
        this.log = log;
        this.host = host;
    }

    /** To be given to the next segment that starts from the same checkpoint. */
    public Waypoints waypoints() {
        return waypoints;
    }

    /** Whether the log leads to this machine, byte for byte. Ask this first: nothing else here is true unless it does. */
    public boolean leadsTo(Machine end) {
        Replay replay = start(waypoints.last(), true);
        while (replay.advance(Goal.END)) {
            if (replay.isAtWaypoint() && waypoints.wantsAnother(replay.machine())) {
                waypoints = waypoints.with(replay.waypoint());
            }
            host.pace();
        }
        return !replay.hasDiverged() && Arrays.equals(replay.machine().snapshot(), end.snapshot());
    }

    public Replay checkpoint() {
        return start(waypoints.list.get(0), false);
    }

    public Replay seek(Goal goal) {
        return run(start(waypoints.list.get(indexBefore(goal)), true), goal);
    }

    /** The last waypoint that a replay to the goal would pass. */
    private int indexBefore(Goal goal) {
        int index = waypoints.list.size() - 1;
        while (index > 0 && !isBefore(waypoints.list.get(index), goal)) {
            index--;
        }
        return index;
    }

    private boolean isBefore(Waypoint waypoint, Goal goal) {
        return waypoint.statements() <= goal.statements()
                && millisOf(waypoint) < goal.millis()
                && waypoint.clock() < goal.clock();
    }

    private long millisOf(Waypoint waypoint) {
        return Replay.millisAt(log, waypoint.entry(), waypoint.entryMillis(), waypoint.clock() - waypoint.entryClock());
    }

    /** Looks for the last write to a subject between the goal and the waypoint before it. */
    public Finding searchBack(Subject subject, Goal goal) {
        Waypoint from = waypoints.list.get(indexBefore(goal));
        Subject.Watch watch = watch(subject, from, goal, false);
        if (watch.lastWrite().isPresent()) {
            watch = watch(subject, from, goal, true);
        }
        return new Finding(watch.lastWrite(), watch.earlier(), Goal.of(from), millisOf(from));
    }

    /** Whether nothing in this segment is before a point that {@link #searchBack} has given. */
    public boolean startsAt(Goal point) {
        return point.equals(Goal.of(waypoints.list.get(0)));
    }

    private Subject.Watch watch(Subject subject, Waypoint from, Goal goal, boolean exact) {
        // Compiled code counts its statements only as it leaves off.
        Replay replay = start(from, !exact);
        Subject.Watch watch = subject.watch(replay.machine(), replay::write, exact);
        run(replay, goal);
        return watch;
    }

    private Replay start(Waypoint from, boolean fast) {
        Replay replay = new Replay(log, from);
        if (fast) {
            host.accelerate(replay.machine());
        }
        return replay;
    }

    private Replay run(Replay replay, Goal goal) {
        while (replay.advance(goal)) {
            host.pace();
        }
        return replay;
    }
}
