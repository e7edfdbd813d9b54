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
            return scramble(argument);
        }
        int factor = (memory.read(FACTOR_INDEX) + 1) & 7;
        int addend = Math.max(1, (memory.read(ADDEND_INDEX) + 1) & 3);
        memory.write(FACTOR_INDEX, factor);
        memory.write(ADDEND_INDEX, addend);
        double product = Numbers.multiply(memory.readNumber(LAST), memory.readNumber(FACTORS + 4 * factor));
        return scramble(Numbers.add(product, ADDENDS[addend - 1]));
    }

    /** Turns the mantissa's bytes round, with a nudge every 171 calls to keep out of short cycles. */
    private double scramble(double value) {
        int stored = Numbers.pack(value);
        int count = (memory.read(COUNT) + 1) & 0xFF;
        long nudge = count == 171 ? 1 : 0;
        memory.write(COUNT, count == 171 ? 0 : count);
        long high = ((stored ^ 0x4F) + nudge) & 0xFF;
        long middle = ((stored >> 8) - nudge) & 0xFF;
        long low = ((stored >> 16) + nudge) & 0xFF;
        double result = Longhand.finish(128, high << 24 | middle << 16 | low << 8 | stored >>> 24);
        memory.writeNumber(LAST, result);
        return result;
    }
}
