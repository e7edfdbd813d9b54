package lab.sorcerer.gateway;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import lab.sorcerer.proto.v1.AttachResponse;

/** What waits for a viewer who reads slowly: the newest of each kind of state, and the latest output. */
final class ViewerQueue {
    private static final int OUTPUT_BYTES = 256 * 1024;
    private static final int OVERHEAD = 128;

    private final Deque<AttachResponse> output = new ArrayDeque<>();
    private final Map<AttachResponse.UpdateCase, AttachResponse> states = new LinkedHashMap<>();
    private long outputBytes;

    void add(AttachResponse update) {
        if (update.hasOutput()) {
            output.add(update);
            outputBytes += size(update);
            while (outputBytes > OUTPUT_BYTES && output.size() > 1) {
                outputBytes -= size(output.remove());
            }
        } else {
            states.remove(update.getUpdateCase());
            states.put(update.getUpdateCase(), update);
        }
    }

    boolean isEmpty() {
        return output.isEmpty() && states.isEmpty();
    }

    /** States come first, so that a flood of output cannot hold back an acknowledgement. */
    AttachResponse remove() {
        if (states.isEmpty()) {
            outputBytes -= size(output.getFirst());
            return output.remove();
        }
        return requireNonNull(states.remove(states.keySet().iterator().next()));
    }

    private static int size(AttachResponse update) {
        return update.getSerializedSize() + OVERHEAD;
    }
}
