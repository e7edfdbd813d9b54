package lab.sorcerer.machine.internal.numbers;

/** Writes a number as STR$ does: a sign or a space, and up to six digits. */
public final class NumberWriter {
    private static final double LARGEST_SIX_DIGITS = Numbers.constant(0xf7237494);
    private static final double LARGEST_FIVE_DIGITS = Numbers.constant(0xf84f4391);

    private NumberWriter() {}

    public static String write(double value) {
        if (value == 0) {
            return " 0";
        }
        double scaled = Math.abs(value);
        int power = 5;
        for (; scaled > LARGEST_SIX_DIGITS; power++) {
            scaled = Numbers.divide(scaled, 10);
        }
        for (; scaled <= LARGEST_FIVE_DIGITS; power--) {
            scaled = Numbers.timesTen(scaled);
        }
        boolean plain = power >= -2 && power <= 5;
        StringBuilder text = new StringBuilder().append(value < 0 ? '-' : ' ');
        text.append(power == -2 ? "0" : "").append((int) Numbers.add(scaled, 0.5));
        text.insert(plain ? Math.max(1, power + 2) : 2, '.');
        dropTrailing(text, '0');
        dropTrailing(text, '.');
        if (!plain) {
            int size = Math.abs(power);
            text.append(power < 0 ? "E-" : "E+").append(size / 10).append(size % 10);
        }
        return text.toString();
    }

    private static void dropTrailing(StringBuilder text, char unwanted) {
        while (text.charAt(text.length() - 1) == unwanted) {
            text.setLength(text.length() - 1);
        }
    }
}
