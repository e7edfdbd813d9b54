package lab.sorcerer.machine.internal.compile;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Map;
import lab.sorcerer.machine.internal.basic.Items;
import lab.sorcerer.machine.internal.basic.PortStatements;
import lab.sorcerer.machine.internal.console.Console;
import lab.sorcerer.machine.internal.decode.Op;
import lab.sorcerer.machine.internal.firmware.Processor;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.numbers.Functions;
import lab.sorcerer.machine.internal.numbers.Integers;
import lab.sorcerer.machine.internal.numbers.Numbers;
import lab.sorcerer.machine.internal.numbers.RandomNumbers;
import lab.sorcerer.machine.internal.values.ControlStack;
import lab.sorcerer.machine.internal.values.StringHeap;
import lab.sorcerer.machine.internal.values.Strings;

/**
 * The operations that compile to one call, mostly of the same method that the interpreter calls. Its parameters are what
 * the instruction carries, and then the operands.
 */
final class Calls {
    private enum Kind {
        PLAIN,
        /** It may change text that has been decoded, or spend time that cannot be foreseen. */
        SURPRISING,
        /** It is surprising, and its operands are strings. */
        ON_STRINGS,
        PRINTING
    }

    private record Call(Kind kind, Class<?> owner, String name) {}

    private static final Map<Op, Call> CALLS = new EnumMap<>(Op.class);

    static {
        add(Op.ADD, Kind.PLAIN, Numbers.class, "add");
        add(Op.SUBTRACT, Kind.PLAIN, Numbers.class, "subtract");
        add(Op.MULTIPLY, Kind.PLAIN, Numbers.class, "multiply");
        add(Op.DIVIDE, Kind.PLAIN, Numbers.class, "divide");
        add(Op.POWER, Kind.PLAIN, Functions.class, "power");
        add(Op.NOT, Kind.PLAIN, Integers.class, "not");
        add(Op.TO_BYTE, Kind.PLAIN, Integers.class, "unsignedByte");
        add(Op.TO_POSITIVE, Kind.PLAIN, Integers.class, "positive");
        add(Op.TO_SIGNED, Kind.PLAIN, Integers.class, "signed");
        add(Op.NON_ZERO, Kind.PLAIN, Integers.class, "nonZero");
        add(Op.SGN, Kind.PLAIN, Math.class, "signum");
        add(Op.INT, Kind.PLAIN, Math.class, "floor");
        add(Op.ABS, Kind.PLAIN, Math.class, "abs");
        add(Op.SQR, Kind.PLAIN, Functions.class, "sqr");
        add(Op.LOG, Kind.PLAIN, Functions.class, "log");
        add(Op.EXP, Kind.PLAIN, Functions.class, "exp");
        add(Op.COS, Kind.PLAIN, Functions.class, "cos");
        add(Op.SIN, Kind.PLAIN, Functions.class, "sin");
        add(Op.TAN, Kind.PLAIN, Functions.class, "tan");
        add(Op.ATN, Kind.PLAIN, Functions.class, "atn");
        add(Op.RND, Kind.PLAIN, RandomNumbers.class, "next");
        add(Op.LOAD, Kind.PLAIN, Memory.class, "readNumber");
        add(Op.PEEK, Kind.PLAIN, Activation.class, "peek");
        add(Op.POS, Kind.PLAIN, Activation.class, "position");
        add(Op.FREE_MEMORY, Kind.PLAIN, Activation.class, "freeMemory");
        add(Op.OPEN_LOOP, Kind.PLAIN, ControlStack.class, "openLoop");
        add(Op.START_READ, Kind.PLAIN, Items.class, "startRead");
        add(Op.PRINT_TO, Kind.PLAIN, Console.class, "printTo");
        add(Op.SELECT_IN, Kind.PLAIN, PortStatements.class, "selectIn");
        add(Op.SELECT_PORT, Kind.PLAIN, PortStatements.class, "select");
        add(Op.IN_RESULT, Kind.PLAIN, Processor.class, "accumulator");
        add(Op.FOR, Kind.SURPRISING, Activation.class, "pushLoop");
        add(Op.DEFINE, Kind.SURPRISING, Activation.class, "define");
        add(Op.POKE, Kind.SURPRISING, Activation.class, "poke");
        add(Op.END_READ, Kind.SURPRISING, Items.class, "endRead");
        add(Op.RESTORE, Kind.SURPRISING, Items.class, "restoreTo");
        add(Op.TAKE_STRING, Kind.SURPRISING, DataItems.class, "takeString");
        add(Op.IN, Kind.SURPRISING, PortStatements.class, "in");
        add(Op.OUT, Kind.SURPRISING, PortStatements.class, "out");
        add(Op.LITERAL, Kind.SURPRISING, StringHeap.class, "temporary");
        add(Op.STR, Kind.SURPRISING, Strings.class, "str");
        add(Op.CHR, Kind.SURPRISING, Strings.class, "chr");
        add(Op.STORE_STRING, Kind.ON_STRINGS, StringHeap.class, "assign");
        add(Op.COMPARE_STRINGS, Kind.ON_STRINGS, Strings.class, "compare");
        add(Op.JOIN, Kind.ON_STRINGS, Strings.class, "join");
        add(Op.LEN, Kind.SURPRISING, Strings.class, "len");
        add(Op.VAL, Kind.ON_STRINGS, Strings.class, "val");
        add(Op.ASC, Kind.ON_STRINGS, Strings.class, "asc");
        add(Op.LEFT, Kind.ON_STRINGS, Strings.class, "left");
        add(Op.RIGHT, Kind.ON_STRINGS, Strings.class, "right");
        add(Op.MID, Kind.ON_STRINGS, Strings.class, "mid");
        add(Op.PRINT_STRING, Kind.PRINTING, Activation.class, "printString");
        add(Op.PRINT_NUMBER, Kind.PRINTING, Console.class, "printNumber");
        add(Op.NEXT_ZONE, Kind.PRINTING, Console.class, "nextZone");
        add(Op.TAB, Kind.PRINTING, Console.class, "tab");
        add(Op.SPC, Kind.PRINTING, Console.class, "spaces");
        add(Op.NEW_LINE, Kind.PRINTING, Console.class, "newLine");
    }

    private Calls() {}

    private static void add(Op op, Kind kind, Class<?> owner, String name) {
        CALLS.put(op, new Call(kind, owner, name));
    }

    static boolean covers(Op op) {
        return CALLS.containsKey(op);
    }

    /** Whether it may change text that has been decoded, or spend time that cannot be foreseen. */
    static boolean maySurprise(Op op) {
        return covers(op) && call(op).kind() != Kind.PLAIN;
    }

    /** Whether it reads the text of the strings that it takes. */
    static boolean readsText(Op op) {
        return call(op).kind() == Kind.ON_STRINGS || op == Op.PRINT_STRING;
    }

    static boolean prints(Op op) {
        return covers(op) && call(op).kind() == Kind.PRINTING;
    }

    static Callee of(Op op) {
        return Callee.of(call(op).owner(), call(op).name());
    }

    private static Call call(Op op) {
        return requireNonNull(CALLS.get(op));
    }
}
