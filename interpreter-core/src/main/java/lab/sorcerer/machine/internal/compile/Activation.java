package lab.sorcerer.machine.internal.compile;

import lab.sorcerer.machine.Program;
import lab.sorcerer.machine.internal.Clock;
import lab.sorcerer.machine.internal.Computer;
import lab.sorcerer.machine.internal.basic.Evaluation;
import lab.sorcerer.machine.internal.basic.Items;
import lab.sorcerer.machine.internal.basic.PortStatements;
import lab.sorcerer.machine.internal.console.Console;
import lab.sorcerer.machine.internal.decode.Routine;
import lab.sorcerer.machine.internal.firmware.Processor;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.numbers.RandomNumbers;
import lab.sorcerer.machine.internal.values.ControlStack;
import lab.sorcerer.machine.internal.values.StringHeap;
import lab.sorcerer.machine.internal.values.Strings;
import lab.sorcerer.machine.internal.values.Variables;

/**
 * One machine, as compiled code sees it. While that code runs, the numeric variables and the line number are here, and
 * are written to memory only if something could look at them. What has no use in the source is used by that code.
 */
final class Activation {
    /** Compaction of corrupt descriptors can reach one string's length below string space. */
    private static final int CLEARANCE = 256;

    /**
     * Code returns after this many cycles at first, so that the JVM counts calls, and compiles the whole method rather
     * than each of its loops.
     */
    private static final int FIRST_CYCLES_PER_CALL = 500_000;

    private static final int MORE_CYCLES_PER_CALL = 16;
    private static final int MOST_CYCLES_PER_CALL = 20_000_000;

    final Memory memory;
    final Clock clock;
    final ControlStack stack;
    final StringHeap heap;
    final Strings strings;
    final RandomNumbers random;
    final Console console;
    final Items items;
    final Evaluation evaluation;
    final PortStatements portStatements;
    final Processor processor;
    final Loop loop;
    final DataItems data;
    final UnpackedVariables variables;
    final double[] values;
    final int[] wholes;

    /** How often compiled code has been entered from the interpreter. */
    long entries;

    /** Until the clock reaches this, a jump backwards need not return. */
    long loopLimit;

    /** Until the clock reaches this, the slice has room for a pass through the region. */
    long limit;

    int line;
    int arraysStart;

    private final Computer computer;
    private int variablesStart;
    private int arraysEnd;
    private int room;
    private boolean stopped;

    Activation(Computer computer) {
        this.computer = computer;
        memory = computer.memory;
        clock = computer.clock;
        stack = computer.stack;
        heap = computer.heap;
        strings = computer.strings;
        random = computer.random;
        console = computer.console;
        items = computer.items;
        evaluation = computer.evaluation;
        portStatements = computer.portStatements;
        processor = computer.processor;
        loop = new Loop(stack);
        data = new DataItems(memory, items);
        variables = new UnpackedVariables(memory, computer.variables);
        values = variables.values;
        wholes = variables.wholes;
        computer.code.onForget(() -> {
            variables.forgetTypes();
            stop();
        });
    }

    /** Whether the slice has room for the code to start; its last few statements are the interpreter's. */
    boolean fitsSlice(Binding binding) {
        return clock.statementLimit - clock.statements > binding.size
                && clock.limit - clock.now > binding.region.cycles();
    }

    /** Takes over from the interpreter, if it can. */
    boolean start() {
        entries++;
        variablesStart = memory.readWord(Layout.VARIABLES_START);
        arraysStart = memory.readWord(Layout.ARRAYS_START);
        arraysEnd = memory.readWord(Layout.ARRAYS_END);
        line = memory.readWord(Layout.CURRENT_LINE);
        stopped = false;
        loop.forget();
        return isOrderly();
    }

    /** With the parts of memory in their usual order, and none read as text, only POKE can write into another. */
    private boolean isOrderly() {
        return variablesStart >= Program.ADDRESS
                && arraysStart >= variablesStart
                && (arraysStart - variablesStart) % Variables.SIZE == 0
                && arraysEnd >= arraysStart
                && memory.readWord(Layout.STACK_TOP) >= arraysEnd + CLEARANCE
                && memory.readWord(Layout.STACK_TOP) < memory.ramSize()
                && memory.readWord(Layout.NEXT_TEMPORARY) == Layout.TEMPORARIES
                && memory.isPlain(Layout.WARM_START_JUMP, Layout.PROGRAM_START - Layout.WARM_START_JUMP);
    }

    /** Whether what a region takes for granted still holds. */
    boolean suits(Binding binding) {
        Assumptions assumptions = binding.region.assumptions();
        long layout = (long) computer.variables.generation() << 32 | computer.arrays.generation();
        if (layout != binding.layout && !assumptions.layoutHoldsIn(computer)) {
            return false;
        }
        binding.layout = layout;
        boolean suits = assumptions.functions.isEmpty() || assumptions.functionsHoldIn(computer);
        for (int index = 0; index < binding.numbers.length; index++) {
            suits &= variables.hasType(binding.numbers[index], binding.isWhole[index]);
        }
        return suits;
    }

    /** Makes ready for a region that it suits, once for each entry. */
    boolean prepare(Binding binding) {
        if (binding.region.prints() && !screenIsApart()) {
            return false;
        }
        for (int slot : binding.numbers) {
            if (!variables.load(slot)) {
                return false;
            }
        }
        binding.checkedAt = entries;
        return true;
    }

    private boolean screenIsApart() {
        int strings = Math.max(memory.readWord(Layout.STRINGS_TOP), memory.readWord(Layout.STRINGS_FREE));
        return computer.screen.staysAbove(
                Math.max(strings, Math.max(memory.readWord(Layout.STACK_TOP), stack.pointer())));
    }

    /** Sets the limits for one call of a region's code, and says whether they let it start. */
    boolean admit(Binding binding) {
        // The budget of statements is turned into time, so that the code has only the clock to look at.
        long statements = Math.min(Integer.MAX_VALUE, clock.statementLimit - clock.statements - binding.size);
        limit = Math.min(clock.limit - binding.region.cycles(), clock.now + statements * Routine.LEAST_CYCLES);
        long cycles = Math.min(MOST_CYCLES_PER_CALL, FIRST_CYCLES_PER_CALL + MORE_CYCLES_PER_CALL * binding.calls++);
        loopLimit = Math.min(limit, clock.now + cycles);
        room = binding.region.room();
        return clock.now < limit && stack.hasRoom(room);
    }

    /** Hands back to the interpreter. */
    void finish() {
        variables.unload();
        memory.writeWord(Layout.CURRENT_LINE, line);
    }

    /** Makes the code hand back before its next statement. */
    void stop() {
        stopped = true;
        limit = 0;
        loopLimit = 0;
    }

    boolean isStopped() {
        return stopped;
    }

    /** Follows an operation that may pause, and stops the code if it must. */
    void pause() {
        if (processor.isActive() || !computer.output.flush() || clock.limit == 0) {
            stop();
        }
    }

    void gosub(int returnTo) {
        stack.gosub(returnTo << 16 | line);
        loop.forget();
        checkRoom();
    }

    /** RETURN. One that goes back to a typed line is the interpreter's to finish. */
    int returnFromGosub() {
        int place = stack.returnFromGosub();
        loop.forget();
        line = place & 0xFFFF;
        return line == Layout.TYPED_LINE ? HotCode.RETURNED_TO_TYPED_LINE : place >>> 16;
    }

    void pushLoop(int body, int variable, double last, double step) {
        loop.push(body << 16 | line, variable, last, step);
        checkRoom();
    }

    /** Stands for the check at each expression. It is made for each call, and again after the stack has grown. */
    private void checkRoom() {
        if (!stack.hasRoom(room)) {
            stop();
        }
    }

    /** Goes round the innermost loop again, and gives the address of its body. */
    int repeat() {
        line = loop.body & 0xFFFF;
        return loop.body >>> 16;
    }

    void define(int expression, int function, int parameter) {
        if (memory.readInt(function) != (parameter << 16 | expression)) {
            memory.writeInt(function, parameter << 16 | expression);
            stop();
        }
    }

    double freeMemory(int stackBytes) {
        return stack.free() - stackBytes;
    }

    int position() {
        return memory.read(Layout.COLUMN);
    }

    void printString(int string) {
        console.print(strings.take(string));
    }

    int peek(int address) {
        expose(address & 0xFFFF, 1);
        return memory.read(address);
    }

    /** Comes before a stored string is used, since a descriptor that was POKEd may point anywhere. */
    void exposeText(int descriptor) {
        expose(heap.text(descriptor), heap.length(descriptor));
    }

    /** Brings memory up to date, if these bytes may be among those that lag behind. */
    private void expose(int address, int length) {
        int end = address + length;
        if ((address < arraysStart && end > variablesStart)
                || (address < Layout.CURRENT_LINE + 2 && end > Layout.CURRENT_LINE)) {
            variables.writeBack();
            memory.writeWord(Layout.CURRENT_LINE, line);
        }
    }

    void poke(int address, int value) {
        int at = address & 0xFFFF;
        if (at >= Layout.SCREEN || !isAssumed(at)) {
            memory.write(at, value);
        } else {
            finish();
            memory.write(at, value);
            line = memory.readWord(Layout.CURRENT_LINE);
            stop();
        }
    }

    /** Whether compiled code may have taken this byte for granted. The program's text is watched instead. */
    private boolean isAssumed(int address) {
        return (address >= Layout.WARM_START_JUMP && address < Program.ADDRESS)
                || (address >= variablesStart && address < arraysEnd)
                || (address >= stack.pointer() && address < stack.pointer() + ControlStack.FOR_SIZE)
                || computer.screen.dependsOn(address);
    }
}
