package lab.sorcerer.classroom.marking;

import java.text.Normalizer;
import java.util.List;
import java.util.stream.Collectors;

/** Writes RFC 4180 CSV in which no cell is a formula. */
public final class Csv {
    /** Without it, some spreadsheets do not read the file as UTF-8. */
    public static final String BYTE_ORDER_MARK = "\uFEFF";

    private Csv() {}

    public static String line(List<String> cells) {
        return cells.stream().map(Csv::cell).collect(Collectors.joining(",", "", "\r\n"));
    }

    /**
     * An apostrophe keeps a spreadsheet from taking text for a formula. Where semicolons part cells, the quotes are not
     * heeded, so a semicolon, a tab or a line end in the text can start a cell too.
     */
    static String cell(String text) {
        StringBuilder safe = new StringBuilder();
        boolean atStart = true;
        for (int character : text.codePoints().toArray()) {
            String plain = Normalizer.normalize(Character.toString(character), Normalizer.Form.NFKC);
            if (atStart && "=+-@".contains(plain)) {
                safe.append('\'');
            }
            atStart = ";\t\n".indexOf(character) >= 0 || (atStart && (plain.isBlank() || character == '"'));
            safe.appendCodePoint(character);
        }
        return text.matches("[0-9]*") ? text : '"' + safe.toString().replace("\"", "\"\"") + '"';
    }
}
