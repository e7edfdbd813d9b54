package lab.sorcerer.machine.files;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static lab.sorcerer.machine.files.Samples.join;
import static lab.sorcerer.machine.files.Samples.lines;
import static lab.sorcerer.machine.files.Samples.tape;
import static lab.sorcerer.machine.files.Samples.wav;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.Size;

class WavTest {
    private static final int HEADER = 44;

    private static ShortBuffer samples(byte[] wav) {
        return ByteBuffer.wrap(wav, HEADER, wav.length - HEADER)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asShortBuffer();
    }

    /** Plays a clean recording on a poor cassette recorder, into some sound card. Hiss comes before and after. */
    private static byte[] rerecorded(byte[] clean, Random random) {
        int rate = new int[] {8000, 11_025, 22_050, 44_100, 48_000, 96_000}[random.nextInt(6)];
        int bytes = 1 + random.nextInt(3);
        int channels = 1 + random.nextInt(2);
        int live = random.nextInt(channels);
        double speed = new double[] {0.95, 1.05, 0.95 + random.nextDouble() / 10}[random.nextInt(3)];
        double level = (random.nextBoolean() ? 1 : -1) * (0.1 + random.nextDouble() * 0.4);
        double offset = random.nextDouble() * 0.4 - 0.2;
        // The same hiss in each hertz at every rate: 12 dB below the signal at 44,100.
        double hiss = Math.abs(level) * 0.177 * Math.sqrt(rate / 44_100.0);
        boolean square = rate > 20_000 && random.nextBoolean();

        ShortBuffer source = samples(clean);
        int frames = (int) (source.limit() / speed * rate / 44_100) + rate;
        ByteBuffer out = ByteBuffer.allocate(HEADER + 12 + frames * channels * bytes);
        putHeader(out, rate, bytes, channels);
        for (int frame = 0; frame < frames; frame++) {
            double seconds = (double) frame / rate - 0.5;
            double at = (seconds * speed + 0.0002 * Math.sin(seconds * 25)) * 44_100;
            double wave = 0;
            if (at >= 0 && at < source.limit() - 1) {
                wave = (source.get((int) at) * (1 - at % 1) + source.get((int) at + 1) * (at % 1)) / 24_000;
            }
            double hum = 0.2 * Math.sin(seconds * 2 * Math.PI * 50);
            double signal = level * ((square ? Math.signum(wave) : wave) + hum);
            for (int channel = 0; channel < channels; channel++) {
                double value = (channel == live ? signal : 0) + offset + random.nextGaussian() * hiss;
                int sample = (int) (Math.max(-1, Math.min(1, value)) * Integer.MAX_VALUE);
                for (int index = 4 - bytes; index < 4; index++) {
                    out.put((byte) ((sample >> (8 * index)) + (bytes == 1 ? 128 : 0)));
                }
            }
        }
        return out.array();
    }

    private static void putHeader(ByteBuffer out, int rate, int bytes, int channels) {
        out.order(ByteOrder.LITTLE_ENDIAN);
        out.put("RIFF".getBytes(US_ASCII)).putInt(out.capacity() - 8);
        out.put("WAVEfmt ".getBytes(US_ASCII)).putInt(16).putShort((short) 1).putShort((short) channels);
        out.putInt(rate).putInt(rate * channels * bytes);
        out.putShort((short) (channels * bytes)).putShort((short) (8 * bytes));
        out.put("LIST".getBytes(US_ASCII)).putInt(3).putInt(0);
        out.put("data".getBytes(US_ASCII)).putInt(out.remaining() - 4);
    }

    @Property(tries = 20, seed = "1978")
    void anyBytesComeBackExactly(@ForAll @Size(min = 1, max = 200) byte[] image, @ForAll Tape.Speed speed)
            throws IOException, ProgramFileException {
        assertThat(Tape.read(wav(image, speed)).image()).isEqualTo(image);
    }

    @Property(tries = 24, seed = "1978", shrinking = ShrinkingMode.OFF)
    void aProgramSurvivesAPoorRecorder(@ForAll long seed, @ForAll Tape.Speed speed)
            throws IOException, ProgramFileException {
        byte[] recording = rerecorded(wav(tape("A", lines(9)), speed), new Random(seed));
        assertThat(ProgramFile.read(recording).program()).isEqualTo(lines(9));
    }

    @Example
    void keepsTheOriginalsTiming() throws IOException {
        // Three seconds of idle tone, and 1200 bytes of 11 bits. A 00 is nine 0s and two 1s.
        assertThat(samples(wav(new byte[1200], Tape.Speed.BAUD_1200)).limit()).isEqualTo(14 * 44_100);
        assertThat(halfCycles(wav(new byte[1200], Tape.Speed.BAUD_1200))).isEqualTo(3 * 2400 + 1200 * (9 + 2 * 2));
        assertThat(samples(wav(new byte[300], Tape.Speed.BAUD_300)).limit()).isEqualTo(14 * 44_100);
        assertThat(halfCycles(wav(new byte[300], Tape.Speed.BAUD_300))).isEqualTo(3 * 4800 + 300 * (9 * 8 + 2 * 16));
    }

    private static int halfCycles(byte[] wav) {
        ShortBuffer samples = samples(wav);
        int count = 0;
        int side = 0;
        while (samples.hasRemaining()) {
            int sign = Integer.signum(samples.get());
            if (sign != 0 && sign != side) {
                count++;
                side = sign;
            }
        }
        return count;
    }

    @Example
    void oneRecordingMayHoldBothSpeeds() throws IOException, ProgramFileException {
        byte[] slow = wav(tape("SLOW", lines(1)), Tape.Speed.BAUD_300);
        byte[] both =
                join(wav(tape("FAST", lines(1)), Tape.Speed.BAUD_1200), Arrays.copyOfRange(slow, HEADER, slow.length));
        Arrays.fill(both, HEADER - 4, HEADER, (byte) 0);
        assertThat(Tape.read(both).files())
                .allMatch(TapeFile::isWhole)
                .extracting(TapeFile::name)
                .containsExactly("FAST", "SLOW");
    }

    @Example
    void aDropOutSpoilsOnlyItsBlock() throws IOException, ProgramFileException {
        byte[] wav = wav(tape("HURT", lines(40)), Tape.Speed.BAUD_1200);
        int inSecondBlock = HEADER + 2 * (int) (44_100 * (2 + (219 + 300) * 11 / 1200.0));
        Arrays.fill(wav, inSecondBlock, inSecondBlock + 4000, (byte) 0);
        assertThat(Tape.read(wav).files()).extracting(TapeFile::condition).containsExactly("block 2 of 6 damaged");
    }

    @Example
    void refusalsNameTheCause() throws IOException, ProgramFileException {
        byte[] wav = wav(tape("A", lines(20)), Tape.Speed.BAUD_1200);
        assertThatThrownBy(() -> ProgramFile.read(Arrays.copyOf(wav, 30))).hasMessageContaining("cut short before");
        assertThatThrownBy(() -> ProgramFile.read(Arrays.copyOf(wav, wav.length * 2 / 3)))
                .hasMessageContaining("cut short in block 2 of 3");
        assertThatThrownBy(() -> ProgramFile.read(rerecorded(Arrays.copyOf(wav, HEADER), new Random(1))))
                .hasMessageContaining("no Sorcerer tape signal");
        wav[20] = 0x55;
        assertThatThrownBy(() -> ProgramFile.read(wav)).hasMessageContaining("compressed");
    }
}
