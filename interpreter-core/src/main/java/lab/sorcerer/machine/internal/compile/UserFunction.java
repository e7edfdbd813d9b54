package lab.sorcerer.machine.internal.compile;

import lab.sorcerer.machine.internal.Computer;
import lab.sorcerer.machine.internal.decode.Routine;
import lab.sorcerer.machine.internal.text.Names;
import org.jspecify.annotations.Nullable;

/**
 * An FN, as DEF last set it.
 *
 * @param definition the four bytes that DEF stored
 * @param parameter the slot of a numeric variable
 */
record UserFunction(int definition, int parameter, Routine body) {
    /** Null if it is not defined, or its parameter is no simple variable. */
    static @Nullable UserFunction of(Computer computer, int slot) {
        int definition = definition(computer, slot);
        int expression = definition & 0xFFFF;
        int parameter = computer.variables.numericSlotAt(definition >>> 16);
        return expression == 0 || parameter == Names.NO_SLOT
                ? null
                : new UserFunction(definition, parameter, computer.code.functionAt(expression));
    }

    static int definition(Computer computer, int slot) {
        return computer.memory.readInt(computer.variables.find(slot));
    }
}
