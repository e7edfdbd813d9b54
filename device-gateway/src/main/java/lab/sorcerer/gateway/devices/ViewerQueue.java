package lab.sorcerer.gateway.devices;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import lab.sorcerer.proto.internal.v1.Interest;
import lab.sorcerer.proto.v1.AttachResponse;
import lab.sorcerer.proto.v1.AttachStart;
import lab.sorcerer.proto.v1.Frame;
import lab.sorcerer.proto.v1.PortWrite;
import lab.sorcerer.proto.v1.PortWrites;
import lab.sorcerer.support.machines.Pace;
import org.jspecify.annotations.Nullable;

/** What waits for a viewer, of what they asked for: the newest screen and states, and the latest OUTs and output. */
final class ViewerQueue {
    private static final int OUTPUT_BYTES = 256 * 1024;
    private static final int OVERHEAD = 128;
    private static final int MOST_PORT_WRITES = 8_192;

    private final Interest interest;
    private final boolean wantsOutput;
    private final Set<Integer> ports;
    private final @Nullable ViewerScreen screen;
    private final Map<AttachResponse.UpdateCase, AttachResponse> states = new LinkedHashMap<>();
    private final Deque<PortWrite> portWrites = new ArrayDeque<>();
    private final Deque<AttachResponse> output = new ArrayDeque<>();
    private long skippedWrites;
    private long outputBytes;

    ViewerQueue(AttachStart start, long now) {
        int rate = start.getFramesPerSecond() == 0 ? Pace.TOP_RATE : start.getFramesPerSecond();
        ports = Set.copyOf(start.getPortsList());
        interest = Interest.newBuilder()
                .setFramesPerSecond(start.getOmitFrames() ? 0 : rate)
                .addAllPorts(ports)
                .setOmitOutput(start.getOmitOutput())
                .build();
        wantsOutput = !start.getOmitOutput();
        screen = start.getOmitFrames() ? null : new ViewerScreen(rate, now);
    }

    /** What the worker must send for this viewer. */
    Interest interest() {
        return interest;
    }

    void add(AttachResponse update) {
        switch (update.getUpdateCase()) {
            case FRAME -> {
                if (screen != null) {
                    screen.add(update.getFrame());
                }
            }
            case OUTPUT, PRINTED -> addOutput(update);
            case PORT_WRITES -> addWrites(update.getPortWrites());
            case SAVED, STATUS, OUTAGE, DECKS, UPDATE_NOT_SET -> {
                states.remove(update.getUpdateCase());
                states.put(update.getUpdateCase(), update);
            }
        }
    }

    private void addOutput(AttachResponse update) {
        if (wantsOutput) {
            output.add(update);
            outputBytes += size(update);
            while (outputBytes > OUTPUT_BYTES && output.size() > 1) {
                outputBytes -= size(output.remove());
            }
        }
    }

    private void addWrites(PortWrites writes) {
        skippedWrites += ports.isEmpty() ? 0 : writes.getSkipped();
        for (PortWrite write : writes.getWritesList()) {
            if (ports.contains(write.getPort())) {
                portWrites.add(write);
            }
        }
        for (; portWrites.size() > MOST_PORT_WRITES; skippedWrites++) {
            portWrites.remove();
        }
    }

    /** The next thing to send, if anything is due. States come first, so that no flood holds back an acknowledgement. */
    @Nullable
    AttachResponse poll(long now) {
        if (!states.isEmpty()) {
            return states.remove(states.keySet().iterator().next());
        }
        Frame frame = screen != null && screen.nanosToWait(now) <= 0 ? screen.take(now) : null;
        if (frame != null) {
            return AttachResponse.newBuilder().setFrame(frame).build();
        }
        if (!portWrites.isEmpty() || skippedWrites > 0) {
            PortWrites.Builder writes =
                    PortWrites.newBuilder().addAllWrites(portWrites).setSkipped(skippedWrites);
            portWrites.clear();
            skippedWrites = 0;
            return AttachResponse.newBuilder().setPortWrites(writes).build();
        }
        AttachResponse next = output.poll();
        outputBytes -= next == null ? 0 : size(next);
        return next;
    }

    /** How long until a frame that is being held back is due; {@link Long#MAX_VALUE} if none is. */
    long nanosToFrame(long now) {
        return screen == null ? Long.MAX_VALUE : screen.nanosToWait(now);
    }

    private static int size(AttachResponse update) {
        return update.getSerializedSize() + OVERHEAD;
    }
}
