package lab.sorcerer.machine.files;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import lab.sorcerer.machine.internal.audio.WavReader;
import lab.sorcerer.machine.internal.check.Rules;
import lab.sorcerer.machine.internal.listing.ListingReader;
import lab.sorcerer.machine.internal.listing.SourceLine;
import lab.sorcerer.machine.internal.listing.StoredLines;
import lab.sorcerer.machine.internal.listing.TextDecoder;
import lab.sorcerer.machine.internal.listing.Warnings;

/**
 * Finds likely mistakes in a program without running it: sure syntax and type errors, jumps to missing lines, keywords
 * inside names, names that are one variable, words from other BASICs, and too little string space.
 */
public final class Checker {
    /**
     * What was found.
     *
     * @param listing the text that the warnings' lines and columns refer to
     */
    public record Report(String listing, List<Warning> warnings) {
        /** The listing's lines, as the warnings count them. */
        public List<String> lines() {
            return ListingReader.split(listing);
        }
    }

    private Checker() {}

    /**
     * Checks the text in an editor. It never fails: what {@link ProgramFile#read} would refuse is a warning here, as is all
     * that it would warn of. The warnings come in the order of the text, and there are at most 201.
     */
    public static List<Warning> check(String listing) {
        if (listing.length() > ProgramFile.SIZE_LIMIT) {
            return List.of(Warning.of("the text is too large: the limit is 1 MiB"));
        }
        Warnings warnings = new Warnings();
        ListingReader reader = new ListingReader(listing, warnings);
        reader.refusals().forEach(warnings::add);
        List<SourceLine> lines = reader.lines();
        if (lines.stream().mapToInt(line -> line.text().length + 5).sum() + 2 > StoredLines.LARGEST_PROGRAM) {
            warnings.add(Warning.of("the program is too large for the memory"));
        } else {
            Rules.check(lines, warnings);
        }
        return warnings.toList();
    }

    /** Checks a file of any form. For one that is no listing, places refer to what {@link Listing#write} gives. */
    public static Report checkFile(byte[] file) throws ProgramFileException {
        try {
            return checkFile(new ByteArrayInputStream(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** As {@link #checkFile(byte[])}, in bounded memory however long the stream is. Leaves the stream open. */
    public static Report checkFile(InputStream file) throws IOException, ProgramFileException {
        BufferedInputStream in = new BufferedInputStream(file);
        byte[] bytes = WavReader.isNext(in) ? null : Recogniser.bounded(in);
        ProgramFile program = bytes == null ? ProgramFile.read(in) : Recogniser.read(bytes);
        String source = bytes != null && program.form() == ProgramFile.Form.LISTING ? TextDecoder.decode(bytes) : null;
        if (source != null) {
            return new Report(source, check(source));
        }
        String listing = Listing.write(program.program());
        Warnings warnings = new Warnings();
        program.warnings().forEach(warnings::add);
        Listing.warnings(program.program()).forEach(warnings::add);
        check(listing).forEach(warnings::add);
        return new Report(listing, warnings.toList());
    }
}
