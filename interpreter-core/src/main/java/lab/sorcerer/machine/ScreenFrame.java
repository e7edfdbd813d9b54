package lab.sorcerer.machine;

import java.util.Arrays;
import lab.sorcerer.machine.internal.screen.GlyphText;
import lab.sorcerer.machine.internal.screen.Picture;

/** The screen at one moment: the code in each cell, and the dots of each code. Immutable. */
public final class ScreenFrame {
    public static final int COLUMNS = 64;
    public static final int ROWS = 30;

    private static final int GLYPH_TABLE_BYTES = 2048;

    private final byte[] cells;
    private final byte[] glyphs;

    private ScreenFrame(byte[] cells, byte[] glyphs) {
        this.cells = cells;
        this.glyphs = glyphs;
    }

    /** Copies 1920 cells, row by row, and 256 glyphs of 8 bytes, top row first with the high bit leftmost. */
    public static ScreenFrame of(byte[] cells, byte[] glyphs) {
        if (cells.length != ROWS * COLUMNS || glyphs.length != GLYPH_TABLE_BYTES) {
            throw new IllegalArgumentException(
                    "a frame has 1920 cells and 2048 glyph bytes, not " + cells.length + " and " + glyphs.length);
        }
        return new ScreenFrame(cells.clone(), glyphs.clone());
    }

    public byte[] cells() {
        return cells.clone();
    }

    public byte[] glyphs() {
        return glyphs.clone();
    }

    /** The code, 0 to 255, in a cell. Rows and columns count from 0. */
    public int cell(int row, int column) {
        if (column < 0 || column >= COLUMNS) {
            throw new IndexOutOfBoundsException("column " + column);
        }
        return cells[row * COLUMNS + column] & 0xFF;
    }

    /**
     * The screen as 30 lines of Unicode, each ending in {@code \n} and with no trailing spaces. A glyph that a program
     * has drawn appears as the character with the same dots, or else as a braille pattern of its outline.
     */
    public String toText() {
        GlyphText lookalikes = new GlyphText(glyphs);
        StringBuilder text = new StringBuilder();
        for (int row = 0; row < ROWS; row++) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < COLUMNS; column++) {
                line.appendCodePoint(lookalikes.of(cell(row, column)));
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }

    /** The 512 by 240 dots as a PNG file of 1280 by 960, the monitor's 4:3. */
    public byte[] toPng() {
        return Picture.png(cells, glyphs);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ScreenFrame frame
                && Arrays.equals(cells, frame.cells)
                && Arrays.equals(glyphs, frame.glyphs);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(cells) + Arrays.hashCode(glyphs);
    }

    @Override
    public String toString() {
        return toText();
    }
}
