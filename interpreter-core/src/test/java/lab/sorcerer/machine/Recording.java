package lab.sorcerer.machine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import lab.sorcerer.machine.history.Journal;
import lab.sorcerer.machine.history.Segment;
import lab.sorcerer.machine.history.Waypoints;
import lab.sorcerer.machine.internal.compile.CompiledRegions;
import lab.sorcerer.proto.internal.v1.JournalState;
import lab.sorcerer.proto.internal.v1.LogEntry;
import lab.sorcerer.proto.v1.HistoryMark;

/** A machine with a journal, which can be moved as a session is, and the segment that it has made. */
final class Recording {
    private static final Accelerator EAGER = new Accelerator(new CompiledRegions(Runnable::run, 2, 256));

    Machine machine;
    long millis = 1_000;

    private final byte[] checkpoint;
    private final List<LogEntry> log = new ArrayList<>();
    private Journal journal;

    Recording(Machine machine) {
        this.machine = machine;
        checkpoint = machine.snapshot();
        journal = new Journal(
                machine, JournalState.newBuilder().setLoggedAt(millis).build());
    }

    /** A new machine that has been given these lines, a second apart. */
    static Recording of(String... lines) {
        Recording recording = new Recording(Machine.switchOn(48));
        for (String line : lines) {
            recording.pass(1_000);
            recording.machine.type(line + "\r");
            while (!recording.machine.run(Budget.QUANTUM).isWait()) {
                recording.machine.takeEvents();
            }
        }
        return recording;
    }

    void pass(long more) {
        millis += more;
        journal.setTime(millis);
    }

    void move() throws SnapshotException {
        log.addAll(journal.takeLog().getEntriesList());
        machine = Machine.restore(machine.snapshot());
        journal = new Journal(machine, journal.state());
        journal.setTime(millis);
    }

    List<HistoryMark> marks() {
        return journal.takeMarks().getMarksList();
    }

    Waypoints start() throws SnapshotException {
        return Waypoints.from(checkpoint, 1_000);
    }

    List<LogEntry> log() {
        log.addAll(journal.takeLog().getEntriesList());
        return Stream.concat(log.stream(), Stream.of(journal.state().getSince()))
                .toList();
    }

    static void accelerate(Machine machine) {
        machine.accelerateWith(EAGER);
    }

    static Segment segment(Waypoints known, List<LogEntry> log, boolean accelerated) {
        return new Segment(known, log, new Segment.Host() {
            @Override
            public void pace() {}

            @Override
            public void accelerate(Machine replayed) {
                if (accelerated) {
                    Recording.accelerate(replayed);
                }
            }
        });
    }

    Segment verified() throws SnapshotException {
        Segment segment = segment(start(), log(), true);
        assertThat(segment.leadsTo(machine)).isTrue();
        return segment;
    }
}
