package lab.sorcerer.worker.devices;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.Set;
import java.util.function.Consumer;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.MachineEvent;
import lab.sorcerer.proto.v1.AttachResponse;
import lab.sorcerer.proto.v1.PortWrites;
import lab.sorcerer.support.machines.Pace;

/**
 * Sends OUTs to the clients that listen. A session that has just come from another worker keeps them for a while, for
 * the listeners that it had there and that have yet to find it.
 */
final class PortFeed {
    /** Thirty messages of this many are more than the original's processor could send in a second. */
    private static final int MOST_WAITING = 4_096;

    private static final long GRACE_NANOS = 5_000_000_000L;

    private final Machine machine;
    private final Consumer<AttachResponse> viewers;
    private final Deque<MachineEvent.PortWritten> waiting = new ArrayDeque<>(0);
    private final Pace pace;
    private final long graceEnds;
    private Set<Integer> listened = Set.of();
    private boolean awaitsListeners;
    private long skipped;

    PortFeed(Machine machine, Collection<Integer> before, Consumer<AttachResponse> viewers, long now) {
        this.machine = machine;
        this.viewers = viewers;
        pace = new Pace(Pace.TOP_RATE, now);
        graceEnds = now + GRACE_NANOS;
        listen(before);
        awaitsListeners = !before.isEmpty();
    }

    void listen(Collection<Integer> ports) {
        if (!ports.isEmpty() || !awaitsListeners) {
            awaitsListeners = false;
            listened.forEach(port -> machine.listenToPort(port, false));
            listened = Set.copyOf(ports);
            listened.forEach(port -> machine.listenToPort(port, true));
        }
    }

    Set<Integer> listened() {
        return listened;
    }

    void add(MachineEvent.PortWritten written) {
        if (waiting.size() == MOST_WAITING) {
            waiting.remove();
            skipped++;
        }
        waiting.add(written);
    }

    long show(long now, boolean last) {
        if (awaitsListeners) {
            if (graceEnds - now > 0) {
                return graceEnds - now;
            }
            awaitsListeners = false;
            listen(Set.of());
            waiting.clear();
            skipped = 0;
        }
        if (waiting.isEmpty()) {
            return SessionDevices.NEVER;
        }
        long wait = pace.nanosToWait(now);
        if (wait > 0 && !last) {
            return wait;
        }
        pace.count(now);
        PortWrites.Builder writes = PortWrites.newBuilder().setSkipped(skipped);
        for (MachineEvent.PortWritten written : waiting) {
            writes.addWritesBuilder()
                    .setPort(written.port())
                    .setValue(written.value())
                    .setClock(written.clock());
        }
        waiting.clear();
        skipped = 0;
        viewers.accept(AttachResponse.newBuilder().setPortWrites(writes).build());
        return SessionDevices.NEVER;
    }
}
