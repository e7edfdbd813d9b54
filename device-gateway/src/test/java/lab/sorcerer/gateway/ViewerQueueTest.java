package lab.sorcerer.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import lab.sorcerer.proto.v1.AttachResponse;
import lab.sorcerer.proto.v1.LiveOutput;
import lab.sorcerer.proto.v1.Saved;
import org.junit.jupiter.api.Test;

class ViewerQueueTest {
    @Test
    void aViewerWhoStopsReadingCostsBoundedMemoryAndThenGetsTheNewest() {
        ViewerQueue queue = new ViewerQueue();
        for (int i = 1; i <= 100_000; i++) {
            queue.add(AttachResponse.newBuilder()
                    .setOutput(LiveOutput.newBuilder().setOffset(i))
                    .build());
            queue.add(AttachResponse.newBuilder()
                    .setSaved(Saved.newBuilder().setAcknowledged(i))
                    .build());
        }

        List<AttachResponse> held = new ArrayList<>();
        while (!queue.isEmpty()) {
            held.add(queue.remove());
        }

        assertThat(held).hasSizeLessThan(2_500);
        assertThat(held.get(0).getSaved().getAcknowledged()).isEqualTo(100_000);
        assertThat(held.get(held.size() - 1).getOutput().getOffset()).isEqualTo(100_000);
    }
}
