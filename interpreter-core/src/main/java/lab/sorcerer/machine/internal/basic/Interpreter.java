package lab.sorcerer.machine.internal.basic;

import static lab.sorcerer.machine.internal.decode.Instruction.first;
import static lab.sorcerer.machine.internal.decode.Instruction.second;

import lab.sorcerer.machine.BasicError;
import lab.sorcerer.machine.Key;
import lab.sorcerer.machine.MachineEvent.Ending;
import lab.sorcerer.machine.StopReason;
import lab.sorcerer.machine.internal.BasicException;
import lab.sorcerer.machine.internal.Clock;
import lab.sorcerer.machine.internal.Computer;
import lab.sorcerer.machine.internal.Flow;
import lab.sorcerer.machine.internal.compile.CompiledRegions;
import lab.sorcerer.machine.internal.compile.HotCode;
import lab.sorcerer.machine.internal.decode.CodeCache;
import lab.sorcerer.machine.internal.decode.Instruction;
import lab.sorcerer.machine.internal.decode.Op;
import lab.sorcerer.machine.internal.decode.Routine;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.numbers.Integers;
import lab.sorcerer.machine.internal.numbers.Numbers;
import lab.sorcerer.machine.internal.values.ArrayTable;
import lab.sorcerer.machine.internal.values.ControlStack;
import lab.sorcerer.machine.internal.values.Variables;
import org.jspecify.annotations.Nullable;

/** Runs decoded statements, one instruction at a time. It can leave off wherever an {@link Op} pauses. */
public final class Interpreter {

    private final Computer computer;
    private final Memory memory;
    private final Clock clock;
    private final Flow flow;
    private final CodeCache code;
    private final Evaluation operands;
    private final Variables variables;
    private final ArrayTable arrays;
    private final ControlStack stack;
    private final CommandLevel commands;
    private final Operations operations;

    private @Nullable HotCode hotCode;

    public Interpreter(Computer computer) {
        this.computer = computer;
        memory = computer.memory;
        clock = computer.clock;
        flow = computer.flow;
        code = computer.code;
        operands = computer.evaluation;
        variables = computer.variables;
        arrays = computer.arrays;
        stack = computer.stack;
        commands = computer.commands;
        operations = new Operations(computer);
    }

    public void accelerateWith(CompiledRegions regions) {
        if (hotCode == null) {
            hotCode = new HotCode(computer, regions);
        }
    }

    /** Runs until the slice must end, which it says, or until another part of the machine has work to do. */
    public @Nullable StopReason run() {
        boolean keyed = computer.keyboard.breakIsPending() || computer.keyboard.isDown(Key.RUN_STOP);
        Step next = operands.isUnderWay() ? Step.RESUME : Step.NEXT_STATEMENT;
        while (next == Step.NEXT_STATEMENT || next == Step.RESUME) {
            if (next == Step.RESUME) {
                if (clock.sliceIsOver()) {
                    return StopReason.CYCLES_SPENT;
                }
                next = resume();
                continue;
            }
            Routine statement = code.statementAt(flow.address);
            if (statement.isStatement) {
                if (clock.sliceIsOver()) {
                    return StopReason.CYCLES_SPENT;
                }
                if (keyed) {
                    return obeyKeys();
                }
                if (clock.statements >= clock.statementLimit) {
                    return StopReason.STATEMENTS_SPENT;
                }
            }
            next = hotCode != null && flow.running && statement.isStatement
                    ? startHot(hotCode, statement)
                    : start(statement);
        }
        return next == Step.BLOCKED ? StopReason.WAITING_FOR_PORT : null;
    }

    private @Nullable StopReason obeyKeys() {
        if (!computer.keyboard.takeBreak()) {
            return StopReason.HELD;
        }
        commands.interrupt(Ending.BREAK, flow.address);
        return null;
    }

    /** Lets compiled code run for as long as it can, and sees that at least one statement is done. */
    private Step startHot(HotCode hot, Routine statement) {
        long before = clock.statements;
        int generation = code.generation();
        int place = hot.run(statement, flow.address);
        if (clock.statements == before) {
            return start(statement);
        }
        if (place == HotCode.RETURNED_TO_TYPED_LINE) {
            return operations.returnToTypedLine();
        }
        flow.address = place & 0xFFFF;
        int index = HotCode.index(place);
        if (index < 0) {
            return Step.NEXT_STATEMENT;
        }
        Routine left = hot.leftPartway(flow.address);
        return index > 0 && pauses(left, index, generation) ? Step.YIELD : execute(left, index, generation);
    }

    private Step start(Routine statement) {
        clock.statements += statement.isStatement ? 1 : 0;
        if (!flow.running && !Layout.isTyped(flow.address)) {
            commands.started(false);
        }
        clock.spend(statement.cycles);
        if (statement.line != Routine.SAME_LINE) {
            memory.writeWord(Layout.CURRENT_LINE, statement.line);
        }
        return execute(statement, 0, code.generation());
    }

    private Step resume() {
        Evaluation.Call call = operands.innermost();
        Routine routine = call == null ? code.statementAt(flow.address) : code.functionAt(call.expression());
        int index = routine.resume(operands.point, operands.ownOperands());
        if (operands.point == 0) {
            clock.spend(routine.cycles);
        }
        operands.point = Evaluation.BETWEEN_STATEMENTS;
        return execute(routine, index, code.generation());
    }

    /** Runs a routine that was decoded in this {@linkplain CodeCache#generation generation}. */
    private Step execute(Routine routine, int from, int generation) {
        long[] instructions = routine.code;
        double[] s = operands.reserve(instructions.length + 1);
        int top = operands.size() - 1;
        for (int index = from; ; ) {
            long instruction = instructions[index++];
            // Most statements start with a check for room, or with a variable to set. Each skips a turn of the switch.
            if (Instruction.is(Op.TARGET, instruction)) {
                s[++top] = variables.target(first(instruction));
                instruction = instructions[index++];
            }
            if (Instruction.is(Op.ROOM, instruction)) {
                stack.requireRoom(first(instruction));
                instruction = instructions[index++];
            }
            while (Instruction.is(Op.VARIABLE, instruction)) {
                s[++top] = variables.value(first(instruction));
                instruction = instructions[index++];
            }
            if (Instruction.is(Op.NUMBER, instruction)) {
                s[++top] = Instruction.number(instruction);
                instruction = instructions[index++];
            }
            Op op = Instruction.op(instruction);
            switch (op) {
                case TARGET, ROOM, VARIABLE, NUMBER -> index--;
                case LOAD -> s[top] = memory.readNumber((int) s[top]);
                case STORE -> {
                    memory.writeNumber((int) s[top - 1], s[top]);
                    top -= 2;
                    if (Instruction.is(Op.JUMP, instructions[index])) {
                        return jump(instructions[index], top);
                    }
                }
                case TO_POSITIVE -> s[top] = Integers.positive(s[top]);
                case ADD -> s[--top] = Numbers.add(s[top], s[top + 1]);
                case SUBTRACT -> s[--top] = Numbers.subtract(s[top], s[top + 1]);
                case MULTIPLY -> s[--top] = Numbers.multiply(s[top], s[top + 1]);
                case DIVIDE -> s[--top] = Numbers.divide(s[top], s[top + 1]);
                case COMPARE -> s[--top] = Integers.compare(first(instruction), s[top], s[top + 1]);
                case INT -> s[top] = Math.floor(s[top]);
                case CHARGE -> clock.spend(first(instruction));
                case ON -> {
                    int choice = (int) s[top--];
                    index += choice >= 1 && choice <= first(instruction) ? choice - 1 : first(instruction);
                }
                case JUMP, UNLESS -> {
                    if (op == Op.JUMP || s[top--] == 0) {
                        return jump(instruction, top);
                    }
                }
                default -> {
                    if (op == Op.ELEMENT && second(instruction) <= 2) {
                        top -= second(instruction) - 1;
                        s[top] = second(instruction) == 1
                                ? arrays.element(first(instruction), (int) s[top])
                                : arrays.element(first(instruction), (int) s[top], (int) s[top + 1]);
                        continue;
                    }
                    operands.setSize(top + 1);
                    Step next = perform(routine, index, generation);
                    if (next != Step.NEXT_INSTRUCTION) {
                        return next;
                    }
                    top = operands.size() - 1;
                }
            }
        }
    }

    private Step jump(long instruction, int top) {
        operands.setSize(top + 1);
        flow.address = first(instruction);
        return Step.NEXT_STATEMENT;
    }

    /** Does the instruction before this index. */
    private Step perform(Routine routine, int index, int generation) {
        long instruction = routine.code[index - 1];
        Op op = Instruction.op(instruction);
        if (op == Op.CALL) {
            return call(routine.pointBefore(index), first(instruction));
        }
        if (op == Op.WAIT && !portIsReady()) {
            operands.point = routine.pointBefore(index - 2);
            return computer.portStatements.awaitChange(operands.peekInt(1)) ? Step.YIELD : Step.BLOCKED;
        }
        Step next = operations.perform(routine, op, instruction);
        return next == Step.NEXT_INSTRUCTION && pauses(routine, index, generation) ? Step.YIELD : next;
    }

    /** Leaves off before this index, and says so, if the instruction before it can pause and has cause to. */
    private boolean pauses(Routine routine, int index, int generation) {
        if (Instruction.op(routine.code[index - 1]).pauses() && (mustPause() || generation != code.generation())) {
            operands.point = routine.pointBefore(index);
            return true;
        }
        return false;
    }

    private boolean mustPause() {
        return computer.processor.isActive()
                || !computer.output.flush()
                || flow.phase != Flow.Phase.RUN
                || clock.sliceIsOver();
    }

    private Step call(int returnPoint, int depth) {
        double argument = operands.pop();
        int function = operands.popInt();
        int expression = memory.readWord(function);
        int parameter = memory.readWord(function + 2);
        if (expression == 0) {
            throw new BasicException(BasicError.UNDEFINED_FUNCTION);
        }
        stack.requireRoom(depth + Op.CALL_BYTES);
        operands.enter(new Evaluation.Call(
                expression, parameter, memory.readInt(parameter), returnPoint, operands.size(), depth + Op.CALL_BYTES));
        memory.writeNumber(parameter, argument);
        operands.point = 0;
        return computer.keyboard.breakIsPending() ? Step.YIELD : Step.RESUME;
    }

    private boolean portIsReady() {
        int mask = operands.peekInt(1);
        flow.watchingPort = ((computer.processor.accumulator() ^ operands.peekInt(0)) & mask) == 0;
        return !flow.watchingPort;
    }
}
