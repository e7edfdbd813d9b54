package lab.sorcerer.machine.internal.listing;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import lab.sorcerer.machine.CharacterSet;
import lab.sorcerer.machine.files.ProgramFileException;
import lab.sorcerer.machine.files.Warning;
import org.jspecify.annotations.Nullable;

/** Reads the text of a listing as if each numbered line were typed in turn. */
public final class ListingReader {
    static final String OTHER_LINE_ENDS = "\r\u0085\u2028\u2029";

    /** A line as it was read, and the part of its line of the file that the digits of its number take. */
    public record Entry(SourceLine line, int numberFrom, int numberTo) {}

    private final Warnings warnings;
    private final List<Entry> entries = new ArrayList<>();
    private final Map<Integer, SourceLine> lines = new TreeMap<>();
    private final List<Warning> refusals = new ArrayList<>();
    private final ByteArrayOutputStream tail = new ByteArrayOutputStream();

    public ListingReader(String text, Warnings warnings) {
        this.warnings = warnings;
        List<String> sources = split(text);
        BitSet prose = prose(sources);
        WrappedLines wrapped = new WrappedLines(sources);
        // A first line such as #!/usr/bin/env -S sorcerer run makes a listing a script.
        for (int index = text.startsWith("#!") ? 1 : 0; index < sources.size(); index++) {
            read(sources.get(index), index + 1, prose.get(index), wrapped.check(index));
        }
    }

    /** The lines of a text, as warnings count them. */
    public static List<String> split(String text) {
        String plainEnds = text.replace("\r\n", "\n");
        for (int index = 0; index < OTHER_LINE_ENDS.length(); index++) {
            plainEnds = plainEnds.replace(OTHER_LINE_ENDS.charAt(index), '\n');
        }
        return List.of(plainEnds.split("\n", -1));
    }

    /** The numbered lines, in order. */
    public List<SourceLine> lines() {
        return List.copyOf(lines.values());
    }

    /** Every numbered line in the order of the text, with those that are replaced later, and numbers on their own. */
    public List<Entry> entries() {
        return entries;
    }

    /** The lines that could not be taken, and for which {@link #program} refuses the file. */
    public List<Warning> refusals() {
        return refusals;
    }

    public StoredLines program() throws ProgramFileException {
        if (!refusals.isEmpty()) {
            throw new ProgramFileException(refusals.get(0).toString());
        }
        if (lines.isEmpty() && tail.size() == 0) {
            throw new ProgramFileException("the file has no numbered line, such as 10 PRINT \"HELLO\"");
        }
        return taken();
    }

    /** What could be taken, whatever was refused. */
    public StoredLines taken() {
        List<StoredLines.Line> stored = new ArrayList<>();
        for (SourceLine line : lines.values()) {
            stored.add(new StoredLines.Line(0, line.number(), line.text()));
        }
        return StoredLines.of(stored, tail.toByteArray());
    }

    /** The lines outside Markdown fences, if the fences hold a program: there, "1. Type this in" is no line 1. */
    private static BitSet prose(List<String> sources) {
        BitSet outside = new BitSet();
        boolean fenced = false;
        boolean programInside = false;
        for (int index = 0; index < sources.size(); index++) {
            String source = sources.get(index);
            int start = skipBlanks(source, 0);
            fenced ^= isFence(source, start);
            outside.set(index, !fenced);
            programInside |= fenced && digitAt(source, start) >= 0;
        }
        return programInside ? outside : new BitSet();
    }

    private static boolean isFence(String source, int start) {
        return source.startsWith("```", start) || source.startsWith("~~~", start);
    }

    private void read(String source, int fileLine, boolean prose, @Nullable String wrapped) {
        int start = skipBlanks(source, 0);
        if (start == source.length() || isFence(source, start)) {
            return;
        }
        int tailEnd = TypedLine.endOfEscape(source, start);
        if (prose) {
            warnings.add(aboutRest(source, start, fileLine, "this line is outside the code fences, and is skipped"));
        } else if (digitAt(source, start) >= 0 || (source.startsWith("{#", start) && digitAt(source, start + 2) >= 0)) {
            if (wrapped != null) {
                warnings.add(aboutRest(source, start, fileLine, wrapped));
            }
            HtmlEntities.warn(source, fileLine, warnings);
            readNumbered(source, start, fileLine);
        } else if (tailEnd > 0 && skipBlanks(source, tailEnd) == source.length()) {
            tail.writeBytes(new TypedLine(source.substring(0, tailEnd), start, fileLine, warnings).keys());
        } else {
            String entity = HtmlEntities.explainStart(source.substring(start));
            String skipped = "this line has no line number, and is skipped" + (entity == null ? "" : "; " + entity);
            warnings.add(aboutRest(source, start, fileLine, wrapped == null ? skipped : wrapped));
        }
    }

    private static Warning aboutRest(String source, int start, int fileLine, String message) {
        return new Warning(fileLine, start + 1, source.length() - start, message);
    }

    private void readNumbered(String source, int start, int fileLine) {
        boolean escaped = source.charAt(start) == '{';
        int number = numberOf(source);
        int at = escaped ? start + 2 : start;
        int end = at;
        while (digitAt(source, at) >= 0) {
            end = at + 1;
            at = skipBlanks(source, end);
        }
        if (escaped && source.startsWith("}", at)) {
            at = skipBlanks(source, at + 1);
        }
        if (number > (escaped ? 0xFFFF : StoredLines.HIGHEST_NUMBER)) {
            String message = "the line number is above " + StoredLines.HIGHEST_NUMBER + ", the highest there is";
            refusals.add(new Warning(fileLine, start + 1, end - start, message));
            return;
        }
        SourceLine line = new TypedLine(source, at, fileLine, warnings).crunch(number);
        entries.add(new Entry(line, escaped ? start + 2 : start, end));
        SourceLine earlier = lines.remove(number);
        if (at == source.length()) {
            String outcome = earlier == null ? "is skipped" : "deletes the line " + number + " above";
            warnings.add(new Warning(fileLine, start + 1, end - start, "a line number on its own " + outcome));
            return;
        }
        if (earlier != null) {
            String message = "line number " + number + " is repeated; this one replaces that on line "
                    + earlier.fileLine() + " of the file";
            warnings.add(new Warning(fileLine, start + 1, end - start, message));
        }
        store(line);
    }

    private void store(SourceLine line) {
        for (int index = 0; index < line.text().length; index++) {
            if (line.text()[index] == 0) {
                refusals.add(line.warning(index, index + 1, "a line cannot hold the byte 00, which would end it"));
                return;
            }
        }
        lines.put(line.number(), line);
    }

    /** The number that a line of a listing starts with; -1 if it has none. */
    public static int numberOf(String source) {
        int start = skipBlanks(source, 0);
        int at = source.startsWith("{#", start) ? start + 2 : start;
        int number = digitAt(source, at) < 0 ? -1 : 0;
        for (; number >= 0 && digitAt(source, at) >= 0; at = skipBlanks(source, at + 1)) {
            number = Math.min(number * 10 + digitAt(source, at), 1 << 20);
        }
        return number;
    }

    private static int digitAt(String source, int at) {
        int code = at < source.length() ? CharacterSet.nearest(source.charAt(at)) : CharacterSet.NONE;
        return code >= '0' && code <= '9' ? code - '0' : -1;
    }

    private static int skipBlanks(String source, int from) {
        int at = from;
        while (at < source.length() && TypedLine.isBlank(source.charAt(at))) {
            at++;
        }
        return at;
    }
}
