package lab.sorcerer.machine.internal.listing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.BitSet;
import java.util.HexFormat;
import lab.sorcerer.machine.CharacterSet;
import lab.sorcerer.machine.internal.text.Cruncher;
import lab.sorcerer.machine.internal.text.Keyword;
import lab.sorcerer.machine.internal.text.TextMode;

/** Lists a program, escaping each byte that {@link ListingReader} would otherwise read as something else. */
public final class ListingWriter {
    private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
    private static final int TAIL_BYTES_PER_LINE = 16;

    private ListingWriter() {}

    public static String write(StoredLines program) {
        StringBuilder listing = new StringBuilder();
        for (StoredLines.Line line : program.lines()) {
            listing.append(line.number() > StoredLines.HIGHEST_NUMBER ? "{#" + line.number() + "}" : line.number());
            // A bare number would delete the line.
            listing.append(' ').append(line.text().length == 0 ? "{$}" : text(line.text()));
            listing.append('\n');
        }
        byte[] tail = program.tail();
        for (int at = 0; at < tail.length; at += TAIL_BYTES_PER_LINE) {
            listing.append(escape(tail, at, Math.min(tail.length, at + TAIL_BYTES_PER_LINE)))
                    .append('\n');
        }
        return listing.toString();
    }

    private static String text(byte[] stored) {
        StringBuilder spelt = new StringBuilder();
        int[] starts = new int[stored.length + 1];
        boolean[] inCode = new boolean[stored.length];
        TextMode mode = TextMode.CODE;
        for (int index = 0; index < stored.length; index++) {
            int code = stored[index] & 0xFF;
            inCode[index] = mode == TextMode.CODE;
            Keyword keyword = inCode[index] ? Keyword.ofToken(code) : null;
            spelt.append(keyword == null ? String.valueOf((char) code) : keyword.text());
            starts[index + 1] = spelt.length();
            mode = mode.after(code);
        }
        byte[] typed = spelt.toString().getBytes(ISO_8859_1);
        StringBuilder text = new StringBuilder();
        for (int index = 0; index < stored.length; index++) {
            int code = stored[index] & 0xFF;
            if (!survivesReading(stored, index) || (inCode[index] && !survivesCrunching(code, typed, starts[index]))) {
                text.append(escape(stored, index, index + 1));
            } else if (inCode[index]) {
                text.append(spelt, starts[index], starts[index + 1]);
            } else if (code >= 0xC0) {
                text.append(escape(stored, index, index + 1));
            } else {
                text.appendCodePoint(CharacterSet.toUnicode(code));
            }
        }
        return text.toString();
    }

    private static boolean survivesReading(byte[] stored, int index) {
        int code = stored[index] & 0xFF;
        boolean last = index == stored.length - 1;
        if (code == ' ') {
            return index > 0 && !last;
        }
        if (code == '{') {
            return last || stored[index + 1] != '$';
        }
        boolean joinsLineNumber = index == 0 && code >= '0' && code <= '9';
        return code > ' ' && code != 0x7F && !joinsLineNumber;
    }

    private static boolean survivesCrunching(int code, byte[] typed, int at) {
        Keyword read = Cruncher.keywordAt(typed, at, new BitSet(0));
        if (read != null) {
            return read.token() == code;
        }
        return code < 0x80 && (code < 'a' || code > 'z');
    }

    private static String escape(byte[] bytes, int from, int to) {
        return "{$" + HEX.formatHex(bytes, from, to) + "}";
    }
}
