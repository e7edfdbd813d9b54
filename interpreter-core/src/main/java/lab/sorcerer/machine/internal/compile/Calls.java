package lab.sorcerer.machine.internal.compile;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import lab.sorcerer.machine.internal.Clock;
import lab.sorcerer.machine.internal.decode.Op;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.numbers.Functions;
import lab.sorcerer.machine.internal.numbers.Integers;
import lab.sorcerer.machine.internal.numbers.Numbers;
import lab.sorcerer.machine.internal.numbers.RandomNumbers;
import lab.sorcerer.machine.internal.values.ControlStack;
import lab.sorcerer.machine.internal.values.StringHeap;
import lab.sorcerer.machine.internal.values.Strings;

/**
 * The operations that compile to one call of the same method that the interpreter calls. Its parameters are what the
 * instruction carries, and then the operands.
 */
final class Calls {
    private static final Map<Op, Method> PURE = new EnumMap<>(Op.class);
    private static final Map<Op, Method> FREE = new EnumMap<>(Op.class);

    static {
        pure(Op.ADD, Numbers.class, "add");
        pure(Op.SUBTRACT, Numbers.class, "subtract");
        pure(Op.MULTIPLY, Numbers.class, "multiply");
        pure(Op.DIVIDE, Numbers.class, "divide");
        pure(Op.POWER, Functions.class, "power");
        pure(Op.AND, Integers.class, "and");
        pure(Op.OR, Integers.class, "or");
        pure(Op.NOT, Integers.class, "not");
        pure(Op.TO_BYTE, Integers.class, "unsignedByte");
        pure(Op.TO_POSITIVE, Integers.class, "positive");
        pure(Op.TO_SIGNED, Integers.class, "signed");
        pure(Op.NON_ZERO, Integers.class, "nonZero");
        pure(Op.SGN, Math.class, "signum");
        pure(Op.INT, Math.class, "floor");
        pure(Op.ABS, Math.class, "abs");
        pure(Op.SQR, Functions.class, "sqr");
        pure(Op.LOG, Functions.class, "log");
        pure(Op.EXP, Functions.class, "exp");
        pure(Op.COS, Functions.class, "cos");
        pure(Op.SIN, Functions.class, "sin");
        pure(Op.TAN, Functions.class, "tan");
        pure(Op.ATN, Functions.class, "atn");
        pure(Op.RND, RandomNumbers.class, "next");
        pure(Op.LOAD, Memory.class, "readNumber");
        pure(Op.CHARGE, Clock.class, "spend");
        pure(Op.OPEN_LOOP, ControlStack.class, "openLoop");
        pure(Op.FOR, Activation.class, "pushLoop");

        free(Op.PEEK, Memory.class, "read");
        free(Op.POKE, Activation.class, "poke");
        free(Op.LITERAL, StringHeap.class, "temporary");
        free(Op.STORE_STRING, StringHeap.class, "assign");
        free(Op.COMPARE_STRINGS, Strings.class, "compare");
        free(Op.JOIN, Strings.class, "join");
        free(Op.LEN, Strings.class, "len");
        free(Op.STR, Strings.class, "str");
        free(Op.VAL, Strings.class, "val");
        free(Op.ASC, Strings.class, "asc");
        free(Op.CHR, Strings.class, "chr");
        free(Op.LEFT, Strings.class, "left");
        free(Op.RIGHT, Strings.class, "right");
        free(Op.MID, Strings.class, "mid");
    }

    private Calls() {}

    private static void pure(Op op, Class<?> owner, String name) {
        PURE.put(op, method(owner, name));
    }

    private static void free(Op op, Class<?> owner, String name) {
        FREE.put(op, method(owner, name));
    }

    /** The method of that name; where there are several, the one that takes a double. */
    static Method method(Class<?> owner, String name) {
        return Arrays.stream(owner.getDeclaredMethods())
                .filter(method -> method.getName().equals(name))
                .max(Comparator.comparing(
                        method -> List.of(method.getParameterTypes()).contains(double.class)))
                .orElseThrow();
    }

    static boolean covers(Op op) {
        return PURE.containsKey(op) || FREE.containsKey(op);
    }

    /** Whether it reads or writes at addresses that the program chooses. */
    static boolean touchesMemoryFreely(Op op) {
        return FREE.containsKey(op);
    }

    static Method of(Op op) {
        return Objects.requireNonNull(PURE.getOrDefault(op, FREE.get(op)));
    }
}
