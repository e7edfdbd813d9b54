package lab.sorcerer.machine.internal.decode;

import lab.sorcerer.machine.BasicError;
import lab.sorcerer.machine.internal.BasicException;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.text.ProgramText;
import lab.sorcerer.machine.internal.text.TextCursor;

/**
 * Has one routine decoded from memory, and watches every byte that it depends on, the links and numbers of other lines
 * too. Nothing is refused here: a fault becomes an instruction that fails when it is reached.
 */
final class RoutineLoader implements DecodeContext {
    private static final int CYCLES_PER_BYTE = 70;

    /** What the original spends on each line that a search passes. */
    private static final int CYCLES_PER_LINE = 150;

    private final Memory memory;
    private final ProgramText program;
    private final Memory.Watch watch;
    private final int start;
    private final TextCursor text;
    private final StatementDecoder decoder;
    private final RoutineBuilder out;

    /** How far the text has been looked at, where that is beyond the cursor. */
    private int farthest;

    RoutineLoader(Memory memory, Memory.Watch watch, int start) {
        this.memory = memory;
        this.watch = watch;
        this.start = start;
        program = new ProgramText(memory);
        text = new TextCursor(memory, start);
        decoder = new StatementDecoder(text, this);
        out = decoder.out;
    }

    /** Decodes what follows the separator at the start address. */
    Routine statement() {
        int separator = text.peekRaw();
        if (separator != ':' && separator != 0) {
            out.addFailure(BasicError.SYNTAX);
            return finish(Routine.SAME_LINE, false);
        }
        text.advance();
        int line = Routine.SAME_LINE;
        if (separator == 0) {
            farthest = start + 2;
            if (memory.readWord(start + 1) == 0) {
                out.add(Op.END, start);
                return finish(line, false);
            }
            line = memory.readWord(start + 3);
            text.passLineHeader();
        }
        try {
            decoder.statement();
        } catch (BasicException fault) {
            out.addFailure(fault.error());
        }
        return finish(line, true);
    }

    /** Decodes the expression of an FN at the start address. */
    Routine function() {
        try {
            decoder.function();
        } catch (BasicException fault) {
            out.addFailure(fault.error());
        }
        return finish(Routine.SAME_LINE, false);
    }

    private Routine finish(int line, boolean isStatement) {
        watch.add(start, Math.max(farthest, text.address()) + 1 - start);
        out.spendAlways(Routine.LEAST_CYCLES + CYCLES_PER_BYTE * (text.address() - start));
        return out.build(line, isStatement);
    }

    @Override
    public int lineEnd() {
        return lookedAt(text.copy().skipLine());
    }

    @Override
    public int statementEnd() {
        return lookedAt(text.copy().skipStatement());
    }

    private int lookedAt(int address) {
        farthest = Math.max(farthest, address);
        return address & 0xFFFF;
    }

    @Override
    public int programStart() {
        watch.add(Layout.PROGRAM_START, 2);
        return (program.start() - 1) & 0xFFFF;
    }

    /** A jump forward looks from the next line first, which matters to its cost, and to lines that are out of order. */
    @Override
    public int line(int number, int numberAddress, boolean isJump) {
        int first = programStart() + 1;
        int line = first;
        for (int steps = 0; isJump && steps < ProgramText.MOST_LINES && isLine(line) && line <= start + 1; steps++) {
            int next = program.after(line);
            if (start + 1 < next && program.number(line) < number) {
                int found = search(next, number);
                return found == NO_LINE ? search(first, number) : found;
            }
            line = next;
        }
        return search(first, number);
    }

    private int search(int from, int number) {
        int line = from;
        for (int steps = 0; steps < ProgramText.MOST_LINES && isLine(line) && program.number(line) < number; steps++) {
            out.spend(CYCLES_PER_LINE);
            line = program.after(line);
        }
        return isLine(line) && program.number(line) == number ? (line - 1) & 0xFFFF : NO_LINE;
    }

    private boolean isLine(int line) {
        watch.add(line, 4);
        return program.isLine(line);
    }
}
