package lab.sorcerer.machine.internal.decode;

import static lab.sorcerer.machine.internal.decode.ExpressionDecoder.TOP;
import static lab.sorcerer.machine.internal.decode.ExpressionDecoder.require;

import lab.sorcerer.machine.BasicError;
import lab.sorcerer.machine.internal.BasicException;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.text.Keyword;
import lab.sorcerer.machine.internal.text.Names;
import lab.sorcerer.machine.internal.text.TextCursor;

/**
 * Decodes one statement. Nothing is refused here: a fault becomes an instruction that fails when it is reached.
 *
 * <p>Text left over after a statement is not its fault. It is found, as SN, by whatever goes on from there.
 */
final class StatementDecoder {
    private static final int CYCLES_PER_STATEMENT = 900;
    private static final int CYCLES_PER_BYTE = 70;
    private static final int CYCLES_PER_LINE_NUMBER = 900;

    private final Memory memory;
    private final Memory.Watch watch;
    private final int start;
    private final TextCursor text;
    private final RoutineBuilder out = new RoutineBuilder();
    private final ExpressionDecoder expressions;
    private final TransferDecoder transfers;
    private final LineFinder lines;

    /** How far the text has been looked at, where that is beyond the cursor. */
    private int farthest;

    /** Whether a bare line number is a jump here. */
    private boolean afterThen;

    StatementDecoder(Memory memory, Memory.Watch watch, int start) {
        this.memory = memory;
        this.watch = watch;
        this.start = start;
        text = new TextCursor(memory, start);
        expressions = new ExpressionDecoder(text, out);
        transfers = new TransferDecoder(text, out, expressions);
        lines = new LineFinder(memory, watch, out);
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
            while (text.accept(Keyword.IF)) {
                condition();
            }
            action();
        } catch (BasicException fault) {
            out.addFailure(fault.error());
        }
        return finish(line, true);
    }

    /** Decodes the expression of an FN at the start address. */
    Routine function() {
        try {
            expressions.number(TOP + 2);
            text.expectStatementEnd();
            out.add(Op.RESULT);
        } catch (BasicException fault) {
            out.addFailure(fault.error());
        }
        return finish(Routine.SAME_LINE, false);
    }

    private Routine finish(int line, boolean isStatement) {
        watch.add(start, Math.max(farthest, text.address()) + 1 - start);
        out.spendAlways(CYCLES_PER_STATEMENT + CYCLES_PER_BYTE * (text.address() - start));
        return out.build(line, isStatement);
    }

    private void condition() {
        ValueType type = expressions.any(TOP);
        if (!text.accept(Keyword.GOTO)) {
            text.expect(Keyword.THEN);
        }
        require(ValueType.NUMBER, type);
        int end = new TextCursor(memory, text.address()).skipLine();
        farthest = Math.max(farthest, end);
        out.add(Op.UNLESS, end & 0xFFFF);
        out.startCharge();
        afterThen = true;
    }

    private void action() {
        Keyword keyword = Keyword.ofToken(text.peek());
        if (afterThen && text.atDigit()) {
            jump(Op.JUMP, text.lineNumber(), 0);
        } else if (keyword != null) {
            text.advance();
            command(keyword);
        } else if (!text.atStatementEnd() && !toPrinter()) {
            assignment(expressions.target());
        }
        out.add(Op.JUMP, here());
    }

    /** LPRINT and LLIST are stored as an L before the PRINT or LIST token. */
    private boolean toPrinter() {
        TextCursor ahead = new TextCursor(memory, text.address());
        if (ahead.next() != 'L' || (ahead.peek() != Keyword.PRINT.token() && ahead.peek() != Keyword.LIST.token())) {
            return false;
        }
        text.advance();
        out.add(Op.PRINT_TO, 1);
        command(text.next() == Keyword.LIST.token() ? Keyword.LIST : Keyword.PRINT);
        out.add(Op.PRINT_TO, 0);
        return true;
    }

    private void command(Keyword keyword) {
        switch (keyword) {
            case LET -> assignment(expressions.target());
            case FOR -> loop();
            case NEXT -> next();
            case GOTO -> jump(Op.JUMP, text.lineNumber(), 0);
            case GOSUB -> jump(Op.GOSUB, text.lineNumber(), text.skipStatement());
            case ON -> choice();
            case RETURN -> alone(Op.RETURN);
            case END -> alone(Op.END);
            case STOP -> alone(Op.STOP);
            case NEW -> alone(Op.NEW);
            case CONT -> out.add(Op.CONT);
            case BYE -> out.add(Op.BYE);
            case REM -> text.skipLine();
            case DATA -> text.skipStatement();
            case DIM -> dimension();
            case DEF -> definition();
            case RUN -> run();
            case CLEAR -> clear();
            case LIST -> list();
            case RESTORE -> restore();
            case PRINT -> transfers.print();
            case INPUT -> transfers.input(statementEnd());
            case READ -> transfers.read();
            case POKE -> transfers.poke();
            case OUT -> transfers.out();
            case WAIT -> transfers.waitForPort();
            case NULL -> transfers.nulls();
            case CSAVE -> transfers.tape(Op.CSAVE, Op.SAVE_ARRAY);
            case CLOAD -> transfers.tape(Op.CLOAD, Op.LOAD_ARRAY);
            default -> throw new BasicException(BasicError.SYNTAX);
        }
    }

    private void assignment(ValueType type) {
        text.expect(Keyword.EQUAL);
        require(type, expressions.any(TOP + 4));
        out.add(type == ValueType.STRING ? Op.STORE_STRING : Op.STORE);
    }

    private void loop() {
        int slot = Names.read(text);
        out.add(Op.TARGET, slot);
        assignment(ExpressionDecoder.typeOf(slot));
        require(ValueType.NUMBER, ExpressionDecoder.typeOf(slot));
        out.add(Op.FIND, slot);
        out.add(Op.OPEN_LOOP);
        text.expect(Keyword.TO);
        expressions.number(TOP + 6);
        if (text.accept(Keyword.STEP)) {
            expressions.number(TOP + 10);
        } else {
            out.addNumber(1);
        }
        out.add(Op.FOR, here());
    }

    private void next() {
        while (true) {
            if (text.atStatementEnd()) {
                out.addNumber(0);
            } else {
                expressions.target();
            }
            out.add(Op.NEXT);
            if (!text.accept(',')) {
                return;
            }
            out.startCharge();
        }
    }

    private void jump(Op op, int number, int returnTo) {
        out.spend(CYCLES_PER_LINE_NUMBER);
        int target = lines.findFrom(start + 1, number);
        if (target == LineFinder.NONE) {
            out.addFailure(BasicError.UNDEFINED_LINE);
        } else {
            out.add(op, target, returnTo);
        }
    }

    private void choice() {
        expressions.unsignedByte(TOP);
        Op op = text.accept(Keyword.GOSUB) ? Op.GOSUB : Op.JUMP;
        if (op == Op.JUMP) {
            text.expect(Keyword.GOTO);
        }
        int returnTo = statementEnd();
        out.startChoices();
        do {
            jump(op, text.lineNumber(), returnTo);
            out.countChoice();
        } while (text.accept(','));
    }

    private void alone(Op op) {
        text.expectStatementEnd();
        out.add(op, here());
    }

    private void dimension() {
        do {
            int slot = Names.read(text);
            if (text.accept('(')) {
                out.add(Op.DIMENSION, slot, expressions.subscripts(TOP));
            } else {
                out.add(Op.TARGET, slot);
                out.add(Op.DROP);
            }
        } while (text.accept(','));
    }

    private void definition() {
        text.expect(Keyword.FN);
        expressions.functionName();
        out.add(Op.STORED_ONLY);
        text.expect('(');
        require(ValueType.NUMBER, expressions.target());
        text.expect(')');
        text.expect(Keyword.EQUAL);
        out.add(Op.DEFINE, here());
        text.skipStatement();
    }

    private void run() {
        out.add(Op.CLEAR);
        if (text.atStatementEnd()) {
            out.add(Op.JUMP, lines.start());
        } else {
            jump(Op.JUMP, text.lineNumber(), 0);
        }
    }

    private void clear() {
        if (!text.atStatementEnd()) {
            size();
            if (text.accept(',')) {
                size();
            } else {
                out.add(Op.STRINGS_TOP);
            }
            text.expectStatementEnd();
            out.add(Op.RESIZE);
        }
        out.add(Op.CLEAR);
    }

    private void size() {
        expressions.number(TOP + 4);
        out.add(Op.TO_POSITIVE);
    }

    private void list() {
        int number = text.lineNumber();
        text.expectStatementEnd();
        out.add(Op.LIST, number);
    }

    private void restore() {
        int target = text.atStatementEnd() ? lines.start() : lines.find(text.lineNumber());
        if (target == LineFinder.NONE) {
            throw new BasicException(BasicError.UNDEFINED_LINE);
        }
        out.add(Op.RESTORE, target);
    }

    /** The address of the next character that is not a space. */
    private int here() {
        text.peek();
        return text.address() & 0xFFFF;
    }

    private int statementEnd() {
        int end = new TextCursor(memory, text.address()).skipStatement();
        farthest = Math.max(farthest, end);
        return end & 0xFFFF;
    }
}
