package lab.sorcerer.machine.internal.check;

import lab.sorcerer.machine.internal.listing.SourceLine;
import lab.sorcerer.machine.internal.text.Keyword;
import lab.sorcerer.machine.internal.text.TextMode;

/** A place in a crunched line. Like BASIC itself, it passes over spaces. */
final class Cursor {
    /** The statement cannot go on from a position. */
    static final class Stuck extends Exception {
        private static final long serialVersionUID = 1L;

        final int at;

        Stuck(int at, String message) {
            super(message, null, false, false);
            this.at = at;
        }
    }

    final SourceLine line;
    private final byte[] text;
    private int at;
    private int takenEnd;

    Cursor(SourceLine line) {
        this.line = line;
        this.text = line.text();
    }

    /** The next byte that is not a space, or 0 at the end of the line. */
    int peek() {
        while (at < text.length && text[at] == ' ') {
            at++;
        }
        return at < text.length ? text[at] & 0xFF : 0;
    }

    int position() {
        peek();
        return at;
    }

    /** From a position to the end of what was last taken. */
    Facts.Span since(int from) {
        return new Facts.Span(line, from, Math.max(from, takenEnd));
    }

    int next() {
        int code = peek();
        at = Math.min(at + 1, text.length);
        takenEnd = at;
        return code;
    }

    boolean take(int code) {
        return peek() == code && next() == code;
    }

    boolean take(Keyword keyword) {
        return take(keyword.token());
    }

    void expect(char code) throws Stuck {
        if (!take(code)) {
            throw missing(code == ',' ? "a comma" : String.valueOf(code));
        }
    }

    void expect(Keyword keyword) throws Stuck {
        if (!take(keyword)) {
            throw missing(keyword.text());
        }
    }

    Stuck missing(String what) {
        return stuck(what + (atStatementEnd() ? " is missing at the end of this statement" : " is due here"));
    }

    Stuck stuck(String message) {
        return new Stuck(position(), "?SN: " + message);
    }

    boolean atStatementEnd() {
        return peek() == 0 || peek() == ':';
    }

    boolean atDigit() {
        return isDigit(peek());
    }

    boolean atLetter() {
        return isLetter(peek());
    }

    static boolean isDigit(int code) {
        return code >= '0' && code <= '9';
    }

    static boolean isLetter(int code) {
        return code >= 'A' && code <= 'Z';
    }

    /** Takes a quoted string, which may lack its closing quote, and returns its length. */
    int quoted() {
        next();
        int start = at;
        while (at < text.length && text[at] != '"') {
            at++;
        }
        int length = at - start;
        next();
        return length;
    }

    void skipStatement() {
        TextMode mode = TextMode.CODE;
        while (peek() != 0 && (peek() != ':' || (mode != TextMode.CODE && mode != TextMode.DATA))) {
            mode = mode.after(next());
        }
    }

    void skipLine() {
        at = text.length;
        takenEnd = at;
    }

    void rewind(int position) {
        at = position;
    }
}
