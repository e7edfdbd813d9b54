package lab.sorcerer.machine.files;

/**
 * Something in a file that its owner should look at. It never keeps a program from running.
 *
 * @param line the line of the file (not the BASIC line number), from 1; or 0 if it is about the whole file
 * @param column where on that line, from 1, in UTF-16 units; or 0
 * @param length how many of those units it is about
 * @param message one line, free of control characters
 */
public record Warning(int line, int column, int length, String message) {
    /** A warning about the whole file. */
    public static Warning of(String message) {
        return new Warning(0, 0, 0, message);
    }

    @Override
    public String toString() {
        return line == 0 ? message : "line " + line + ": " + message;
    }
}
