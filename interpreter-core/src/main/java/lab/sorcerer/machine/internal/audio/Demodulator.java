package lab.sorcerer.machine.internal.audio;

import java.io.ByteArrayOutputStream;

/** Listens to one channel at both speeds at once, so that a tape may change speed between files. */
final class Demodulator {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final HalfCycles slowWaves;
    private final HalfCycles fastWaves;
    private final Receiver slow = new Receiver(16);
    private final Receiver fast = new Receiver(2);

    Demodulator(int rate) {
        slowWaves = new HalfCycles(rate, 2400);
        fastWaves = new HalfCycles(rate, 1200);
    }

    void accept(int[] samples, int count) {
        for (int index = 0; index < count; index++) {
            // Only 300 baud has a 2400 Hz tone. While that is about, the 1200 Hz between is no 1200-baud signal.
            double slowHalf = slowWaves.accept(samples[index]);
            if (slowHalf > 0) {
                keep(slow.accept(slowHalf), slow.heardHighTone());
            }
            double fastHalf = fastWaves.accept(samples[index]);
            if (fastHalf > 0) {
                keep(fast.accept(fastHalf), !slow.heardHighTone());
            }
        }
    }

    private void keep(int value, boolean wanted) {
        if (value != Receiver.NOTHING && wanted) {
            bytes.write(value);
        }
    }

    int length() {
        return bytes.size();
    }

    byte[] bytes() {
        return bytes.toByteArray();
    }
}
