package lab.sorcerer.machine.internal.compile;

import static lab.sorcerer.machine.internal.decode.Instruction.first;
import static lab.sorcerer.machine.internal.decode.Instruction.second;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import lab.sorcerer.machine.internal.compile.Operand.Place;
import lab.sorcerer.machine.internal.compile.Operand.Variable;
import lab.sorcerer.machine.internal.decode.Instruction;
import lab.sorcerer.machine.internal.decode.Op;
import lab.sorcerer.machine.internal.decode.Routine;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/** Writes one statement of a region: its bookkeeping, its ways out, and where it hands over to the interpreter. */
final class StatementTranslator implements Opcodes {
    /** The operations that are written out, here or by {@link ExpressionTranslator}, and need nothing assumed. */
    static final Set<Op> WRITTEN_OUT = EnumSet.of(
            Op.NUMBER,
            Op.VARIABLE,
            Op.FIND,
            Op.STORE,
            Op.DROP,
            Op.NEGATE,
            Op.COMPARE,
            Op.AND,
            Op.OR,
            Op.ROOM,
            Op.CHARGE,
            Op.FAIL,
            Op.JUMP,
            Op.UNLESS,
            Op.ON,
            Op.GOSUB,
            Op.RETURN,
            Op.RESULT,
            Op.STORED_ONLY,
            Op.FIND_DATA,
            Op.TAKE_NUMBER);

    private final RegionTranslator region;
    private final Bytecode code;
    private final Assumptions assumptions;
    private final Region.Statement statement;
    private final long[] instructions;
    private final Operands operands;
    private final ExpressionTranslator expressions;

    /** The labels of the ways out of an ON that have yet to be written. */
    private final Deque<Label> choices = new ArrayDeque<>();

    /** Whether, since the last look at the budget, text may have changed or time been spent that was not foreseen. */
    private boolean surprised;

    StatementTranslator(RegionTranslator region, Bytecode code, Assumptions assumptions, Region.Statement statement) {
        this.region = region;
        this.code = code;
        this.assumptions = assumptions;
        this.statement = statement;
        instructions = statement.routine().code;
        operands = new Operands(code);
        expressions = new ExpressionTranslator(code, operands, assumptions);
    }

    void write() {
        Routine routine = statement.routine();
        code.count("statements", 1);
        code.count("now", routine.cycles);
        if (routine.line != Routine.SAME_LINE) {
            code.part(Activation.class);
            code.constant(routine.line);
            code.field(PUTFIELD, Activation.class, "line", int.class);
        }
        for (int index = 0; index < statement.length(); index++) {
            if (!choices.isEmpty()) {
                code.visitLabel(choices.remove());
            }
            if (comparesWithLiteral(index)) {
                expressions.compareWithLiteral(instructions[index], instructions[++index]);
                surprised = true;
            } else {
                instruction(index);
            }
        }
        if (statement.length() < instructions.length) {
            handOver(statement.length());
        }
    }

    private boolean comparesWithLiteral(int index) {
        return Instruction.op(instructions[index]) == Op.LITERAL
                && Instruction.op(instructions[index + 1]) == Op.COMPARE_STRINGS;
    }

    private void instruction(int index) {
        long instruction = instructions[index];
        Op op = Instruction.op(instruction);
        switch (op) {
            case CHARGE -> code.count("now", first(instruction));
            case FAIL -> handOver(index);
            case STORED_ONLY -> {
                code.read(Activation.class, "line", int.class);
                code.constant(Layout.TYPED_LINE);
                handOverUnless(IF_ICMPNE, index);
            }
            case STORE -> store(index);
            case JUMP -> jump(first(instruction));
            case UNLESS -> unless(first(instruction));
            case ON -> choose(first(instruction));
            case GOSUB -> {
                code.call(Activation.class, "gosub", second(instruction));
                surprised = true;
                jump(first(instruction));
            }
            case RETURN -> {
                code.call(Activation.class, "returnFromGosub");
                jumpToComputed();
            }
            case NEXT -> next(index);
            case FIND_DATA -> {
                code.call(DataItems.class, "find", Instruction.op(instructions[index + 1]) == Op.TAKE_STRING ? 1 : 0);
                handOverUnless(IFNE, index);
            }
            case TAKE_NUMBER -> {
                code.call(DataItems.class, "takeNumber");
                operands.push(operands.keep());
                store(index);
                surprised = true;
            }
            case CALL -> {
                checkBudget(index);
                surprised = expressions.write(instruction);
                checkBudget(index + 1);
            }
            default -> {
                surprised |= expressions.write(instruction);
                if (op.pauses()) {
                    code.call(Activation.class, "pause");
                    checkBudget(index + 1);
                }
            }
        }
    }

    /** Leaves the rest of the statement, from this instruction on, to the interpreter. */
    private void handOver(int index) {
        handOver(index, List.of());
    }

    /** The same, for an instruction whose operands have been taken. */
    private void handOver(int index, List<Operand> taken) {
        operands.handOver(taken);
        code.constant(HotCode.partway(statement.address(), index));
        code.visitInsn(IRETURN);
    }

    private void handOverUnless(int jump, int index) {
        Label goOn = new Label();
        code.visitJumpInsn(jump, goOn);
        handOver(index);
        code.visitLabel(goOn);
    }

    /** Where the interpreter could pause, it takes over if a surprise has left too little of the slice. */
    private void checkBudget(int index) {
        if (surprised) {
            Label goOn = new Label();
            code.compareClock("limit", IFLT, goOn);
            handOver(index);
            code.visitLabel(goOn);
            surprised = false;
        }
    }

    private void store(int index) {
        Operand value = operands.pop();
        Operand place = operands.pop();
        if (!(place instanceof Place simple)) {
            operands.call(Callee.of(Memory.class, "writeNumber"), List.of(place, value));
            surprised = true;
            return;
        }
        Variable variable = assumptions.variable(simple.slot());
        if (value.bound() > variable.bound()) {
            operands.call(
                    Callee.of(UnpackedVariables.class, value.isWhole() ? "isInRange" : "isWhole"), List.of(value));
            outgrowUnless(variable, List.of(place, value), index);
        }
        operands.set(variable, value);
    }

    /** Takes a truth value. If it is false, an int cannot hold the variable, and the interpreter does the instruction. */
    private void outgrowUnless(Variable variable, List<Operand> taken, int index) {
        Label goOn = new Label();
        code.visitJumpInsn(IFNE, goOn);
        code.call(UnpackedVariables.class, "makeDouble", variable.slot());
        handOver(index, taken);
        code.visitLabel(goOn);
    }

    private void jump(int address) {
        if (surprised && address > statement.address()) {
            code.compareClock("limit", IFGE, region.exit(address));
        }
        code.visitJumpInsn(GOTO, region.target(statement.address(), address));
    }

    private void unless(int address) {
        if (surprised) {
            Label then = new Label();
            operands.jumpIf(true, operands.pop(), then);
            jump(address);
            code.visitLabel(then);
        } else {
            operands.jumpIf(false, operands.pop(), region.target(statement.address(), address));
        }
    }

    private void choose(int count) {
        Label[] ways = new Label[count];
        for (int way = 0; way < count; way++) {
            ways[way] = new Label();
            choices.add(ways[way]);
        }
        Label none = new Label();
        choices.add(none);
        operands.load(operands.pop(), int.class);
        code.visitTableSwitchInsn(1, count, none, ways);
    }

    private void next(int index) {
        Operand named = operands.pop();
        int slot = named instanceof Place variable ? variable.slot() : statement.loopSlot();
        if (named instanceof Place) {
            code.call(Loop.class, "unwindTo", assumptions.address(slot));
        } else {
            code.call(Loop.class, "isOn", assumptions.address(slot));
            operands.push(named);
            handOverUnless(IFNE, index);
            operands.pop();
        }
        Variable counter = assumptions.variable(slot);
        Label finished = new Label();
        Operand value = counter.isWhole() ? stepWhole(counter, finished) : step(counter, finished);
        operands.set(counter, value);
        code.call(Activation.class, "repeat");
        jumpToComputed();
        code.visitLabel(finished);
        if (counter.isWhole()) {
            operands.call(Callee.of(Loop.class, "closeAtWhole"), List.of(value));
            outgrowUnless(counter, List.of(named), index);
        }
        operands.set(counter, value);
    }

    private Operand step(Variable counter, Label finished) {
        operands.load(counter, double.class);
        code.read(Loop.class, "step", double.class);
        code.invoke(Calls.of(Op.ADD));
        Operand value = operands.keep();
        operands.call(Callee.of(Loop.class, "closeAt"), List.of(value));
        code.visitJumpInsn(IFNE, finished);
        return value;
    }

    private Operand stepWhole(Variable counter, Label finished) {
        operands.load(counter, int.class);
        code.read(Loop.class, "wholeStep", int.class);
        code.visitInsn(IADD);
        Operand value = operands.keep(2 * counter.bound());
        operands.call(Callee.of(Loop.class, "goesRoundWith"), List.of(value));
        code.visitJumpInsn(IFEQ, finished);
        return value;
    }

    /** Takes the address on the JVM's stack. */
    private void jumpToComputed() {
        code.visitInsn(DUP);
        code.visitVarInsn(ISTORE, Bytecode.ADDRESS);
        code.constant(statement.likelyNext());
        code.visitJumpInsn(IF_ICMPNE, region.dispatch());
        jump(statement.likelyNext());
    }
}
