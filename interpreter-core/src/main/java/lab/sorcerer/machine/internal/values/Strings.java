package lab.sorcerer.machine.internal.values;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import lab.sorcerer.machine.BasicError;
import lab.sorcerer.machine.internal.BasicException;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.numbers.Integers;
import lab.sorcerer.machine.internal.numbers.NumberReader;
import lab.sorcerer.machine.internal.numbers.NumberWriter;
import lab.sorcerer.machine.internal.text.TextCursor;

/** The string operators and functions. A result is made while its operands still hold their space. */
public final class Strings {
    private static final int LONGEST = 255;

    private final Memory memory;
    private final StringHeap heap;

    public Strings(Memory memory, StringHeap heap) {
        this.memory = memory;
        this.heap = heap;
    }

    public int join(int left, int right) {
        int leftLength = heap.length(left);
        int rightLength = heap.length(right);
        if (leftLength + rightLength > LONGEST) {
            throw new BasicException(BasicError.LONG_STRING);
        }
        int text = heap.allocate(leftLength + rightLength);
        heap.release(right);
        heap.release(left);
        memory.move(heap.text(left), text, leftLength);
        memory.move(heap.text(right), text + leftLength, rightLength);
        return heap.temporary(text, leftLength + rightLength);
    }

    /** −1 if the relation holds, else 0. */
    public int compare(int relation, int left, int right) {
        heap.release(right);
        heap.release(left);
        return compareText(relation, heap.text(left), heap.length(left), heap.text(right), heap.length(right));
    }

    /** As {@link #compare(int, int, int)} with a literal for the right side, which need not be made first. */
    public int compareWithLiteral(int relation, int text, int length, int left) {
        heap.useUp(text, length);
        heap.release(left);
        return compareText(relation, heap.text(left), heap.length(left), text, length);
    }

    private int compareText(int relation, int leftText, int leftLength, int rightText, int rightLength) {
        int shared = Math.min(leftLength, rightLength);
        int difference = shared == 0 ? 0 : memory.read(leftText) - memory.read(rightText);
        if (difference == 0 && shared > 1) { // The first character usually decides.
            difference = difference(leftText + 1, rightText + 1, shared - 1);
        }
        return Integers.compare(relation, difference == 0 ? leftLength - rightLength : difference);
    }

    private int difference(int left, int right, int length) {
        int difference = 0;
        for (int index = 0; difference == 0 && index < length; index++) {
            difference = memory.read(left + index) - memory.read(right + index);
        }
        return difference;
    }

    public int left(int string, int count) {
        return part(string, 0, count);
    }

    public int right(int string, int count) {
        return part(string, heap.length(string) - count, count);
    }

    public int mid(int string, int first, int count) {
        return part(string, first - 1, count);
    }

    private int part(int string, int from, int count) {
        int skipped = Math.max(0, from);
        int length = Math.max(0, Math.min(count, heap.length(string) - skipped));
        int text = heap.allocate(length);
        memory.move(heap.text(string) + skipped, text, length);
        heap.release(string);
        return heap.temporary(text, length);
    }

    public int chr(int code) {
        int text = heap.allocate(1);
        memory.write(text, code);
        return heap.temporary(text, 1);
    }

    public int str(double value) {
        byte[] digits = NumberWriter.write(value).getBytes(ISO_8859_1);
        int text = heap.allocate(digits.length);
        memory.writeBytes(text, digits);
        return heap.temporary(text, digits.length);
    }

    public int len(int string) {
        heap.release(string);
        return heap.length(string);
    }

    public int asc(int string) {
        if (len(string) == 0) {
            throw new BasicException(BasicError.FUNCTION_CALL, "ASC needs a character, and this string is empty");
        }
        return memory.read(heap.text(string));
    }

    public double val(int string) {
        int length = len(string);
        return NumberReader.read(new TextCursor(memory, heap.text(string), heap.text(string) + length));
    }

    /** FRE of a string. */
    public int free(int string) {
        heap.release(string);
        return heap.compact();
    }

    /** The characters of an operand, which is then used up. */
    public String take(int string) {
        return memory.readText(heap.text(string), len(string));
    }
}
