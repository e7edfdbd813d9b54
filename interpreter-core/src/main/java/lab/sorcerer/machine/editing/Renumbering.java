package lab.sorcerer.machine.editing;

import static lab.sorcerer.machine.internal.console.LineEditor.LONGEST_LINE;
import static lab.sorcerer.machine.internal.listing.StoredLines.HIGHEST_NUMBER;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import lab.sorcerer.machine.files.ProgramFile;
import lab.sorcerer.machine.files.ProgramFileException;
import lab.sorcerer.machine.files.Warning;
import lab.sorcerer.machine.internal.listing.ListingReader;
import lab.sorcerer.machine.internal.listing.SourceLine;
import lab.sorcerer.machine.internal.listing.Warnings;

/** Gives a listing's lines evenly spaced numbers, and mends what names them. Nothing but those digits changes. */
public final class Renumbering {
    /** The usual first number, and the usual step. */
    public static final int USUAL_STEP = 10;

    /** The new text, and warnings of the jumps to missing lines that were left. Their places are in the old text. */
    public record Result(String text, List<Warning> warnings) {}

    private final Map<Integer, Integer> newNumbers = new HashMap<>();
    private final Set<Integer> taken = new HashSet<>();
    private final Warnings warnings = new Warnings();

    private Renumbering() {}

    /** Renumbers the whole text, or refuses if the result would be another program, or would not fit the machine. */
    public static Result renumber(String text, int start, int step) throws ProgramFileException {
        if (start < 0 || start > HIGHEST_NUMBER || step < 1 || step > HIGHEST_NUMBER) {
            throw new ProgramFileException("the start must be from 0, and the step from 1, up to " + HIGHEST_NUMBER);
        }
        if (text.length() > ProgramFile.SIZE_LIMIT) {
            throw new ProgramFileException("the text is too large: the limit is 1 MiB");
        }
        ListingReader reader = new ListingReader(text, new Warnings());
        reader.program().link();
        Renumbering renumbering = new Renumbering();
        renumbering.assignNumbers(reader.entries(), start, step);
        String renumbered = renumbering.rewrite(text, reader.entries());
        try {
            SourceText.crunch(renumbered);
        } catch (ProgramFileException tooLarge) {
            throw new ProgramFileException("with its new numbers the program would be too large for the memory");
        }
        return new Result(renumbered, renumbering.warnings.toList());
    }

    /** Lines that share a number go on sharing one, so the same one of them counts. */
    private void assignNumbers(List<ListingReader.Entry> entries, int start, int step) throws ProgramFileException {
        Set<Integer> old = new TreeSet<>();
        entries.forEach(entry -> old.add(entry.line().number()));
        if (start + (old.size() - 1L) * step > HIGHEST_NUMBER) {
            throw new ProgramFileException(old.size() + " lines, from " + start + " in steps of " + step
                    + ", would pass " + HIGHEST_NUMBER + ", the highest line number");
        }
        old.forEach(number -> newNumbers.put(number, start + newNumbers.size() * step));
        taken.addAll(newNumbers.values());
    }

    private String rewrite(String text, List<ListingReader.Entry> entries) throws ProgramFileException {
        List<String> sources = ListingReader.split(text);
        List<String> changed = new ArrayList<>(sources);
        for (ListingReader.Entry entry : entries) {
            int index = entry.line().fileLine() - 1;
            changed.set(index, rewriteLine(sources.get(index), entry));
        }
        StringBuilder result = new StringBuilder();
        for (int index = 0, at = 0; index < sources.size(); index++) {
            int end = at + sources.get(index).length();
            at = Math.min(text.length(), end + (text.startsWith("\r\n", end) ? 2 : 1));
            result.append(changed.get(index)).append(text, end, at);
        }
        return result.toString();
    }

    private String rewriteLine(String source, ListingReader.Entry entry) throws ProgramFileException {
        SourceLine line = entry.line();
        StringBuilder result = new StringBuilder(source.substring(0, entry.numberFrom()));
        result.append(newNumbers.get(line.number()));
        int copied = entry.numberTo();
        for (LineReference reference : LineReference.in(line.text())) {
            Integer target = newNumbers.get(reference.number());
            if (target == null) {
                leaveMissing(line, reference);
            } else if (target != reference.number()) {
                int from = line.offsets()[reference.from()];
                int to = line.offsets()[reference.to()];
                if (source.startsWith("{$", from) || source.substring(from, to).contains("{$")) {
                    throw new ProgramFileException(
                            "line " + line.number() + " writes a line number as {$..} bytes; write it in digits");
                }
                result.append(source, copied, from).append(target);
                copied = to;
            }
        }
        String rewritten = result.append(source, copied, source.length()).toString();
        int length = rewritten.strip().length();
        if (length > LONGEST_LINE && source.strip().length() <= LONGEST_LINE) {
            throw new ProgramFileException("line " + line.number() + " would grow to " + length
                    + " characters, and the machine takes " + LONGEST_LINE + "; split it in two first");
        }
        return rewritten;
    }

    private void leaveMissing(SourceLine line, LineReference reference) throws ProgramFileException {
        String jump = reference.keyword().text() + " " + reference.number();
        String missing = "there is no line " + reference.number();
        if (taken.contains(reference.number())) {
            throw new ProgramFileException("line " + line.number() + " has " + jump + ", but " + missing
                    + ", and another line would get that number; mend the jump first");
        }
        String message =
                missing + ", so " + jump + " is left as it was, in what is now line " + newNumbers.get(line.number());
        warnings.add(line.warning(reference.from(), reference.to(), message));
    }
}
