package lab.sorcerer.machine.editing;

import java.util.ArrayList;
import java.util.List;
import lab.sorcerer.machine.internal.text.Keyword;
import lab.sorcerer.machine.internal.text.TextCursor;
import lab.sorcerer.machine.internal.text.TextMode;

/**
 * A place where a crunched line names a line, as the bytes {@code from} up to {@code to}. It may have no digits at all,
 * since BASIC reads none as line 0.
 */
record LineReference(Keyword keyword, int number, int from, int to) {
    private static final int BEYOND_ANY_LINE = 1_000_000;

    /** It goes by the tokens and not the grammar, so it finds them in a statement that has a mistake too. */
    static List<LineReference> in(byte[] line) {
        List<LineReference> found = new ArrayList<>();
        TextMode mode = TextMode.CODE;
        boolean inOn = false;
        boolean inCondition = false;
        for (int at = 0; at < line.length; at++) {
            int stored = line[at] & 0xFF;
            if (mode == TextMode.CODE) {
                Keyword keyword = Keyword.ofToken(stored);
                inOn = keyword == Keyword.ON || (inOn && stored != ':');
                TextCursor rest = new TextCursor(line, at + 1);
                if (keyword != null && namesLine(keyword, rest, inCondition)) {
                    do {
                        found.add(read(keyword, rest));
                    } while (inOn && rest.accept(','));
                }
                boolean ends = keyword == Keyword.THEN || keyword == Keyword.GOTO || stored == ':';
                inCondition = keyword == Keyword.IF || (inCondition && !ends);
            }
            mode = mode.after(stored);
        }
        return found;
    }

    private static boolean namesLine(Keyword keyword, TextCursor rest, boolean endsCondition) {
        return switch (keyword) {
            // IF A GOTO B=1 does what IF A THEN B=1 does.
            case GOTO -> !endsCondition || rest.atDigit();
            case GOSUB -> true;
            case THEN -> rest.atDigit();
            case RUN, RESTORE -> !rest.atStatementEnd();
            default -> false;
        };
    }

    private static LineReference read(Keyword keyword, TextCursor text) {
        int from = text.position();
        int to = from;
        int number = 0;
        while (text.atDigit()) {
            number = Math.min(number * 10 + text.next() - '0', BEYOND_ANY_LINE);
            to = text.address();
        }
        return new LineReference(keyword, number, from, to);
    }
}
