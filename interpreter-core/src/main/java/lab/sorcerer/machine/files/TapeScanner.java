package lab.sorcerer.machine.files;

import static lab.sorcerer.machine.internal.cassette.TapeFormat.BLOCK_SIZE;
import static lab.sorcerer.machine.internal.cassette.TapeFormat.GO_ADDRESS;
import static lab.sorcerer.machine.internal.cassette.TapeFormat.HEADER_SIZE;
import static lab.sorcerer.machine.internal.cassette.TapeFormat.LEADER_ZEROS;
import static lab.sorcerer.machine.internal.cassette.TapeFormat.LENGTH;
import static lab.sorcerer.machine.internal.cassette.TapeFormat.LOAD_ADDRESS;
import static lab.sorcerer.machine.internal.cassette.TapeFormat.MARK;
import static lab.sorcerer.machine.internal.cassette.TapeFormat.MARK_VALUE;
import static lab.sorcerer.machine.internal.cassette.TapeFormat.NAME_LENGTH;
import static lab.sorcerer.machine.internal.cassette.TapeFormat.SHORTEST_LEADER;
import static lab.sorcerer.machine.internal.cassette.TapeFormat.TYPE;
import static lab.sorcerer.machine.internal.listing.StoredLines.word;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;

/** Finds the files on a tape image, and its way past damage. */
final class TapeScanner {
    /** How many bytes noise may have added to a block, for the next one still to be found. */
    private static final int MOST_ADDED = 32;

    private final byte[] image;
    private final byte[] sums;

    /** The last answer to a search for a sound header, which many damaged files in a row all need. */
    private int soundHeaderAhead;

    TapeScanner(byte[] image) {
        this.image = image;
        this.sums = runningSums(image);
    }

    /** For each position, the sum of the bytes before it and of their count. It makes any checksum one subtraction. */
    private static byte[] runningSums(byte[] bytes) {
        byte[] sums = new byte[bytes.length + 1];
        for (int index = 0; index < bytes.length; index++) {
            sums[index + 1] = (byte) (sums[index] + bytes[index] + 1);
        }
        return sums;
    }

    /** Whether an image starts with a leader, as even a tape with no readable file does. */
    static boolean startsWithLeader(byte[] image) {
        int zeros = 0;
        while (zeros < image.length && image[zeros] == 0) {
            zeros++;
        }
        return zeros >= SHORTEST_LEADER && zeros < image.length && image[zeros] == 1;
    }

    List<TapeFile> files() {
        List<TapeFile> files = new ArrayList<>();
        int header = nextHeader(0, false);
        while (header >= 0) {
            TapeFile file = file(header);
            files.add(file);
            header = nextHeader(file.end(), false);
        }
        return files;
    }

    /** Finds a header. A damaged one is known by the second leader behind it. */
    private int nextHeader(int from, boolean soundOnly) {
        int at = afterLeader(from);
        while (at >= 0 && at + HEADER_SIZE < image.length) {
            if (isSoundHeader(at)
                    || (!soundOnly && zeros(at + HEADER_SIZE + 1, LEADER_ZEROS / 2) && !zeros(at, NAME_LENGTH))) {
                return at;
            }
            at = afterLeader(at);
        }
        return -1;
    }

    private boolean isSoundHeader(int at) {
        return image[at + MARK] == MARK_VALUE && checks(at, HEADER_SIZE, image.length);
    }

    private TapeFile file(int header) {
        int length = word(image, header + LENGTH);
        int start = afterLeader(header + HEADER_SIZE + 1);
        int limit = start < 0 ? image.length : endOfData(header, start, length);
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        List<Integer> damaged = new ArrayList<>();
        int at = start < 0 ? limit : start;
        while (data.size() < length) {
            int size = Math.min(BLOCK_SIZE, length - data.size());
            if (at + size >= limit) {
                break;
            }
            data.write(image, at, size);
            if (checks(at, size, limit)) {
                at += size + 1;
            } else {
                damaged.add((data.size() + BLOCK_SIZE - 1) / BLOCK_SIZE);
                at = blockAfterDamage(at, size, length - data.size(), limit);
            }
        }
        MemoryFile memory = new MemoryFile(
                MemoryFile.printableName(image, header, header + NAME_LENGTH),
                word(image, header + LOAD_ADDRESS),
                word(image, header + GO_ADDRESS),
                data.toByteArray());
        int end = data.size() == length ? Math.min(at, limit) : limit;
        return new TapeFile(memory, image[header + TYPE] & 0xFF, length, !isSoundHeader(header), damaged, end);
    }

    /** Where a file's data must end: anywhere if it is whole, and otherwise at the next file's leader. */
    private int endOfData(int header, int start, int length) {
        if (soundBlocks(start, length, image.length) * BLOCK_SIZE >= length) {
            return image.length;
        }
        int from = header + HEADER_SIZE + 1;
        if (soundHeaderAhead >= 0 && soundHeaderAhead <= from + SHORTEST_LEADER) {
            soundHeaderAhead = nextHeader(from, true);
        }
        return soundHeaderAhead < 0 ? image.length : soundHeaderAhead - SHORTEST_LEADER - 1;
    }

    /** A drop-out loses bytes, so the next block may start early. Takes the place from which most blocks are sound. */
    private int blockAfterDamage(int damaged, int size, int left, int limit) {
        int due = damaged + size + 1;
        int best = due;
        // One checksum can match by chance, so another place must show two, unless only one block is left.
        int most = Math.max(soundBlocks(due, left, limit), left > BLOCK_SIZE ? 1 : 0);
        for (int at = due + MOST_ADDED; at > damaged; at--) {
            int sound = soundBlocks(at, left, limit);
            if (sound > most) {
                most = sound;
                best = at;
            }
        }
        return best;
    }

    /** How many blocks in a row have the right checksum, from {@code start} on, when {@code left} bytes are due. */
    private int soundBlocks(int start, int left, int limit) {
        int count = 0;
        while (count * BLOCK_SIZE < left
                && checks(start + count * (BLOCK_SIZE + 1), Math.min(BLOCK_SIZE, left - count * BLOCK_SIZE), limit)) {
            count++;
        }
        return count;
    }

    private boolean checks(int at, int length, int limit) {
        return at + length < limit && image[at + length] == (byte) (sums[at] - sums[at + length]);
    }

    /** The position just behind the next leader's 01, or -1. */
    private int afterLeader(int from) {
        int zeros = 0;
        for (int at = from; at < image.length; at++) {
            if (image[at] == 1 && zeros >= SHORTEST_LEADER) {
                return at + 1;
            }
            zeros = image[at] == 0 ? zeros + 1 : 0;
        }
        return -1;
    }

    private boolean zeros(int from, int count) {
        for (int at = from; at < from + count; at++) {
            if (at >= image.length || image[at] != 0) {
                return false;
            }
        }
        return true;
    }
}
