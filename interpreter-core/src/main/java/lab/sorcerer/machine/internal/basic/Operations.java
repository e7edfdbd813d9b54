package lab.sorcerer.machine.internal.basic;

import static lab.sorcerer.machine.internal.decode.Instruction.first;
import static lab.sorcerer.machine.internal.decode.Instruction.second;

import lab.sorcerer.machine.BasicError;
import lab.sorcerer.machine.MachineEvent.Ending;
import lab.sorcerer.machine.Status;
import lab.sorcerer.machine.internal.BasicException;
import lab.sorcerer.machine.internal.Computer;
import lab.sorcerer.machine.internal.Flow;
import lab.sorcerer.machine.internal.cassette.TapeName;
import lab.sorcerer.machine.internal.cassette.TapeReader;
import lab.sorcerer.machine.internal.console.Console;
import lab.sorcerer.machine.internal.decode.Instruction;
import lab.sorcerer.machine.internal.decode.Op;
import lab.sorcerer.machine.internal.decode.Routine;
import lab.sorcerer.machine.internal.firmware.Rom;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.numbers.Functions;
import lab.sorcerer.machine.internal.numbers.Integers;
import lab.sorcerer.machine.internal.numbers.Numbers;
import lab.sorcerer.machine.internal.text.ProgramText;
import lab.sorcerer.machine.internal.values.ArrayTable;
import lab.sorcerer.machine.internal.values.ControlStack;
import lab.sorcerer.machine.internal.values.Strings;
import lab.sorcerer.machine.internal.values.Variables;

/**
 * What each {@link Op} does, but for the commonest, which are in {@link Interpreter}: it takes its operands, calls on the
 * part that it concerns, and leaves its result.
 */
final class Operations {
    private static final int MOST_NULLS = 62;

    private final Computer computer;
    private final Evaluation operands;
    private final Memory memory;
    private final Flow flow;
    private final Variables variables;
    private final ArrayTable arrays;
    private final Strings strings;
    private final ControlStack stack;
    private final Console console;
    private final Items items;
    private final CommandLevel commands;

    Operations(Computer computer) {
        this.computer = computer;
        operands = computer.evaluation;
        memory = computer.memory;
        flow = computer.flow;
        variables = computer.variables;
        arrays = computer.arrays;
        strings = computer.strings;
        stack = computer.stack;
        console = computer.console;
        items = computer.items;
        commands = computer.commands;
    }

    Step perform(Routine routine, Op op, long instruction) {
        Evaluation s = operands;
        switch (op) {
            case LITERAL -> s.push(computer.heap.temporary(first(instruction), second(instruction)));
            case FIND -> s.push(variables.find(first(instruction)));
            case ELEMENT -> s.push(arrays.element(first(instruction), s.popInts(second(instruction))));
            case DIMENSION -> arrays.dimension(first(instruction), s.popInts(second(instruction)));
            case STORE_STRING -> computer.heap.assign(s.popIntUnder(), s.popInt());
            case DROP -> s.pop();

            case TO_BYTE -> s.push(Integers.unsignedByte(s.pop()));
            case TO_SIGNED -> s.push(Integers.signed(s.pop()));
            case NON_ZERO -> s.push(Integers.nonZero(s.popInt()));

            case POWER -> s.push(Functions.power(s.popUnder(), s.pop()));
            case NEGATE -> s.push(-s.pop());
            case AND -> s.push(Integers.and(s.popUnder(), s.pop()));
            case OR -> s.push(Integers.or(s.popUnder(), s.pop()));
            case NOT -> s.push(Integers.not(s.pop()));
            case COMPARE_STRINGS -> s.push(strings.compare(first(instruction), s.popIntUnder(), s.popInt()));
            case JOIN -> s.push(strings.join(s.popIntUnder(), s.popInt()));

            case SGN -> s.push(Math.signum(s.pop()));
            case ABS -> s.push(Math.abs(s.pop()));
            case SQR -> s.push(Functions.sqr(s.pop()));
            case RND -> s.push(computer.random.next(s.pop()));
            case LOG -> s.push(Functions.log(s.pop()));
            case EXP -> s.push(Functions.exp(s.pop()));
            case COS -> s.push(Functions.cos(s.pop()));
            case SIN -> s.push(Functions.sin(s.pop()));
            case TAN -> s.push(Functions.tan(s.pop()));
            case ATN -> s.push(Functions.atn(s.pop()));
            case PEEK -> s.push(memory.read(s.popInt()));
            case POS -> s.push(memory.read(Layout.COLUMN));
            case FREE_MEMORY -> s.push(stack.free() - first(instruction));
            case FREE_STRINGS -> s.push(strings.free(s.popInt()));
            case LEN -> s.push(strings.len(s.popInt()));
            case STR -> s.push(strings.str(s.pop()));
            case VAL -> s.push(strings.val(s.popInt()));
            case ASC -> s.push(strings.asc(s.popInt()));
            case CHR -> s.push(strings.chr(s.popInt()));
            case LEFT -> s.push(strings.left(s.popIntUnder(), s.popInt()));
            case RIGHT -> s.push(strings.right(s.popIntUnder(), s.popInt()));
            case MID -> s.push(mid(s.popInt(), s.popInt(), s.popInt()));

            case FAIL -> throw new BasicException(Instruction.error(instruction));
            case GOSUB -> {
                stack.gosub(place(second(instruction)));
                return jump(first(instruction));
            }
            case RETURN -> {
                return returnFromGosub(routine);
            }
            case OPEN_LOOP -> s.push(stack.openLoop(s.popInt()));
            case FOR -> pushLoop(first(instruction), s.pop(), s.pop(), s.popInt());
            case NEXT -> {
                return next(routine, s.popInt());
            }
            case DEFINE -> memory.writeInt(s.popIntUnder(), s.popInt() << 16 | first(instruction));
            case RESULT -> {
                return result();
            }
            case STORED_ONLY -> requireStoredLine();

            case POKE -> memory.write(s.popIntUnder(), s.popInt());
            case USR -> usr(first(instruction), s.pop());
            case USR_RESULT -> s.push(memory.readNumber(Layout.ACCUMULATOR));
            case SELECT_IN -> computer.portStatements.selectIn(s.popInt());
            case SELECT_PORT -> computer.portStatements.select(s.popInt());
            case IN -> computer.portStatements.in(first(instruction));
            case IN_RESULT -> s.push(computer.processor.accumulator());
            case OUT -> computer.portStatements.out(first(instruction), s.popInt());
            case WAIT -> s.dropOperands();

            case PRINT_TO -> console.printTo(first(instruction) != 0);
            case PRINT_NUMBER -> console.printNumber(s.pop());
            case PRINT_STRING -> console.print(strings.take(s.popInt()));
            case NEXT_ZONE -> console.nextZone();
            case TAB -> console.tab(s.popInt() & 0xFF);
            case SPC -> console.spaces(s.popInt() & 0xFF);
            case NEW_LINE -> console.newLine();
            case NULL -> setNulls(s.popInt());

            case UNMUTE -> console.unmute();
            case ASK -> ask("? ");
            case ASK_IF_SHORT -> {
                if (!items.hasNext()) {
                    ask("?? ");
                }
            }
            case UNLESS_ANSWERED -> {
                if (items.replyWasEmpty()) {
                    s.dropOperands();
                    return jump(first(instruction));
                }
            }
            case END_INPUT -> console.print(items.hasLeftovers() ? "?EXTRA IGNORED\r\n" : "");
            case START_READ -> items.startRead();
            case FIND_DATA -> items.findData();
            case END_READ -> items.endRead();
            case TAKE_NUMBER -> items.takeNumber(first(instruction) != 0, s.popInt());
            case TAKE_STRING -> items.takeString(first(instruction) != 0, s.popInt());
            case RESTORE -> items.restoreTo(first(instruction));

            case CONT -> {
                return jump(commands.resume());
            }
            case CLEAR -> computer.workspace.clear();
            case RESIZE -> computer.workspace.resize(s.popIntUnder(), s.popInt());
            case STRINGS_TOP -> s.push(memory.readWord(Layout.STRINGS_TOP));
            case CSAVE -> computer.tapeWriter.saveProgram(tapeName(instruction), new ProgramText(memory));
            case SAVE_ARRAY, LOAD_ARRAY -> transferArray(op, arrays.existing(first(instruction)), second(instruction));
            case END, STOP, NEW, LIST, BYE, CLOAD -> {
                leave(op, instruction);
                return Step.YIELD;
            }
            case POLL -> {}
            default -> throw new IllegalArgumentException(op + " is the interpreter's own");
        }
        return Step.NEXT_INSTRUCTION;
    }

    private Step jump(int address) {
        flow.address = address;
        return Step.NEXT_STATEMENT;
    }

    /** The statements after which the line does not go on. */
    private void leave(Op op, long instruction) {
        switch (op) {
            case END -> commands.end(first(instruction));
            case STOP -> commands.interrupt(Ending.STOP, first(instruction));
            case LIST -> commands.startListing(first(instruction));
            case BYE -> computer.processor.jump(Rom.MONITOR);
            case CLOAD ->
                computer.tapeReader.start(TapeReader.Command.CLOAD, tapeName(instruction), TapeReader.OWN_ADDRESS);
            default -> {
                computer.workspace.erase();
                commands.finish();
            }
        }
    }

    private int mid(int count, int first, int string) {
        return strings.mid(string, first, count);
    }

    private void pushLoop(int body, double step, double limit, int variable) {
        stack.pushLoop(place(body), variable, limit, step);
    }

    private int place(int address) {
        return address << 16 | memory.readWord(Layout.CURRENT_LINE);
    }

    private int goBack(int place) {
        memory.writeWord(Layout.CURRENT_LINE, place);
        return place >>> 16;
    }

    private Step next(Routine routine, int named) {
        int variable = stack.unwindTo(named);
        routine.lastLoopVariable = named == ControlStack.ANY_VARIABLE ? variable : 0;
        double value = Numbers.add(memory.readNumber(variable), stack.step());
        memory.writeNumber(variable, value);
        if (stack.closeLoopAt(value)) {
            return Step.NEXT_INSTRUCTION;
        }
        routine.lastJump = goBack(stack.body());
        return jump(routine.lastJump);
    }

    private Step returnFromGosub(Routine routine) {
        routine.lastJump = goBack(stack.returnFromGosub());
        return commands.line() == Status.NO_LINE ? returnToTypedLine() : jump(routine.lastJump);
    }

    /** The typed line that called may have been overwritten by a reply, so the rest of it is not run. */
    Step returnToTypedLine() {
        commands.finish();
        return Step.YIELD;
    }

    private Step result() {
        Evaluation.Call call = operands.leave();
        memory.writeInt(call.parameter(), call.savedValue());
        operands.point = call.returnPoint();
        return Step.RESUME;
    }

    private void requireStoredLine() {
        if (commands.line() == Status.NO_LINE) {
            throw new BasicException(BasicError.ILLEGAL_DIRECT);
        }
    }

    private void usr(int depth, double argument) {
        memory.writeNumber(Layout.ACCUMULATOR, argument);
        computer.processor.call(Layout.USR_JUMP, depth);
    }

    private void setNulls(int count) {
        if (count > MOST_NULLS) {
            throw new BasicException(BasicError.FUNCTION_CALL);
        }
        memory.write(Layout.NULLS, count + 1);
    }

    private void ask(String prompt) {
        console.print(prompt);
        flow.phase = Flow.Phase.REPLY;
    }

    private TapeName tapeName(long instruction) {
        return TapeName.parse(memory.readText(first(instruction), second(instruction)));
    }

    private void transferArray(Op op, int array, int unit) {
        int elements = arrays.elements(array) & 0xFFFF;
        if (op == Op.SAVE_ARRAY) {
            computer.tapeWriter.saveArray(unit, elements, arrays.elementBytes(array));
        } else {
            computer.tapeReader.startArray(unit, elements, arrays.elementBytes(array));
        }
    }
}
