package lab.sorcerer.gateway.devices;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import lab.sorcerer.proto.v1.AttachResponse;
import lab.sorcerer.proto.v1.AttachStart;
import lab.sorcerer.proto.v1.Frame;
import lab.sorcerer.proto.v1.LiveOutput;
import lab.sorcerer.proto.v1.PortWrite;
import lab.sorcerer.proto.v1.PortWrites;
import lab.sorcerer.proto.v1.Saved;
import lab.sorcerer.support.machines.Frames;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ViewerQueueTest {
    private static final long MILLISECOND = 1_000_000;

    private final byte[] cells = new byte[1920];
    private final byte[] glyphs = new byte[2048];
    private final Frames worker = new Frames();

    @Test
    void aViewerWhoStopsReadingCostsBoundedMemoryAndThenGetsTheNewest() {
        ViewerQueue queue = new ViewerQueue(AttachStart.newBuilder().addPorts(7).build(), 0);
        for (int i = 1; i <= 100_000; i++) {
            queue.add(AttachResponse.newBuilder()
                    .setOutput(LiveOutput.newBuilder().setOffset(i))
                    .build());
            queue.add(AttachResponse.newBuilder()
                    .setSaved(Saved.newBuilder().setAcknowledged(i))
                    .build());
            queue.add(outs(7, i));
            cells[i % cells.length]++;
            show(queue);
        }

        List<AttachResponse> held = drain(queue, 0);

        assertThat(held).hasSizeLessThan(2_500);
        assertThat(held.get(0).getSaved().getAcknowledged()).isEqualTo(100_000);
        assertThat(held.get(1).getFrame()).isEqualTo(Frames.whole(cells, glyphs));
        PortWrites writes = held.get(2).getPortWrites();
        assertThat(writes.getWritesList())
                .hasSize(8_192)
                .last()
                .extracting(PortWrite::getClock)
                .isEqualTo(100_000L);
        assertThat(writes.getSkipped()).isEqualTo(100_000 - 8_192);
        assertThat(held.get(held.size() - 1).getOutput().getOffset()).isEqualTo(100_000);
    }

    @Property(tries = 100, seed = "1978")
    void whateverAViewerMissesTheirScreenEndsAsTheMachines(@ForAll long seed) {
        Random random = new Random(seed);
        worker.forget();
        ViewerQueue queue = new ViewerQueue(AttachStart.getDefaultInstance(), 0);
        List<AttachResponse> got = new ArrayList<>();
        for (int step = 0; step < 50; step++) {
            byte[] changed = random.nextInt(4) == 0 ? glyphs : cells;
            for (int left = random.nextInt(200); left > 0; left--) {
                changed[random.nextInt(changed.length)] = (byte) random.nextInt(3);
            }
            if (random.nextInt(10) == 0) {
                worker.forget();
            }
            show(queue);
            if (random.nextBoolean() || step == 49) {
                got.addAll(drain(queue, 0));
            }
        }

        byte[] seenCells = new byte[1920];
        byte[] seenGlyphs = new byte[2048];
        got.forEach(update -> Frames.apply(update.getFrame(), seenCells, seenGlyphs));
        assertThat(seenCells).isEqualTo(cells);
        assertThat(seenGlyphs).isEqualTo(glyphs);
        assertThat(got).filteredOn(update -> update.getFrame().getFull()).containsExactly(got.get(0));
    }

    @Test
    void changesThatComeBeforeAWholeFrameArePassedOver() {
        worker.next(cells, glyphs);
        ViewerQueue queue = new ViewerQueue(AttachStart.getDefaultInstance(), 0);
        cells[5] = 'A';
        show(queue);

        assertThat(drain(queue, 0)).isEmpty();
    }

    @Test
    void aThumbnailGetsNoMoreFramesThanItAskedFor() {
        ViewerQueue queue =
                new ViewerQueue(AttachStart.newBuilder().setFramesPerSecond(2).build(), 0);
        int frames = 0;
        for (long now = 0; now < 10_000 * MILLISECOND; now += 33 * MILLISECOND) {
            cells[0]++;
            show(queue);
            frames += drain(queue, now).size();
        }

        assertThat(frames).isBetween(20, 21);
    }

    @Test
    void aViewerIsSentOnlyWhatTheyAskedFor() {
        ViewerQueue queue = new ViewerQueue(
                AttachStart.newBuilder()
                        .setOmitFrames(true)
                        .setOmitOutput(true)
                        .addPorts(1)
                        .build(),
                0);
        show(queue);
        queue.add(AttachResponse.newBuilder()
                .setOutput(LiveOutput.getDefaultInstance())
                .build());
        queue.add(outs(2, 10));
        queue.add(outs(1, 20));

        assertThat(drain(queue, 0)).containsExactly(outs(1, 20));
        assertThat(queue.interest().getFramesPerSecond()).isZero();
    }

    private void show(ViewerQueue queue) {
        Frame frame = worker.next(cells, glyphs);
        if (frame != null) {
            queue.add(AttachResponse.newBuilder().setFrame(frame).build());
        }
    }

    private static AttachResponse outs(int port, long clock) {
        return AttachResponse.newBuilder()
                .setPortWrites(PortWrites.newBuilder()
                        .addWrites(PortWrite.newBuilder().setPort(port).setClock(clock)))
                .build();
    }

    private static List<AttachResponse> drain(ViewerQueue queue, long now) {
        List<AttachResponse> all = new ArrayList<>();
        for (AttachResponse next = queue.poll(now); next != null; next = queue.poll(now)) {
            all.add(next);
        }
        return all;
    }
}
