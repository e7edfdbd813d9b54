package lab.sorcerer.machine;

/**
 * Turns what a machine printed into text that is safe for a terminal or a file: graphics as Unicode, {@code \n} for each
 * line end, and no other control character. One instance follows one stream, however that is cut into pieces.
 */
public final class PlainText {
    private static final char CLEAR_SCREEN = 0x0C;

    private boolean afterReturn;
    private boolean atLineStart = true;

    /** Converts a whole text, in which each character stands for one byte. */
    public static String of(String output) {
        return new PlainText().convert(output);
    }

    /** Converts the next piece of the stream. */
    public String convert(String output) {
        StringBuilder text = new StringBuilder(output.length());
        for (int index = 0; index < output.length(); index++) {
            char code = output.charAt(index);
            if (code >= ' ' && code != 0x7F) {
                text.appendCodePoint(CharacterSet.toUnicode(code));
                atLineStart = false;
            } else if (code == '\r' || (code == '\n' && !afterReturn) || (code == CLEAR_SCREEN && !atLineStart)) {
                text.append('\n');
                atLineStart = true;
            }
            afterReturn = code == '\r';
        }
        return text.toString();
    }

    /** Whether the text so far is empty or ends in a line end. */
    public boolean atLineStart() {
        return atLineStart;
    }
}
