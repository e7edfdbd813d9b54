package lab.sorcerer.machine.editing;

import java.util.stream.Stream;
import lab.sorcerer.machine.Program;
import lab.sorcerer.machine.internal.listing.StoredLines;
import lab.sorcerer.machine.internal.text.Keyword;
import lab.sorcerer.machine.internal.text.TextMode;

/** What a crunched program is made of, so that a word in a remark or a string is not taken for a keyword. */
public final class ProgramOutline {
    private ProgramOutline() {}

    /** A line for each of its lines, with no number, a space around each keyword, and empty remarks and strings. */
    public static String of(Program program) {
        StringBuilder outline = new StringBuilder();
        for (StoredLines.Line line : StoredLines.parse(program.bytes()).lines()) {
            TextMode mode = TextMode.CODE;
            for (byte each : line.text()) {
                int stored = each & 0xFF;
                Keyword keyword = mode == TextMode.CODE ? Keyword.ofToken(stored) : null;
                if (keyword != null) {
                    outline.append(' ').append(keyword.text()).append(' ');
                } else if (mode == TextMode.CODE) {
                    // BASIC passes over spaces, even within a name or a number.
                    outline.append(stored == ' ' ? "" : (char) stored);
                } else if (mode == TextMode.DATA) {
                    // An item such as FOR is no keyword.
                    outline.append(Character.isLetter(stored) ? "" : (char) stored);
                } else if (stored == '"' && mode != TextMode.REST_OF_LINE) {
                    outline.append('"');
                }
                mode = mode.after(stored);
            }
            outline.append('\n');
        }
        return outline.toString().replaceAll(" +", " ").replaceAll("(?m)^ | $", "");
    }

    /** Whether it is a keyword or an operator. TAB and SPC need no bracket. */
    public static boolean isKeyword(String word) {
        return Stream.of(Keyword.values())
                .anyMatch(
                        keyword -> keyword.text().equals(word) || keyword.text().equals(word + "("));
    }
}
