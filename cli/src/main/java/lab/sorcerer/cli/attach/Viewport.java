package lab.sorcerer.cli.attach;

import static lab.sorcerer.machine.ScreenFrame.COLUMNS;
import static lab.sorcerer.machine.ScreenFrame.ROWS;

import java.util.ArrayList;
import java.util.List;
import lab.sorcerer.cli.Streams;
import lab.sorcerer.machine.ScreenFrame;
import org.jspecify.annotations.Nullable;

/** Lays the screen and a status line out in a terminal. In one that is too small, it follows the machine's cursor. */
final class Viewport {
    private static final int CURSOR = '_';

    private int top;
    private int left;
    private @Nullable ScreenFrame previous;

    synchronized void scroll(int rows) {
        top += rows;
    }

    /** Lines of equal width, one for each row of the terminal that is used. */
    synchronized List<String> lay(Attachment.View view, String speed, int terminalColumns, int terminalRows) {
        int height = Math.max(1, Math.min(ROWS, terminalRows - 1));
        int width = Math.min(COLUMNS, terminalColumns);
        follow(view.screen(), width, height);
        top = Math.max(0, Math.min(top, ROWS - height));
        left = Math.max(0, Math.min(left, COLUMNS - width));
        List<String> lines = new ArrayList<>();
        for (String row : view.screen().toText().lines().skip(top).limit(height).toList()) {
            lines.add(cut(row, left, width));
        }
        String part = height < ROWS ? " | rows " + (top + 1) + "-" + (top + height) + " PgUp/Dn" : "";
        String status = " ^D leave  ^C break  ^T " + speed + part + " | " + Streams.printable(view.status());
        // Writing in the last cell of a terminal can make it scroll.
        lines.add(cut(status, 0, Math.min(terminalColumns - 1, Math.max(COLUMNS, height < ROWS ? 79 : 0))));
        return lines;
    }

    private void follow(ScreenFrame screen, int width, int height) {
        for (int cell = ROWS * COLUMNS - 1; cell >= 0; cell--) {
            int row = cell / COLUMNS;
            int column = cell % COLUMNS;
            if (screen.cell(row, column) == CURSOR && (previous == null || previous.cell(row, column) != CURSOR)) {
                top = Math.max(Math.min(top, row), row - height + 1);
                left = Math.max(0, column - width + 1);
                break;
            }
        }
        previous = screen;
    }

    private static String cut(String text, int from, int width) {
        int[] characters = (text + " ".repeat(from + width)).codePoints().toArray();
        return new String(characters, from, width);
    }
}
