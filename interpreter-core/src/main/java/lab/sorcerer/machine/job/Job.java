package lab.sorcerer.machine.job;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lab.sorcerer.machine.Deck;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.Program;
import org.jspecify.annotations.Nullable;

/** One unattended use of a freshly switched-on machine. Immutable; made with {@link #builder}. */
public final class Job {
    public static final long DEFAULT_MAX_STATEMENTS = 100_000_000;

    /** Also the default. It holds for the printer too. */
    public static final long LARGEST_MAX_OUTPUT = 16 << 20;

    /** The most memory that a job's reads may ask for together. */
    public static final int MOST_BYTES_READ = 1 << 20;

    record Range(int address, int length) {}

    final int ramKb;
    final @Nullable Program program;
    final List<Map.Entry<Integer, byte[]>> blocks;
    final String keys;
    final Map<Integer, byte[]> tapes;
    final long maxOutput;
    final long maxStatements;
    final long maxCycles;
    final List<Range> reads;

    private Job(Builder builder) {
        ramKb = builder.ramKb;
        program = builder.program;
        blocks = List.copyOf(builder.blocks);
        keys = builder.keys;
        tapes = Map.copyOf(builder.tapes);
        maxOutput = builder.maxOutput;
        maxStatements = builder.maxStatements;
        maxCycles = builder.maxCycles;
        reads = List.copyOf(builder.reads);
    }

    public static Builder builder() {
        return new Builder();
    }

    /** Each method throws an IllegalArgumentException that names the field, if its value is out of range. */
    public static final class Builder {
        private int ramKb = 48;
        private @Nullable Program program;
        private final List<Map.Entry<Integer, byte[]>> blocks = new ArrayList<>();
        private String keys = "";
        private final Map<Integer, byte[]> tapes = new HashMap<>();
        private long maxOutput = LARGEST_MAX_OUTPUT;
        private long maxStatements = DEFAULT_MAX_STATEMENTS;
        private long maxCycles = Long.MAX_VALUE;
        private final List<Range> reads = new ArrayList<>();
        private int bytesRead;

        private Builder() {}

        public Builder ramKb(int size) {
            require(size == 8 || size == 16 || size == 32 || size == 48, "ramKb is 8, 16, 32 or 48, not " + size);
            ramKb = size;
            return this;
        }

        /** Put in memory silently: nothing runs until the keys say so. */
        public Builder program(Program loaded) {
            program = loaded;
            return this;
        }

        /** Machine code or data, put in memory after the program. */
        public Builder block(int address, byte[] bytes) {
            blocks.add(Map.entry(address, bytes.clone()));
            return this;
        }

        /** What is typed after the first READY, as for {@link Machine#type}. */
        public Builder keys(String typed) {
            require(
                    typed.length() <= Machine.KEY_QUEUE_LIMIT,
                    "keys has " + typed.length() + " characters, and the limit is " + Machine.KEY_QUEUE_LIMIT);
            require(ISO_8859_1.newEncoder().canEncode(typed), "keys may hold only U+0000 to U+00FF");
            keys = typed;
            return this;
        }

        public Builder tape(int unit, byte[] image) {
            require(unit == 1 || unit == 2, "the cassette units are 1 and 2, not " + unit);
            require(
                    image.length <= Deck.CAPACITY,
                    "tape" + unit + " has " + image.length + " bytes, and the limit is " + Deck.CAPACITY);
            tapes.put(unit, image.clone());
            return this;
        }

        /** Stops when one more byte than this would be printed. A larger value than the limit means the limit. */
        public Builder maxOutput(long bytes) {
            require(bytes >= 0, "maxOutput cannot be negative");
            maxOutput = Math.min(bytes, LARGEST_MAX_OUTPUT);
            return this;
        }

        /** Stops instead of starting one more statement than this. */
        public Builder maxStatements(long statements) {
            require(statements >= 0, "maxStatements cannot be negative");
            maxStatements = statements;
            return this;
        }

        /** Stops once the machine's clock has advanced this far. */
        public Builder maxCycles(long cycles) {
            require(cycles >= 0, "maxCycles cannot be negative");
            maxCycles = cycles;
            return this;
        }

        /** Memory to return as it is at the stop. */
        public Builder read(int address, int length) {
            require(
                    address >= 0 && address <= 0xFFFF && length >= 0 && length <= 0x10000 - address,
                    "read must lie within addresses 0 to 65535, not " + length + " bytes from " + address);
            bytesRead += Math.max(1, length);
            require(bytesRead <= MOST_BYTES_READ, "read asks for more than " + MOST_BYTES_READ + " bytes in all");
            reads.add(new Range(address, length));
            return this;
        }

        public Job build() {
            return new Job(this);
        }

        private static void require(boolean condition, String message) {
            if (!condition) {
                throw new IllegalArgumentException(message);
            }
        }
    }
}
