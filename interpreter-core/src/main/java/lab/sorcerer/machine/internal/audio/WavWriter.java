package lab.sorcerer.machine.internal.audio;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Plays a tape image into a WAV file, to the original's timing. */
public final class WavWriter {
    private static final int RATE = 44_100;
    private static final int AMPLITUDE = 24_000;

    /** A start bit, eight data bits and two stop bits. */
    private static final int BITS_PER_BYTE = 11;

    /** Every tone's half cycle is a whole number of 4800ths of a second; a sample moves on 16 of their 147 parts. */
    private static final int PARTS_PER_SECOND = 4800 * 147;

    private static final int PARTS_PER_SAMPLE = PARTS_PER_SECOND / RATE;

    private final OutputStream out;
    private final int partsPerBit;
    private final short[] one;
    private final short[] zero;
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
    private int part;
    private int polarity = 1;

    private WavWriter(int baud, OutputStream out) {
        this.out = out;
        this.partsPerBit = PARTS_PER_SECOND / baud;
        this.one = shape(baud == 300 ? 16 : 2);
        this.zero = shape(baud == 300 ? 8 : 1);
    }

    /** Writes the bytes between two seconds of idle tone and one. */
    public static void write(byte[] image, int baud, OutputStream out) throws IOException {
        WavWriter writer = new WavWriter(baud, out);
        writer.header(3L * baud + (long) BITS_PER_BYTE * image.length);
        writer.idle(2 * baud);
        for (byte value : image) {
            int frame = ((value & 0xFF) << 1) | 0x600;
            for (int bit = 0; bit < BITS_PER_BYTE; bit++) {
                writer.bit(((frame >> bit) & 1) != 0);
            }
        }
        writer.idle(baud);
        writer.flush();
    }

    private short[] shape(int halfCycles) {
        short[] shape = new short[partsPerBit];
        for (int index = 0; index < shape.length; index++) {
            shape[index] = (short) (AMPLITUDE * StrictMath.sin(Math.PI * halfCycles * index / shape.length));
        }
        return shape;
    }

    private void header(long bits) {
        long dataBytes = (bits * partsPerBit + PARTS_PER_SAMPLE - 1) / PARTS_PER_SAMPLE * 2;
        buffer.put("RIFF".getBytes(US_ASCII)).putInt((int) (36 + dataBytes));
        buffer.put("WAVEfmt ".getBytes(US_ASCII)).putInt(16);
        buffer.putShort((short) 1).putShort((short) 1).putInt(RATE).putInt(RATE * 2);
        buffer.putShort((short) 2).putShort((short) 16);
        buffer.put("data".getBytes(US_ASCII)).putInt((int) dataBytes);
    }

    private void idle(int bits) throws IOException {
        for (int count = 0; count < bits; count++) {
            bit(true);
        }
    }

    private void bit(boolean set) throws IOException {
        if (buffer.remaining() < 1024) {
            flush();
        }
        short[] shape = set ? one : zero;
        for (; part < partsPerBit; part += PARTS_PER_SAMPLE) {
            buffer.putShort((short) (polarity * shape[part]));
        }
        part -= partsPerBit;
        // At 1200 baud a 0 is half a cycle, so the wave goes on from the other side.
        if (!set && partsPerBit == PARTS_PER_SECOND / 1200) {
            polarity = -polarity;
        }
    }

    private void flush() throws IOException {
        out.write(buffer.array(), 0, buffer.position());
        buffer.clear();
    }
}
