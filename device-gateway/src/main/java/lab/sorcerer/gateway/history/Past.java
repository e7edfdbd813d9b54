package lab.sorcerer.gateway.history;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Timestamps;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.SnapshotException;
import lab.sorcerer.machine.history.Goal;
import lab.sorcerer.machine.history.Replay;
import lab.sorcerer.machine.history.Segment;
import lab.sorcerer.machine.history.Waypoints;
import lab.sorcerer.proto.internal.v1.HistoryTail;
import lab.sorcerer.proto.internal.v1.InputLog;
import lab.sorcerer.proto.internal.v1.LogEntry;
import lab.sorcerer.proto.v1.Moment;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.HistoryTable;
import lab.sorcerer.storage.HistoryTable.Checkpoint;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.machines.StoredMachine;

/** One session's history up to one commit, as far back as one caller may see. It serves one call. */
public final class Past implements AutoCloseable {
    /** Compiling takes longer than interpreting this many statements. */
    private static final long WORTH_COMPILING = 1_000_000;
    /** How far ahead of ours a client's clock may be. */
    private static final long SKEW_MILLIS = 5_000;

    private static final long ANY = Long.MAX_VALUE;

    private final Database database;
    private final Replays replays;
    private final Replays.Turns turns;
    private final String id;
    private final StoredMachine present;
    private final HistoryTail tail;
    private final long visibleFrom;
    private final Map<Long, Stretch> stretches = new HashMap<>();

    /**
     * A segment, and what is known of it.
     *
     * @param end the checkpoint that it leads to, unless it leads to the last commit
     * @param replays whether this version replays it as it happened
     */
    record Stretch(Checkpoint start, Optional<Checkpoint> end, Segment segment, boolean replays) {}

    /** @param inPlaceOf the stretch, if it does not replay and this is only its checkpoint */
    record Rebuilt(Machine machine, long millis, Optional<Stretch> inPlaceOf) {}

    Past(Database database, Replays replays, String id, long visibleFrom) {
        this.database = database;
        this.replays = replays;
        this.id = id;
        this.visibleFrom = visibleFrom;
        present = StoredMachine.of(database, id);
        tail = present.state().ledger().getHistory();
        turns = replays.new Turns();
    }

    public StoredMachine present() {
        return present;
    }

    long presentMillis() {
        return Math.max(
                visibleFrom,
                present.state().ledger().hasHistory() ? present.state().historyEnd() : System.currentTimeMillis());
    }

    long visibleFrom() {
        return visibleFrom;
    }

    Duration elapsed() {
        return turns.elapsed();
    }

    /** The oldest checkpoint that is kept. */
    Optional<Checkpoint> oldest() {
        return after(0);
    }

    Optional<Checkpoint> firstVisibleCheckpoint() {
        return after(
                visibleFrom == 0
                        ? 0
                        : database.call(sql -> HistoryTable.upTo(sql, id, new Checkpoint(ANY, visibleFrom - 1, ANY)))
                                .map(Checkpoint::number)
                                .orElse(0L));
    }

    /** Where a replay is to stop for the moment. It throws if the moment is malformed, or still to come. */
    Goal goal(Moment moment) {
        long statements = present.machine().statements();
        if (moment.hasStatement() && moment.getStatement() != statements) {
            if (Long.compareUnsigned(moment.getStatement(), statements) > 0) {
                throw GrpcErrors.outOfRange("statement " + Long.toUnsignedString(moment.getStatement())
                        + " is still to come: the session has run " + statements);
            }
            return Goal.statement(moment.getStatement());
        }
        if (!moment.hasTime()) {
            return Goal.END;
        }
        long millis = millis(moment.getTime());
        if (millis > Math.max(presentMillis(), System.currentTimeMillis()) + SKEW_MILLIS) {
            throw GrpcErrors.outOfRange(Instant.ofEpochMilli(millis) + " is still to come");
        }
        checkVisible(millis);
        return millis >= present.state().historyEnd()
                        && present.state().ledger().hasHistory()
                ? Goal.END
                : Goal.time(millis);
    }

    static long millis(Timestamp time) {
        if (!Timestamps.isValid(time)) {
            throw GrpcErrors.invalid("a time is in the years 1 to 9999");
        }
        return Timestamps.toMillis(time);
    }

    /** The machine at that very moment, or else the refusal. */
    public Machine exactly(Moment moment) {
        Goal goal = goal(moment);
        Rebuilt rebuilt = at(goal);
        rebuilt.inPlaceOf().map(Stretch::start).ifPresent(checkpoint -> {
            if (goal.statements() != checkpoint.statements() && goal.millis() != checkpoint.millis()) {
                throw GrpcErrors.precondition(
                        Moments.NOT_REPLAYED + ", so only its checkpoints can be had; the one before is at statement "
                                + checkpoint.statements() + ", " + Instant.ofEpochMilli(checkpoint.millis()));
            }
        });
        return rebuilt.machine();
    }

    Rebuilt at(Goal goal) {
        if (goal.equals(Goal.END)) {
            return new Rebuilt(present.machine(), presentMillis(), Optional.empty());
        }
        Rebuilt rebuilt = rebuild(stretchOf(goal).orElseThrow(this::tooOld), goal);
        checkVisible(rebuilt.millis());
        return rebuilt;
    }

    /** Just before the statement with that number started, if the caller can reach that very moment. */
    Optional<Rebuilt> beforeStatement(long number) {
        Goal goal = Goal.statement(number - 1);
        return stretchOf(goal)
                .filter(Stretch::replays)
                .map(stretch -> rebuild(stretch, goal))
                .filter(rebuilt -> rebuilt.millis() >= visibleFrom);
    }

    private Rebuilt rebuild(Stretch stretch, Goal goal) {
        if (!stretch.replays()) {
            return new Rebuilt(
                    stretch.segment().checkpoint().machine(), stretch.start().millis(), Optional.of(stretch));
        }
        Replay replay = stretch.segment().seek(goal);
        return new Rebuilt(replay.machine(), goal.millis() == ANY ? replay.millis() : goal.millis(), Optional.empty());
    }

    private void checkVisible(long millis) {
        if (millis < visibleFrom) {
            throw GrpcErrors.outOfRange(
                    "a share link reaches only what came after it was made, at " + Instant.ofEpochMilli(visibleFrom));
        }
    }

    private StatusRuntimeException tooOld() {
        return GrpcErrors.outOfRange(oldest().filter(first -> first.millis() >= visibleFrom)
                .map(first -> "that moment has expired, or was never kept: the history begins at statement "
                        + first.statements() + ", " + Instant.ofEpochMilli(first.millis()))
                .orElse("that moment has expired, or was never kept"));
    }

    Optional<Stretch> stretchOf(Goal goal) {
        return stretchUpTo(new Checkpoint(ANY, goal.millis(), goal.statements()));
    }

    /** The one that starts from the last checkpoint at or before that row. */
    Optional<Stretch> stretchFrom(long row) {
        return stretchUpTo(new Checkpoint(row, ANY, ANY));
    }

    private Optional<Stretch> stretchUpTo(Checkpoint bounds) {
        Checkpoint committed =
                new Checkpoint(Math.min(bounds.number(), tail.getRows()), bounds.millis(), bounds.statements());
        return database.call(sql -> HistoryTable.upTo(sql, id, committed))
                .map(start -> stretches.computeIfAbsent(start.number(), number -> open(start)));
    }

    private Optional<Checkpoint> after(long row) {
        return database.call(sql -> HistoryTable.after(sql, id, row)).filter(next -> next.number() <= tail.getRows());
    }

    /** Reads a segment, and replays it against the checkpoint or the commit that ends it. */
    private Stretch open(Checkpoint start) {
        Optional<Checkpoint> end = after(start.number());
        List<LogEntry> log = new ArrayList<>(database.call(sql -> HistoryTable.log(
                        sql, id, start.number(), end.map(Checkpoint::number).orElse(tail.getRows())))
                .orElseThrow(this::tooOld));
        Replays.Key key = new Replays.Key(id, start.number());
        try {
            if (end.isEmpty()) {
                log.addAll(InputLog.parseFrom(tail.getLog()).getEntriesList());
                log.add(tail.getJournal().getSince());
            }
            Machine reached = end.isPresent() ? Machine.restore(snapshot(end.get())) : present.machine();
            Optional<Waypoints> known = replays.waypoints(key);
            Segment segment = new Segment(
                    known.isPresent() ? known.get() : Waypoints.from(snapshot(start), start.millis()),
                    log,
                    new Host(reached.statements() - start.statements() > WORTH_COMPILING));
            try {
                return new Stretch(start, end, segment, segment.leadsTo(reached));
            } finally {
                replays.remember(key, segment.waypoints());
            }
        } catch (SnapshotException | InvalidProtocolBufferException e) {
            throw GrpcErrors.precondition("that part of the history cannot be read: " + e.getMessage());
        }
    }

    private byte[] snapshot(Checkpoint checkpoint) {
        return database.call(sql -> HistoryTable.snapshot(sql, id, checkpoint.number()))
                .orElseThrow(this::tooOld);
    }

    private final class Host implements Segment.Host {
        private final boolean compiles;

        Host(boolean compiles) {
            this.compiles = compiles;
        }

        @Override
        public void pace() {
            turns.pace();
        }

        @Override
        public void accelerate(Machine machine) {
            if (compiles) {
                machine.accelerateWith(replays.accelerator());
            }
        }
    }

    @Override
    public void close() {
        turns.close();
    }
}
