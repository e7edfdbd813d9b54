package lab.sorcerer.machine.internal.snapshot;

import com.google.protobuf.ByteString;
import java.io.ByteArrayOutputStream;
import java.util.BitSet;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.proto.snapshot.v1.MemoryState;

/** Memory as a snapshot holds it: only the pages in use, compressed. */
public final class MemoryPages {
    private static final int PAGE = 256;

    private MemoryPages() {}

    public static MemoryState save(Memory memory) {
        BitSet present = new BitSet();
        ByteArrayOutputStream pages = new ByteArrayOutputStream(8192);
        for (int address = 0; address < Memory.SIZE; address += PAGE) {
            if (memory.holdsState(address) && !memory.isZero(address, PAGE)) {
                present.set(address / PAGE);
                pages.writeBytes(memory.readBytes(address, PAGE));
            }
        }
        return MemoryState.newBuilder()
                .setRamKb(memory.ramSize() / 1024)
                .setPageMap(ByteString.copyFrom(present.toByteArray()))
                .setPages(deflate(pages.toByteArray()))
                .build();
    }

    /** Fills a new memory, which is all zero. */
    public static void restore(MemoryState state, Memory memory) {
        Saved.within(state.getPageMap().size(), 0, Memory.SIZE / PAGE / 8);
        BitSet present = BitSet.valueOf(state.getPageMap().toByteArray());
        byte[] pages = inflate(state.getPages(), present.cardinality() * PAGE);
        int offset = 0;
        for (int page = present.nextSetBit(0); page >= 0; page = present.nextSetBit(page + 1)) {
            if (!memory.holdsState(page * PAGE)) {
                throw new IllegalArgumentException("it has a page where there is no RAM");
            }
            memory.restore(page * PAGE, pages, offset, PAGE);
            offset += PAGE;
        }
    }

    private static ByteString deflate(byte[] bytes) {
        Deflater deflater = new Deflater(Deflater.BEST_SPEED, true);
        try {
            deflater.setInput(bytes);
            deflater.finish();
            byte[] result = new byte[bytes.length + bytes.length / 8 + PAGE];
            int length = 0;
            while (!deflater.finished()) {
                length += deflater.deflate(result, length, result.length - length);
            }
            return ByteString.copyFrom(result, 0, length);
        } finally {
            deflater.end();
        }
    }

    private static byte[] inflate(ByteString bytes, int length) {
        Inflater inflater = new Inflater(true);
        try {
            inflater.setInput(bytes.toByteArray());
            byte[] result = new byte[length];
            if (inflater.inflate(result) != length) {
                throw new IllegalArgumentException("its memory is cut short");
            }
            return result;
        } catch (DataFormatException garbled) {
            throw new IllegalArgumentException("its memory is garbled", garbled);
        } finally {
            inflater.end();
        }
    }
}
