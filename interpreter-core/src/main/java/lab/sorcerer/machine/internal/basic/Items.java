package lab.sorcerer.machine.internal.basic;

import java.util.function.IntConsumer;
import lab.sorcerer.machine.BasicError;
import lab.sorcerer.machine.internal.BasicException;
import lab.sorcerer.machine.internal.Clock;
import lab.sorcerer.machine.internal.decode.Routine;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.numbers.NumberReader;
import lab.sorcerer.machine.internal.snapshot.Saved;
import lab.sorcerer.machine.internal.text.Keyword;
import lab.sorcerer.machine.internal.text.TextCursor;
import lab.sorcerer.machine.internal.values.StringHeap;
import lab.sorcerer.proto.snapshot.v1.EvaluationState;
import org.jspecify.annotations.Nullable;

/** The items of a reply to INPUT, and of DATA statements, which are read alike. */
public final class Items {
    private static final int CYCLES_PER_PASSED_BYTE = 60;

    /**
     * A DATA item that can be read without an error.
     *
     * @param end the address of what follows it
     * @param line the last line whose start lies on the way to it, or {@link Routine#SAME_LINE}
     */
    public record Datum(boolean isString, double number, int text, int length, int end, int line) {}

    private final Memory memory;
    private final Clock clock;
    private final StringHeap heap;

    /** The comma, or whatever else, that comes before the next item. */
    private int address;

    private boolean emptyReply;

    public Items(Memory memory, Clock clock, StringHeap heap) {
        this.memory = memory;
        this.clock = clock;
        this.heap = heap;
    }

    void startReply(int separator) {
        address = separator;
        emptyReply = memory.read(separator + 1) == 0;
    }

    boolean replyWasEmpty() {
        return emptyReply;
    }

    boolean hasNext() {
        return memory.read(address) == ',';
    }

    boolean hasLeftovers() {
        return memory.read(address) != 0;
    }

    public void startRead() {
        address = memory.readWord(Layout.DATA_TEXT);
        emptyReply = false;
    }

    public void endRead() {
        memory.writeWord(Layout.DATA_TEXT, address);
    }

    public void restoreTo(int separator) {
        memory.writeWord(Layout.DATA_TEXT, separator);
    }

    /** The address of the separator before the next item. */
    public int address() {
        return address;
    }

    /** Moves on, if need be, to the next statement that starts with DATA. */
    public void findData() {
        if (hasNext()) {
            return;
        }
        TextCursor text = new TextCursor(memory, address);
        try {
            skipToData(text, line -> memory.writeWord(Layout.DATA_LINE, line));
        } finally {
            spendUpTo(text.address());
        }
        address = text.address();
    }

    private void skipToData(TextCursor text, IntConsumer onLine) {
        do {
            text.skipStatement();
            if (text.next() != ':') {
                int line = text.address();
                if (line >= Memory.SIZE || memory.readWord(line) == 0) {
                    throw new BasicException(BasicError.OUT_OF_DATA);
                }
                onLine.accept(memory.readWord(line + 2));
                text.passLineHeader();
            }
        } while (text.peek() != Keyword.DATA.token());
    }

    public void takeNumber(boolean fromData, int variable) {
        TextCursor text = itemAfter(address);
        memory.writeNumber(variable, NumberReader.read(text));
        endItem(text, fromData, "wanted a number; for words use NAME$");
    }

    public void takeString(boolean fromData, int variable) {
        TextCursor text = itemAfter(address);
        assign(variable, string(text, Routine.SAME_LINE));
        endItem(text, fromData, "found more after a closing quote, where only a comma may follow");
    }

    /** The item that READ would take next, or null if that would be an error. This changes nothing. */
    public @Nullable Datum preview(boolean isString) {
        TextCursor text = new TextCursor(memory, address);
        int[] line = {Routine.SAME_LINE};
        try {
            if (!hasNext()) {
                skipToData(text, number -> line[0] = number);
            }
            text = itemAfter(text.address());
            Datum datum = isString ? string(text, line[0]) : number(text, line[0]);
            return atItemEnd(text) ? datum : null;
        } catch (BasicException failure) {
            return null;
        }
    }

    /** Moves past the item that {@link #preview} gave, as reading it would. */
    public void pass(Datum datum) {
        if (datum.line() != Routine.SAME_LINE) {
            memory.writeWord(Layout.DATA_LINE, datum.line());
        }
        spendUpTo(datum.end());
        address = datum.end();
    }

    private static Datum number(TextCursor text, int line) {
        return new Datum(false, NumberReader.read(text), 0, 0, text.position(), line);
    }

    private static Datum string(TextCursor text, int line) {
        boolean quoted = text.accept('"');
        int start = text.address();
        int length = quoted ? text.skipTo('"', '"') : text.skipTo(',', ':');
        text.accept('"');
        return new Datum(true, 0, start & 0xFFFF, length & 0xFF, text.position(), line);
    }

    public void assign(int variable, Datum string) {
        heap.assign(variable, heap.temporary(string.text(), string.length()));
    }

    private void spendUpTo(int end) {
        clock.spend((long) CYCLES_PER_PASSED_BYTE * (end - address));
    }

    private static boolean atItemEnd(TextCursor text) {
        return text.atStatementEnd() || text.peek() == ',';
    }

    private TextCursor itemAfter(int separator) {
        TextCursor text = new TextCursor(memory, separator + 1);
        text.peek();
        return text;
    }

    /** The variable has been set by now, even if the item is bad. */
    private void endItem(TextCursor text, boolean fromData, String complaint) {
        if (!atItemEnd(text)) {
            if (fromData) {
                memory.writeWord(Layout.CURRENT_LINE, memory.readWord(Layout.DATA_LINE));
            }
            throw new BasicException(BasicError.SYNTAX, (fromData ? "READ " : "INPUT ") + complaint);
        }
        spendUpTo(text.address());
        address = text.address() & 0xFFFF;
    }

    public void save(EvaluationState.Builder state) {
        state.setItemAddress(address).setEmptyReply(emptyReply);
    }

    public void restore(EvaluationState state) {
        address = Saved.word(state.getItemAddress());
        emptyReply = state.getEmptyReply();
    }
}
