package lab.sorcerer.machine.internal.numbers;

import lab.sorcerer.machine.internal.text.Keyword;
import lab.sorcerer.machine.internal.text.TextCursor;

/** Reads a number from program text, a reply, a DATA item or VAL's string. */
public final class NumberReader {
    /** Any exponent past this has the same effect, whatever the digits before it. */
    private static final int LARGEST_EXPONENT = 999;

    private NumberReader() {}

    /** Reads as much as fits, which may be nothing, and leaves the cursor after it. */
    public static double read(TextCursor text) {
        // A sign counts only as the very first character, so VAL(" -5") is 0.
        int first = text.peekRaw();
        if (first == '-' || first == '+') {
            text.advance();
        }
        double value = 0;
        int power = 0;
        boolean afterPoint = false;
        while (text.atDigit() || (text.peek() == '.' && !afterPoint)) {
            if (text.accept('.')) {
                afterPoint = true;
            } else {
                value = Numbers.add(Numbers.timesTen(value), text.next() - '0');
                power -= afterPoint ? 1 : 0;
            }
        }
        if (text.accept('E')) {
            power += exponent(text);
        }
        for (; power > 0; power--) {
            value = Numbers.timesTen(value);
        }
        for (; power < 0; power++) {
            value = Numbers.divide(value, 10);
        }
        return first == '-' ? -value : value;
    }

    private static int exponent(TextCursor text) {
        boolean negative = text.accept('-') || text.accept(Keyword.MINUS);
        if (!negative && !text.accept('+')) {
            text.accept(Keyword.PLUS);
        }
        int size = 0;
        while (text.atDigit()) {
            size = Math.min(LARGEST_EXPONENT, size * 10 + text.next() - '0');
        }
        return negative ? -size : size;
    }
}
