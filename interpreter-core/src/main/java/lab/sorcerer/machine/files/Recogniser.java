package lab.sorcerer.machine.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Map;
import lab.sorcerer.machine.internal.listing.ListingReader;
import lab.sorcerer.machine.internal.listing.TextDecoder;
import lab.sorcerer.machine.internal.listing.Warnings;

/** Tells a file's form from its content, trying the surest signs first. */
final class Recogniser {
    private static final String SAVE_AS_TEXT = "; save the program as plain text";
    private static final String SAVE_AS_WAV = " recording; convert it to WAV";

    /** What people send by mistake, by its first bytes in lower case. */
    private static final Map<String, String> OTHER_KINDS = Map.ofEntries(
            Map.entry("%pdf-", "a PDF document" + SAVE_AS_TEXT),
            Map.entry("{\\rtf", "an RTF document" + SAVE_AS_TEXT),
            Map.entry("\u00f0\u00ef\u0011\u00e0", "a Word or Excel document" + SAVE_AS_TEXT),
            Map.entry("<!doctype html", "a web page" + SAVE_AS_TEXT),
            Map.entry("<html", "a web page" + SAVE_AS_TEXT),
            Map.entry("pk\u0003\u0004", "a ZIP archive or a word processor's document; unpack it, or save it as text"),
            Map.entry("\u001f\u008b\u0008", "compressed with gzip; unpack it first"),
            Map.entry("\u0089png", "a PNG picture"),
            Map.entry("\u00ff\u00f8\u00ff", "a JPEG picture"),
            Map.entry("gif8", "a GIF picture"),
            Map.entry("\u007felf", "a program for another computer"),
            Map.entry("id3\u0003", "an MP3" + SAVE_AS_WAV),
            Map.entry("id3\u0004", "an MP3" + SAVE_AS_WAV),
            Map.entry("flac\u0000", "a FLAC" + SAVE_AS_WAV),
            Map.entry("oggs\u0000", "an Ogg" + SAVE_AS_WAV));

    private Recogniser() {}

    /** Reads all of a file that is not a WAV, unless it is empty, too large, or plainly something else. */
    static byte[] bounded(InputStream in) throws IOException, ProgramFileException {
        byte[] file = in.readNBytes(ProgramFile.SIZE_LIMIT + 1);
        if (file.length == 0) {
            throw new ProgramFileException("the file is empty");
        }
        String start = new String(file, 0, Math.min(file.length, 16), ISO_8859_1).toLowerCase(Locale.ROOT);
        for (Map.Entry<String, String> kind : OTHER_KINDS.entrySet()) {
            if (start.startsWith(kind.getKey())) {
                throw new ProgramFileException("the file is " + kind.getValue());
            }
        }
        if (file.length > ProgramFile.SIZE_LIMIT) {
            throw new ProgramFileException("the file is too large: only a WAV recording may be over 1 MiB");
        }
        return file;
    }

    static ProgramFile read(byte[] file) throws ProgramFileException {
        CrunchedFile crunched = CrunchedFile.of(file);
        BinFile bin = BinFile.of(file);
        if (bin != null && bin.isCertain()) {
            return bin.read();
        }
        if (crunched.linksAgree()) {
            return crunched.read();
        }
        Tape tape = Tape.of(file);
        if (tape.isRecognisable()) {
            return tape.programFile(ProgramFile.Form.TAPE);
        }
        String text = TextDecoder.decode(file);
        if (text != null) {
            Warnings warnings = new Warnings();
            ListingReader listing = new ListingReader(text, warnings);
            if (!listing.lines().isEmpty() || !crunched.readsLikeBasic()) {
                return ProgramFile.of(
                        ProgramFile.Form.LISTING, listing.program().link(), warnings.toList());
            }
        }
        if (crunched.readsLikeBasic()) {
            return crunched.read();
        }
        if (bin != null && (bin.isPadded() || bin.isNamed())) {
            return bin.read();
        }
        throw unknown(file);
    }

    private static ProgramFileException unknown(byte[] file) {
        String raw = new String(file, ISO_8859_1);
        String withoutZeros = raw.replace("\0", "");
        boolean fewZeros = withoutZeros.length() > raw.length() * 0.95;
        if (fewZeros && TextDecoder.decode(withoutZeros.getBytes(ISO_8859_1)) != null) {
            int line = ListingReader.split(raw.substring(0, raw.indexOf(0))).size();
            return new ProgramFileException("line " + line + ": the text holds the byte 00, so it may be damaged");
        }
        return new ProgramFileException(
                "the file is not a listing, a crunched program, a .bin file, a tape image or a WAV recording");
    }
}
