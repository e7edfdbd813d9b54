package lab.sorcerer.machine.internal.screen;

import java.nio.ByteBuffer;
import lab.sorcerer.machine.CharacterSet;

/** Finds the Unicode character that looks most like each glyph of one frame, redefined or not. */
public final class GlyphText {
    private static final int BUILT_IN = 0xC0;
    private static final long[] FONT = font();

    /** Braille's bit for each of the 2 by 4 parts of a cell, row by row. */
    private static final int[] BRAILLE_BITS = {0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80};

    private final ByteBuffer glyphs;
    private final int[] found = new int[256];

    public GlyphText(byte[] glyphs) {
        this.glyphs = ByteBuffer.wrap(glyphs);
    }

    public int of(int code) {
        if (found[code] == 0) {
            long dots = glyphs.getLong(code * Font.GLYPH_BYTES);
            boolean standard = code < 0x80 || (code < BUILT_IN && dots == FONT[code]);
            found[code] = standard ? CharacterSet.toUnicode(code) : lookalike(dots);
        }
        return found[code];
    }

    private static int lookalike(long dots) {
        if (dots == -1) {
            return '█';
        }
        for (int code = 0; code < BUILT_IN; code++) {
            // Programs make inverse video by copying the letters with every dot turned over.
            if (dots == FONT[code] || (code < 0x80 && ~dots == FONT[code])) {
                return CharacterSet.toUnicode(code);
            }
        }
        int pattern = braille(dots, 3);
        return 0x2800 + (pattern == 0 ? braille(dots, 1) : pattern);
    }

    /** Raises a braille dot for each part, 4 dots wide and 2 high, in which enough dots are lit. */
    private static int braille(long dots, int enough) {
        int pattern = 0;
        for (int part = 0; part < BRAILLE_BITS.length; part++) {
            long mask = 0xF0F0_0000_0000_0000L >>> (part / 2 * 16 + part % 2 * 4);
            if (Long.bitCount(dots & mask) >= enough) {
                pattern |= BRAILLE_BITS[part];
            }
        }
        return pattern;
    }

    private static long[] font() {
        long[] font = new long[BUILT_IN];
        ByteBuffer.wrap(Font.characters()).asLongBuffer().get(font, 0, 0x80);
        ByteBuffer.wrap(Font.graphics()).asLongBuffer().get(font, 0x80, BUILT_IN - 0x80);
        return font;
    }
}
