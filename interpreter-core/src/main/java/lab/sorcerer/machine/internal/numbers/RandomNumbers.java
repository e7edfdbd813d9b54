package lab.sorcerer.machine.internal.numbers;

import static lab.sorcerer.machine.internal.numbers.Numbers.constant;

import lab.sorcerer.machine.internal.memory.Memory;

/** RND. Its state is in memory, where programs POKE it to seed it. */
public final class RandomNumbers {
    private static final int COUNT = 0x0117;
    private static final int ADDEND_INDEX = 0x0118;
    private static final int FACTOR_INDEX = 0x0119;
    private static final int FACTORS = 0x011A;
    private static final int LAST = 0x013A;

    private static final int[] FACTOR_BYTES = {
        0x354aca99, 0x391c7698, 0x2295b398, 0x0add4798, 0x53d19999, 0x0a1a9f98, 0x65bccd98, 0xd6773e98
    };
    private static final double[] ADDENDS = {constant(0x68b14668), constant(0x99e99269), constant(0x10d17568)};

    /** A product from exponents that add up to this is over 2^24 times any addend, which then changes nothing. */
    private static final int OUTWEIGHS_ADDENDS = 0x69 + 26;

    /** A mantissa's leading 1, in whose place the sign is stored. */
    private static final int TOP_BIT = 0x80_0000;

    private final Memory memory;

    public RandomNumbers(Memory memory) {
        this.memory = memory;
    }

    public void switchOn() {
        memory.fill(COUNT, 3, 0);
        for (int index = 0; index < FACTOR_BYTES.length; index++) {
            memory.writeInt(FACTORS + 4 * index, Integer.reverseBytes(FACTOR_BYTES[index]));
        }
        memory.writeNumber(LAST, constant(0x52c74f80));
    }

    public double next(double argument) {
        if (argument == 0) {
            return memory.readNumber(LAST);
        }
        if (argument < 0) {
            memory.fill(COUNT, 3, 0xFF);
            return scramble(Numbers.pack(argument));
        }
        int factor = (memory.read(FACTOR_INDEX) + 1) & 7;
        int addend = Math.max(1, (memory.read(ADDEND_INDEX) + 1) & 3);
        memory.write(FACTOR_INDEX, factor);
        memory.write(ADDEND_INDEX, addend);
        return scramble(step(memory.readInt(LAST), memory.readInt(FACTORS + 4 * factor), addend));
    }

    /** The last number times the factor, plus the addend. Each call waits for the one before, so it stays in stored form. */
    private static int step(int last, int factor, int addend) {
        int exponent = (last >>> 24) + (factor >>> 24) - 128;
        if (exponent < OUTWEIGHS_ADDENDS || exponent > 254) {
            double product = Numbers.multiply(Numbers.unpack(last), Numbers.unpack(factor));
            return Numbers.pack(Numbers.add(product, ADDENDS[addend - 1]));
        }
        long working = ((long) ((last & 0x7F_FFFF) | TOP_BIT) * ((factor & 0x7F_FFFF) | TOP_BIT)) >> 16;
        return Longhand.stored(exponent, (int) working) | ((last ^ factor) & TOP_BIT);
    }

    /** Turns the mantissa's bytes round, with a nudge every 171 calls to keep out of short cycles. */
    private double scramble(int stored) {
        int count = (memory.read(COUNT) + 1) & 0xFF;
        int turned = Integer.reverseBytes(stored ^ 0x4F);
        if (count == 171) {
            count = 0;
            turned = (((turned & 0xFF00_FF00) + 0x0100_0100) & 0xFF00_FF00)
                    | ((turned - 0x1_0000) & 0xFF_0000)
                    | (turned & 0xFF);
        }
        memory.write(COUNT, count);
        int result = turned == 0 ? 0 : Longhand.stored(128, turned);
        memory.writeInt(LAST, result);
        return Numbers.unpack(result);
    }
}
