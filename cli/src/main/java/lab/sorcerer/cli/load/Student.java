package lab.sorcerer.cli.load;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToLongFunction;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.remote.Remote;
import lab.sorcerer.cli.remote.SessionWriter;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.proto.events.v1.Output;
import lab.sorcerer.proto.events.v1.OutputSource;
import lab.sorcerer.proto.v1.AttachResponse;
import lab.sorcerer.proto.v1.AttachStart;
import lab.sorcerer.proto.v1.ReadTranscriptRequest;
import lab.sorcerer.proto.v1.SessionStatus;
import lab.sorcerer.proto.v1.TranscriptSelection;
import lab.sorcerer.proto.v1.TranscriptServiceGrpc;
import org.jspecify.annotations.Nullable;

/** One attached session of the class, and what was seen of it. */
final class Student implements SessionWriter.Listener {
    private static final String LINE = "10 PRINT \"THE QUICK BROWN FOX\";A+1\r";

    enum Kind {
        /** Types two keys a second at READY. */
        TYPIST("", 1),
        PRINTER("10 I=I+1:PRINT I;SQR(I):GOTO 10", 1),
        /** Pokes the screen. */
        PAINTER("10 POKE -3968+INT(RND(1)*1920),128+INT(RND(1)*64):GOTO 10", 1),
        LOOPER("10 FOR I=1 TO 1000:A=A*.5+SQR(I):NEXT:GOTO 10", 0);

        final String program;
        final double speed;

        Kind(String program, double speed) {
            this.program = program;
            this.speed = speed;
        }
    }

    final Kind kind;
    final String id;

    private final SessionWriter writer;
    private final Deque<Long> unechoed = new ArrayDeque<>();
    private final StringBuilder typed = new StringBuilder();
    private int column;
    private long sent;
    private @Nullable Latencies echoes;
    private @Nullable Reading first;
    private @Nullable Reading last;
    private volatile long acknowledged;
    private volatile @Nullable Failure failure;

    private record Reading(long nanos, long clock, long statements) {}

    /** Creates the session and attaches to it, for frames at the full rate. A typist also takes its output, to time the echo,
     * and starts that far into its line, so that not all press RETURN at once. */
    Student(Remote remote, Kind kind, int number) {
        this.kind = kind;
        id = LoadCommand.create(remote, kind.program, kind.speed);
        writer = SessionWriter.open(
                remote,
                AttachStart.newBuilder()
                        .setSessionId(id)
                        .setWriter(Remote.requestId())
                        .setOmitOutput(kind != Kind.TYPIST),
                this);
        column = number % LINE.length();
        type(kind == Kind.TYPIST ? LINE.substring(0, column) : "RUN\r", System.nanoTime());
    }

    /** Types the next key. Its delay counts from when it was due, so that a stall here is not hidden. */
    synchronized void typeKey(long dueNanos) {
        type(LINE.substring(column, column + 1), dueNanos);
        column = (column + 1) % LINE.length();
    }

    private synchronized void type(String keys, long nanos) {
        typed.append(keys);
        unechoed.addAll(Collections.nCopies(keys.length(), nanos));
        sent = writer.type(keys);
    }

    /** Starts measuring; or, with null, stops. */
    synchronized void measure(@Nullable Latencies into) {
        echoes = into;
    }

    @Override
    public synchronized void update(AttachResponse update) {
        long now = System.nanoTime();
        Output output = update.getOutput().getOutput();
        if (output.getSource() == OutputSource.OUTPUT_SOURCE_ECHO) {
            for (int keys = output.getText().replace("\n", "").length(); keys > 0 && !unechoed.isEmpty(); keys--) {
                long due = unechoed.remove();
                if (echoes != null) {
                    echoes.add(now - due);
                }
            }
        } else if (update.hasSaved()) {
            acknowledged = update.getSaved().getAcknowledged();
            SessionStatus status = update.getSaved().getStatus();
            if (echoes != null) {
                last = new Reading(now, status.getClock(), status.getStatements());
                first = requireNonNullElse(first, last);
            }
        }
    }

    @Override
    public void failed(Failure cause) {
        failure = cause;
    }

    @Nullable
    Failure failure() {
        return failure;
    }

    /** How fast it ran while it was measured, as a multiple of the original's speed. */
    synchronized double speed() {
        return perSecond(Reading::clock) / Machine.CYCLES_PER_SECOND;
    }

    synchronized double statementsPerSecond() {
        return perSecond(Reading::statements);
    }

    private double perSecond(ToLongFunction<Reading> count) {
        if (first == null || last == null || first.equals(last)) {
            return 0;
        }
        return (count.applyAsLong(last) - count.applyAsLong(first)) * 1e9 / (last.nanos() - first.nanos());
    }

    synchronized void stop() {
        if (kind != Kind.TYPIST) {
            sent = writer.pressBreak();
        }
    }

    /** Whether all its input is acknowledged, or never will be. */
    synchronized boolean isSettled() {
        return failure != null || acknowledged == sent;
    }

    /** Detaches, and says whether its archived transcript has every key once, and every event in order. */
    boolean isWhole(Remote remote) {
        writer.close();
        StringBuilder keys = new StringBuilder();
        TranscriptSelection.Builder selection = TranscriptSelection.newBuilder().setSessionId(id);
        AtomicLong events = new AtomicLong();
        remote.stream(
                channel -> TranscriptServiceGrpc.newBlockingStub(channel)
                        .readTranscript(ReadTranscriptRequest.newBuilder()
                                .setSelection(selection)
                                .build()),
                piece -> piece.getEventsList().forEach(event -> {
                    keys.append(event.getKeysTaken().getText());
                    events.incrementAndGet();
                    selection.setAfterSequence(event.getSequence());
                }));
        synchronized (this) {
            return events.get() == selection.getAfterSequence()
                    && keys.toString().contentEquals(typed);
        }
    }

    void detach() {
        writer.close();
    }
}
