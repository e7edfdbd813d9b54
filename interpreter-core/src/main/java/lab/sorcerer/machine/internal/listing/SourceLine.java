package lab.sorcerer.machine.internal.listing;

import lab.sorcerer.machine.files.Warning;

/**
 * A crunched line that remembers where in its file each byte came from.
 *
 * @param offsets for each byte of the text, and for its end, the offset in the file's line
 */
@SuppressWarnings("ArrayRecordComponent") // Lines are never compared.
public record SourceLine(int number, byte[] text, int fileLine, int[] offsets) {
    /** A warning about the bytes {@code from} up to {@code to}. One about the line's end marks its last byte. */
    public Warning warning(int from, int to, String message) {
        int first = Math.max(0, Math.min(from, text.length - 1));
        int end = Math.min(Math.max(to, first + 1), text.length);
        return new Warning(fileLine, offsets[first] + 1, Math.max(1, offsets[end] - offsets[first]), message);
    }
}
