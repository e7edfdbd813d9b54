package lab.sorcerer.machine.internal.screen;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;

/** Draws the screen as a PNG file. It does without ImageIO, which needs the desktop module and temporary files. */
public final class Picture {
    private static final int DOTS_ACROSS = 512;
    private static final int DOTS_DOWN = 240;

    /** Two dots take five pixels, of which they share the middle one. */
    private static final int WIDTH = DOTS_ACROSS * 5 / 2;

    private static final int PIXELS_PER_DOT_DOWN = 4;

    private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
    /** Eight bits a pixel, from a palette, not interlaced. */
    private static final byte[] FORMAT = {8, 3, 0, 0, 0};
    /** Dark, half lit and lit. */
    private static final byte[] PALETTE = {
        0x0C, 0x0E, 0x10, (byte) 0x98, (byte) 0x9C, (byte) 0x9C, (byte) 0xEC, (byte) 0xF2, (byte) 0xF0
    };

    private Picture() {}

    public static byte[] png(byte[] cells, byte[] glyphs) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(SIGNATURE);
        ByteBuffer header = ByteBuffer.allocate(13).putInt(WIDTH).putInt(DOTS_DOWN * PIXELS_PER_DOT_DOWN);
        chunk(file, "IHDR", header.put(FORMAT).array());
        chunk(file, "PLTE", PALETTE);
        chunk(file, "IDAT", pixels(cells, glyphs));
        chunk(file, "IEND", new byte[0]);
        return file.toByteArray();
    }

    private static byte[] pixels(byte[] cells, byte[] glyphs) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (DeflaterOutputStream out = new DeflaterOutputStream(packed)) {
            for (int y = 0; y < DOTS_DOWN; y++) {
                byte[] line = scanLine(cells, glyphs, y);
                for (int copy = 0; copy < PIXELS_PER_DOT_DOWN; copy++) {
                    out.write(line);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return packed.toByteArray();
    }

    /** One row of pixels, behind the 0 that says it is not filtered. */
    private static byte[] scanLine(byte[] cells, byte[] glyphs, int y) {
        ByteBuffer line = ByteBuffer.allocate(1 + WIDTH).put((byte) 0);
        for (int x = 0; x < DOTS_ACROSS; x += 2) {
            int code = cells[y / 8 * (DOTS_ACROSS / 8) + x / 8] & 0xFF;
            int pair = glyphs[code * Font.GLYPH_BYTES + y % 8] >> (6 - x % 8);
            byte left = (byte) (pair & 2);
            byte right = (byte) ((pair & 1) * 2);
            line.put(left).put(left).put((byte) ((left + right) / 2)).put(right).put(right);
        }
        return line.array();
    }

    private static void chunk(ByteArrayOutputStream file, String type, byte[] data) {
        ByteBuffer chunk = ByteBuffer.allocate(data.length + 12);
        chunk.putInt(data.length).put(type.getBytes(US_ASCII)).put(data);
        CRC32 checksum = new CRC32();
        checksum.update(chunk.array(), 4, data.length + 4);
        file.writeBytes(chunk.putInt((int) checksum.getValue()).array());
    }
}
