package lab.sorcerer.machine.editing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import lab.sorcerer.machine.Program;
import lab.sorcerer.machine.files.Listing;
import lab.sorcerer.machine.files.ProgramFile;
import lab.sorcerer.machine.files.ProgramFileException;
import lab.sorcerer.machine.internal.listing.ListingReader;
import lab.sorcerer.machine.internal.listing.ListingWriter;
import lab.sorcerer.machine.internal.listing.StoredLines;
import lab.sorcerer.machine.internal.listing.TextDecoder;
import lab.sorcerer.machine.internal.listing.Warnings;

/** Goes between a text, which need not be valid BASIC, and the program that it stands for. */
public final class SourceText {
    /** In characters: five times what fills the memory. */
    public static final int LONGEST = 250_000;

    private SourceText() {}

    /** With plain line ends, as a browser's text box has them. */
    public static String normalized(String text) {
        return String.join("\n", ListingReader.split(text));
    }

    /** A text file in any usual encoding, with plain line ends; empty if it is not text. */
    public static Optional<String> decode(byte[] file) {
        return Optional.ofNullable(TextDecoder.decode(file)).map(SourceText::normalized);
    }

    /** What an editor shows of a file: a listing as it was written, and any other form listed. */
    public static String of(byte[] bytes, ProgramFile file) {
        String source = asWritten(bytes, file);
        return source.length() <= LONGEST ? normalized(source) : Listing.write(file.program());
    }

    /** As {@link #of}, but of any length, and with the file's own line ends. */
    public static String asWritten(byte[] bytes, ProgramFile file) {
        String source = file.form() == ProgramFile.Form.LISTING ? TextDecoder.decode(bytes) : null;
        return source == null ? Listing.write(file.program()) : source;
    }

    /**
     * The program of those lines that can be stored. The checker tells of the others.
     *
     * @throws ProgramFileException if it is too large for any machine
     */
    public static Program crunch(String text) throws ProgramFileException {
        return new ListingReader(text, new Warnings()).taken().link();
    }

    /** As {@link #crunch}, but the empty program if it is too large. */
    public static Program crunchOrEmpty(String text) {
        try {
            return crunch(text);
        } catch (ProgramFileException tooLarge) {
            return Program.EMPTY;
        }
    }

    /** Whether the text is of this program. The listing of a damaged program is, though it crunches to another. */
    public static boolean standsFor(String text, Program program) {
        Program plain = ProgramFile.withoutSpareByte(program);
        return text.equals(Listing.write(plain)) || crunchesTo(text, plain);
    }

    private static boolean crunchesTo(String text, Program expected) {
        try {
            return crunch(text).equals(expected);
        } catch (ProgramFileException tooLarge) {
            return false;
        }
    }

    /** The text with the lines that the machine has added, changed or deleted. Every other line stays as it was typed. */
    public static String follow(String text, Program before, Program after) {
        StoredLines old = StoredLines.parse(before.bytes());
        StoredLines now = StoredLines.parse(after.bytes());
        if (!isPlain(old) || !isPlain(now) || !Arrays.equals(old.tail(), now.tail())) {
            return Listing.write(after);
        }
        String patched = patch(text, changes(old, now));
        // Code fences can put a new line where the reader skips it.
        boolean misplaced = !crunchesTo(patched, after) && crunchesTo(text, before);
        return misplaced ? Listing.write(after) : patched;
    }

    private static boolean isPlain(StoredLines lines) {
        return lines.complete() && lines.ascending();
    }

    /** Each changed line as it is listed now; empty if it is gone. */
    private static NavigableMap<Integer, String> changes(StoredLines old, StoredLines now) {
        Map<Integer, byte[]> left = new HashMap<>();
        old.lines().forEach(line -> left.put(line.number(), line.text()));
        NavigableMap<Integer, String> changes = new TreeMap<>();
        for (StoredLines.Line line : now.lines()) {
            if (!Arrays.equals(left.remove(line.number()), line.text())) {
                changes.put(
                        line.number(),
                        ListingWriter.write(StoredLines.of(List.of(line), new byte[0]))
                                .stripTrailing());
            }
        }
        left.keySet().forEach(number -> changes.put(number, ""));
        return changes;
    }

    private static String patch(String text, NavigableMap<Integer, String> changes) {
        List<String> kept = new ArrayList<>();
        Set<Integer> replaced = new HashSet<>();
        for (String line : ListingReader.split(text)) {
            int number = ListingReader.numberOf(line);
            String change = changes.get(number);
            if (change == null) {
                kept.add(line);
            } else if (replaced.add(number) && !change.isEmpty()) {
                kept.add(change);
            }
        }
        NavigableMap<Integer, List<String>> added = new TreeMap<>();
        changes.forEach((number, line) -> {
            if (!replaced.contains(number) && !line.isEmpty()) {
                added.put(number, List.of(line));
            }
        });
        return String.join("\n", LineMerge.insertByNumber(kept, added));
    }
}
