package lab.sorcerer.machine.internal.text;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a line as it was typed into the form that is stored. */
public final class Cruncher {
    private static final List<Keyword> KEYWORDS = List.of(Keyword.values());

    private Cruncher() {}

    /** Crunches {@code typed} from {@code from} to its end, less leading spaces. The result has no closing 00. */
    public static byte[] crunch(byte[] typed, int from) {
        int start = from;
        while (start < typed.length && typed[start] == ' ') {
            start++;
        }
        return crunch(typed, start, new BitSet(), new int[typed.length]);
    }

    /**
     * Crunches for a reader of listings. Leading spaces are kept.
     *
     * @param verbatim the positions in {@code typed} that are stored as they are, and join no keyword
     * @param origins as long as {@code typed}; receives the position that each byte of the result came from
     */
    public static byte[] crunch(byte[] typed, int from, BitSet verbatim, int[] origins) {
        byte[] crunched = new byte[Math.max(0, typed.length - from)];
        int length = 0;
        TextMode mode = TextMode.CODE;
        int at = from;
        while (at < typed.length) {
            int stored = typed[at] & 0xFF;
            int next = at + 1;
            if (mode == TextMode.CODE && !verbatim.get(at)) {
                Keyword keyword = keywordAt(typed, at, verbatim);
                stored = keyword == null ? capital(stored) : keyword.token();
                if (keyword != null && typed[at] != '?') {
                    next = endOf(keyword, typed, at, verbatim);
                }
            }
            origins[length] = at;
            crunched[length++] = (byte) stored;
            mode = mode.after(stored);
            at = next;
        }
        return Arrays.copyOf(crunched, length);
    }

    /** The first keyword, in token order, that is spelt from {@code at} on. */
    public static @Nullable Keyword keywordAt(byte[] typed, int at, BitSet verbatim) {
        int first = capital(typed[at]);
        if (first == '?') {
            return Keyword.PRINT;
        }
        for (Keyword keyword : KEYWORDS) {
            if (keyword.text().charAt(0) == first && endOf(keyword, typed, at, verbatim) >= 0) {
                return keyword;
            }
        }
        return null;
    }

    /** Where the keyword ends if it is spelt from {@code start} on, or else -1. */
    private static int endOf(Keyword keyword, byte[] typed, int start, BitSet verbatim) {
        String text = keyword.text();
        int at = start + 1;
        for (int index = 1; index < text.length(); index++, at++) {
            // GOTO alone may have spaces inside it.
            while (keyword == Keyword.GOTO && at < typed.length && typed[at] == ' ' && !verbatim.get(at)) {
                at++;
            }
            if (at == typed.length || verbatim.get(at) || capital(typed[at]) != text.charAt(index)) {
                return -1;
            }
        }
        return at;
    }

    private static int capital(int character) {
        return character >= 'a' && character <= 'z' ? character - ('a' - 'A') : character;
    }
}
