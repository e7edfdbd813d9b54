package lab.sorcerer.machine.files;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lab.sorcerer.machine.Program;
import lab.sorcerer.machine.internal.cassette.TapeFormat;
import lab.sorcerer.machine.internal.listing.StoredLines;

/** A named stretch of memory, as a tape or a {@code .bin} file holds one. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never leaves the package.
record MemoryFile(String name, int address, int goAddress, byte[] bytes) {
    /** The go address that makes the Monitor RUN a BASIC program once it has loaded it. */
    static final int RUN_BASIC = 0xC858;

    /**
     * What is taken from a file that starts below its program: the free page, and the vectors and settings that programs
     * patch. The rest is the working state of the machine that saved it.
     */
    private static final int[][] KEPT_BELOW_PROGRAM = {{0x0000, 0x0100}, {0x0103, 0x0144}};

    boolean isBasic() {
        return address == Program.ADDRESS || goAddress == RUN_BASIC;
    }

    ProgramFile read(ProgramFile.Form form, boolean basic) throws ProgramFileException {
        if (!basic) {
            if (address + bytes.length > 0x10000) {
                throw new ProgramFileException("the machine code runs past the end of memory");
            }
            List<ProgramFile.Block> code = List.of(new ProgramFile.Block(address, bytes));
            return new ProgramFile(form, name, Program.EMPTY, code, goAddress, List.of(), null);
        }
        List<ProgramFile.Block> blocks = new ArrayList<>();
        int skipped = Math.min(bytes.length, Math.max(0, Program.ADDRESS - address));
        for (int[] range : KEPT_BELOW_PROGRAM) {
            int from = Math.max(range[0] - address, 0);
            int to = Math.min(range[1] - address, skipped);
            if (from < to) {
                blocks.add(new ProgramFile.Block(address + from, Arrays.copyOfRange(bytes, from, to)));
            }
        }
        StoredLines stored = StoredLines.parse(Arrays.copyOfRange(bytes, skipped, bytes.length));
        return new ProgramFile(form, name, CrunchedFile.whole(stored).link(), blocks, goAddress, List.of(), null);
    }

    byte[] onTape(int type) {
        ByteBuffer header = ByteBuffer.allocate(TapeFormat.HEADER_SIZE).order(ByteOrder.LITTLE_ENDIAN);
        header.put((name + " ".repeat(TapeFormat.NAME_LENGTH)).getBytes(US_ASCII), 0, TapeFormat.NAME_LENGTH)
                .put(TapeFormat.MARK, (byte) TapeFormat.MARK_VALUE)
                .put(TapeFormat.TYPE, (byte) type)
                .putShort(TapeFormat.LENGTH, (short) bytes.length)
                .putShort(TapeFormat.LOAD_ADDRESS, (short) address)
                .putShort(TapeFormat.GO_ADDRESS, (short) goAddress);
        return TapeFormat.file(header.array(), bytes);
    }

    /** A name as it is safe to show: printable ASCII, without its padding. */
    static String printableName(byte[] file, int from, int to) {
        StringBuilder name = new StringBuilder();
        for (int index = from; index < to; index++) {
            if (file[index] != 0) {
                name.append(file[index] >= ' ' && file[index] < 0x7F ? (char) file[index] : '?');
            }
        }
        return name.toString().strip();
    }
}
