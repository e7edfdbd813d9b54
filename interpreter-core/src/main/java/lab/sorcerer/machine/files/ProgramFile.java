package lab.sorcerer.machine.files;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import lab.sorcerer.machine.Deck;
import lab.sorcerer.machine.Program;
import lab.sorcerer.machine.internal.audio.WavReader;
import lab.sorcerer.machine.internal.cassette.TapeFormat;
import lab.sorcerer.machine.internal.listing.StoredLines;
import org.jspecify.annotations.Nullable;

/** What a program file holds, whichever form it came in: a BASIC program, machine code, or both. Immutable. */
public final class ProgramFile {
    /** The largest file in any form but WAV. */
    public static final int SIZE_LIMIT = Deck.CAPACITY;

    public enum Form {
        LISTING,
        CRUNCHED,
        /** MAME's quickload file. */
        BIN,
        TAPE,
        WAV
    }

    /** Machine code or data, and where in memory it belongs. */
    public static final class Block {
        private final int address;
        private final byte[] bytes;

        Block(int address, byte[] bytes) {
            this.address = address;
            this.bytes = bytes;
        }

        public int address() {
            return address;
        }

        public byte[] bytes() {
            return bytes.clone();
        }
    }

    private final Form form;
    private final String name;
    private final Program image;
    private final List<Block> blocks;
    private final int goAddress;
    private final List<Warning> warnings;
    private final byte @Nullable [] restOfTape;

    ProgramFile(
            Form form,
            String name,
            Program image,
            List<Block> blocks,
            int goAddress,
            List<Warning> warnings,
            byte @Nullable [] restOfTape) {
        this.form = form;
        this.name = name;
        this.image = image;
        this.blocks = List.copyOf(blocks);
        this.goAddress = goAddress;
        this.warnings = List.copyOf(warnings);
        this.restOfTape = restOfTape;
    }

    static ProgramFile of(Form form, Program program, List<Warning> warnings) {
        return new ProgramFile(form, "", program, List.of(), 0, warnings, null);
    }

    /** Wraps a program, to write it in some form. */
    public static ProgramFile of(Program program) {
        return of(Form.CRUNCHED, program, List.of());
    }

    /** Reads a file of any form, told by its content. From a tape it takes the first whole program. */
    public static ProgramFile read(byte[] file) throws ProgramFileException {
        try {
            return read(new ByteArrayInputStream(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** As {@link #read(byte[])}, in bounded memory however long the stream is. Leaves the stream open. */
    public static ProgramFile read(InputStream file) throws IOException, ProgramFileException {
        BufferedInputStream in = new BufferedInputStream(file);
        return WavReader.isNext(in) ? Tape.read(in).programFile(Form.WAV) : Recogniser.read(Recogniser.bounded(in));
    }

    public Form form() {
        return form;
    }

    /** The name that a tape or {@code .bin} file gave it, or else empty. */
    public String name() {
        return name;
    }

    /** The BASIC program, equal for all forms of the same program; {@link Program#EMPTY} if there is only machine code. */
    public Program program() {
        return form == Form.TAPE || form == Form.WAV || form == Form.BIN ? withoutSpareByte(image) : image;
    }

    /** A program without the one further byte that CSAVE records, and that CLOAD leaves in a machine's memory. */
    public static Program withoutSpareByte(Program program) {
        boolean spareByte = StoredLines.parse(program.bytes()).tail().length == 1;
        return spareByte ? Program.of(Arrays.copyOf(program.bytes(), program.size() - 1)) : program;
    }

    /**
     * What to load into a machine. It is {@link #program}, but with the one further byte that CSAVE records, so that the
     * variables start where they did on the original.
     */
    public Program image() {
        return image;
    }

    /** What else to put in memory. */
    public List<Block> blocks() {
        return blocks;
    }

    /** Where machine code starts, if there is no BASIC program. */
    public int goAddress() {
        return goAddress;
    }

    public List<Warning> warnings() {
        return warnings;
    }

    /** The image of what followed the program on its tape, for a program that goes on to CLOAD; or null. */
    public byte @Nullable [] restOfTape() {
        return restOfTape == null ? null : restOfTape.clone();
    }

    /** Whether it is machine code alone, to be started at {@link #goAddress} and not by RUN. */
    public boolean isMachineCode() {
        return image.isEmpty() && !blocks.isEmpty();
    }

    /**
     * A tape with the program as CSAVE records it, then each block as the Monitor's SA does.
     *
     * @param label its first five letters and digits name the files
     */
    public Tape toTape(String label) {
        String tapeName = name(label, TapeFormat.NAME_LENGTH);
        ByteArrayOutputStream tape = new ByteArrayOutputStream();
        if (!isMachineCode()) {
            byte[] bytes = Arrays.copyOf(image.bytes(), image.size() + (tailLength() == 0 ? 1 : 0));
            tape.writeBytes(new MemoryFile(tapeName, Program.ADDRESS, goAddress, bytes).onTape(TapeFormat.BASIC_TYPE));
        }
        for (Block block : blocks) {
            tape.writeBytes(
                    new MemoryFile(tapeName, block.address, isMachineCode() ? goAddress : 0, block.bytes).onTape(0));
        }
        return Tape.of(tape.toByteArray());
    }

    /**
     * A MAME quickload file.
     *
     * @throws ProgramFileException if there are several parts, since such a file holds one stretch of memory
     */
    public byte[] toBin(String label) throws ProgramFileException {
        if (blocks.size() > (isMachineCode() ? 1 : 0)) {
            throw new ProgramFileException("a .bin file holds one stretch of memory, and this program has separate"
                    + " machine code; write a .tape");
        }
        String binName = name(label, 32);
        return BinFile.write(
                isMachineCode()
                        ? new MemoryFile(binName, blocks.get(0).address, goAddress, blocks.get(0).bytes)
                        : new MemoryFile(binName, Program.ADDRESS, MemoryFile.RUN_BASIC, image.bytes()));
    }

    private int tailLength() {
        return StoredLines.parse(image.bytes()).tail().length;
    }

    private static String name(String label, int longest) {
        String plain = label.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "");
        // The Monitor takes only names that start with a letter.
        String name = plain.isEmpty() || Character.isDigit(plain.charAt(0)) ? "P" + plain : plain;
        return name.substring(0, Math.min(longest, name.length()));
    }
}
