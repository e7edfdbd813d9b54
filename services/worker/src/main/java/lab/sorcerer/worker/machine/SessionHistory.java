package lab.sorcerer.worker.machine;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import lab.sorcerer.machine.Deck;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.history.Journal;
import lab.sorcerer.proto.internal.v1.HistoryTail;
import lab.sorcerer.proto.internal.v1.InputKind;
import lab.sorcerer.proto.internal.v1.InputLog;
import lab.sorcerer.proto.internal.v1.JournalState;
import lab.sorcerer.proto.internal.v1.LogEntry;
import lab.sorcerer.storage.HistoryTable;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.storage.SnapshotTapes;

/**
 * Puts what a session's machine was given into its commits. The end of the log rides in the ledger, which is written
 * anyway, and becomes a row of the history when it has grown, or a checkpoint is due.
 */
final class SessionHistory {
    private static final int TAIL_BYTES = 512;
    /** A checkpoint is due once a replay from the last would take about 40 ms, or read this much, or after this long. */
    private static final long CHECKPOINT_WORK = 300_000;

    private static final long CHECKPOINT_BYTES = 64 * 1024;
    private static final long CHECKPOINT_MILLIS = Duration.ofMinutes(5).toMillis();
    private static final long CHECKPOINT_NANOS = 300_000_000;
    private static final long SKEW_MILLIS = 1_000;
    private static final int ANOTHER_TAPE = -1;

    private final Machine machine;
    private final Journal journal;
    private final HistoryTail.Builder tail;
    private final List<HistoryTable.Row> rows = new ArrayList<>();
    private long millis;
    private long toldAt;
    private long flatOutNanos;

    /** A session that has no history begins one, with a checkpoint. */
    SessionHistory(Machine machine, SessionTable.State state, long now) {
        this.machine = machine;
        tail = state.ledger().getHistory().toBuilder();
        millis = Math.max(System.currentTimeMillis(), state.historyEnd());
        toldAt = now;
        if (!state.ledger().hasHistory()) {
            tail.setJournal(JournalState.newBuilder().setLoggedAt(millis)).addAllTapeLengths(List.of(0, 0));
        }
        journal = new Journal(machine, tail.getJournal());
        setTime(now);
        if (!state.ledger().hasHistory()) {
            checkpoint(SnapshotTapes.without(state.snapshot()));
        }
    }

    /** History has the time of day. While that is behind it, having stepped back, it goes on by the time that passes. */
    void setTime(long now) {
        long timeOfDay = System.currentTimeMillis();
        long passed = TimeUnit.NANOSECONDS.toMillis(now) - TimeUnit.NANOSECONDS.toMillis(toldAt);
        millis = timeOfDay < millis - SKEW_MILLIS ? millis + Math.max(0, passed) : Math.max(millis, timeOfDay);
        toldAt = now;
        journal.setTime(millis);
    }

    /** A machine that runs flat out does too much between two commits for a quick replay, and gets checkpoints between. */
    void ranFlatOut(long nanos, Supplier<byte[]> snapshot) {
        flatOutNanos += nanos;
        if (flatOutNanos >= CHECKPOINT_NANOS) {
            checkpoint(snapshot.get());
        }
    }

    /** About how much it would add to the next commit. */
    int pendingBytes() {
        return journal.bytes();
    }

    /**
     * The rows for a commit, whose ledger must have the {@link #tail} that follows them.
     *
     * @param snapshot the machine's, with its tapes taken out
     */
    List<HistoryTable.Row> takeRows(byte[] snapshot) {
        gather();
        if (Journal.work(machine) - tail.getCheckpointWork() >= CHECKPOINT_WORK
                || tail.getBytes() + tail.getLog().size() - tail.getCheckpointBytes() >= CHECKPOINT_BYTES
                || millis - tail.getCheckpointAt() >= CHECKPOINT_MILLIS) {
            checkpoint(snapshot);
        } else if (tail.getLog().size() + tail.getMarks().size() >= TAIL_BYTES) {
            addRow(ByteString.EMPTY, List.of());
        }
        List<HistoryTable.Row> taken = List.copyOf(rows);
        rows.clear();
        return taken;
    }

    HistoryTail tail() {
        return tail.setJournal(journal.state()).build();
    }

    private void gather() {
        InputLog log = journal.takeLog();
        for (LogEntry entry : log.getEntriesList()) {
            if (entry.getKind() == InputKind.INPUT_KIND_INSERT || entry.getKind() == InputKind.INPUT_KIND_EJECT) {
                tail.setTapeLengths(entry.getNumber() - 1, ANOTHER_TAPE);
            }
        }
        tail.setLog(tail.getLog().concat(log.toByteString()));
        tail.setMarks(tail.getMarks().concat(journal.takeMarks().toByteString()));
    }

    private void checkpoint(byte[] snapshot) {
        flatOutNanos = 0;
        journal.catchUp();
        gather();
        List<HistoryTable.TapePiece> tapes = new ArrayList<>();
        for (int unit = 1; unit <= 2; unit++) {
            Deck deck = machine.deck(unit);
            int kept = tail.getTapeLengths(unit - 1);
            if (deck.length() != kept) {
                int start = kept > deck.length() ? 0 : Math.max(0, kept);
                tapes.add(new HistoryTable.TapePiece(
                        unit, start, ByteString.copyFrom(deck.image(), start, deck.length() - start)));
                tail.setTapeLengths(unit - 1, deck.length());
            }
        }
        addRow(ByteString.copyFrom(snapshot), tapes);
        tail.setCheckpointAt(millis).setCheckpointWork(Journal.work(machine)).setCheckpointBytes(tail.getBytes());
    }

    private void addRow(ByteString checkpoint, List<HistoryTable.TapePiece> tapes) {
        HistoryTable.Row row = new HistoryTable.Row(
                tail.getRows() + 1, millis, machine.statements(), tail.getLog(), tail.getMarks(), checkpoint, tapes);
        rows.add(row);
        tail.setRows(row.number())
                .setBytes(tail.getBytes() + row.size())
                .clearLog()
                .clearMarks();
    }
}
