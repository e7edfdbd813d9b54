package lab.sorcerer.machine.internal.compile;

import java.util.ArrayList;
import java.util.List;
import lab.sorcerer.machine.internal.basic.Evaluation;
import lab.sorcerer.machine.internal.compile.Operand.Comparison;
import lab.sorcerer.machine.internal.compile.Operand.Condition;
import lab.sorcerer.machine.internal.compile.Operand.Constant;
import lab.sorcerer.machine.internal.compile.Operand.Element;
import lab.sorcerer.machine.internal.compile.Operand.Local;
import lab.sorcerer.machine.internal.compile.Operand.Logic;
import lab.sorcerer.machine.internal.compile.Operand.Place;
import lab.sorcerer.machine.internal.compile.Operand.Variable;
import lab.sorcerer.machine.internal.numbers.Integers;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/** The interpreter's operand stack, played out while one statement is compiled. */
final class Operands implements Opcodes {
    private final Bytecode code;
    private final List<Operand> stack = new ArrayList<>();
    private int nextLocal = Bytecode.FIRST_FREE;

    Operands(Bytecode code) {
        this.code = code;
    }

    void push(Operand operand) {
        stack.add(operand);
    }

    Operand pop() {
        return stack.remove(stack.size() - 1);
    }

    /** Takes so many, and gives them in the order in which they were left. */
    List<Operand> pop(int count) {
        List<Operand> top = stack.subList(stack.size() - count, stack.size());
        List<Operand> taken = List.copyOf(top);
        top.clear();
        return taken;
    }

    /** Moves the double that is on the JVM's stack to a new local. */
    Local keep() {
        return keep(Operand.NOT_WHOLE);
    }

    /** The same for a value with this {@linkplain Operand#bound bound}. */
    Local keep(int bound) {
        Local local = new Local(nextLocal, bound);
        nextLocal += local.isWhole() ? 1 : 2;
        code.visitVarInsn(local.isWhole() ? ISTORE : DSTORE, local.index());
        return local;
    }

    /** An operand of the same value, which a change to a variable will not affect. */
    Operand settled(Operand operand) {
        if (operand instanceof Variable || operand instanceof Condition) {
            load(operand, operand.isWhole() ? int.class : double.class);
            return keep(operand.bound());
        }
        return operand;
    }

    void settleAll() {
        for (int index = 0; index < stack.size(); index++) {
            stack.set(index, settled(stack.get(index)));
        }
    }

    /** Puts them all, and then these, on the interpreter's own stack, for it to go on with. */
    void handOver(List<Operand> more) {
        List<Operand> all = new ArrayList<>(stack);
        all.addAll(more);
        for (Operand operand : all) {
            code.part(Evaluation.class);
            load(operand, double.class);
            code.invoke(Callee.of(Evaluation.class, "push"));
        }
    }

    /** Puts an operand on the JVM's stack as an int or a double. */
    void load(Operand operand, Class<?> type) {
        if (operand instanceof Constant constant && type == double.class) {
            code.visitLdcInsn(constant.value());
            return;
        }
        if (operand instanceof Constant constant) {
            code.constant((int) constant.value());
            return;
        }
        if (operand instanceof Local local) {
            code.visitVarInsn(local.isWhole() ? ILOAD : DLOAD, local.index());
        } else if (operand instanceof Variable variable) {
            locate(variable);
            code.visitInsn(variable.isWhole() ? IALOAD : DALOAD);
        } else if (operand instanceof Place place) {
            code.constant(place.address());
        } else if (operand instanceof Element element) {
            load(element.address(), int.class);
        } else {
            truthValue(operand);
        }
        if (operand.isWhole() != (type == int.class)) {
            code.visitInsn(operand.isWhole() ? I2D : D2I);
        }
    }

    private void truthValue(Operand condition) {
        Label isFalse = new Label();
        Label done = new Label();
        jumpIf(false, condition, isFalse);
        code.visitInsn(ICONST_M1);
        code.visitJumpInsn(GOTO, done);
        code.visitLabel(isFalse);
        code.visitInsn(ICONST_0);
        code.visitLabel(done);
    }

    /** Jumps if the operand has this truth value. Any number but 0 is true. */
    void jumpIf(boolean truth, Operand operand, Label label) {
        if (operand instanceof Comparison comparison) {
            compare(truth ? comparison.relation() : ~comparison.relation(), comparison, label);
        } else if (operand instanceof Logic logic) {
            // The left side may decide it: for AND if it is false, and for OR if it is true.
            Label decided = logic.isAnd() == truth ? new Label() : label;
            jumpIf(!logic.isAnd(), logic.left(), decided);
            jumpIf(truth, logic.right(), label);
            if (logic.isAnd() == truth) {
                code.visitLabel(decided);
            }
        } else {
            jumpIf(truth, new Comparison(Integers.LESS | Integers.GREATER, operand, new Constant(0)), label);
        }
    }

    private void compare(int relation, Comparison sides, Label label) {
        boolean whole = sides.left().isWhole() && sides.right().isWhole();
        load(sides.left(), whole ? int.class : double.class);
        load(sides.right(), whole ? int.class : double.class);
        code.visitInsn(whole ? ISUB : DCMPL);
        switch (relation & (Integers.LESS | Integers.EQUAL | Integers.GREATER)) {
            case Integers.LESS -> code.visitJumpInsn(IFLT, label);
            case Integers.EQUAL -> code.visitJumpInsn(IFEQ, label);
            case Integers.GREATER -> code.visitJumpInsn(IFGT, label);
            case Integers.LESS | Integers.EQUAL -> code.visitJumpInsn(IFLE, label);
            case Integers.GREATER | Integers.EQUAL -> code.visitJumpInsn(IFGE, label);
            case Integers.LESS | Integers.GREATER -> code.visitJumpInsn(IFNE, label);
            case 0 -> code.visitInsn(POP);
            default -> {
                code.visitInsn(POP);
                code.visitJumpInsn(GOTO, label);
            }
        }
    }

    /** The value must be one that the variable can hold. */
    void set(Variable variable, Operand value) {
        locate(variable);
        load(value, variable.isWhole() ? int.class : double.class);
        code.visitInsn(variable.isWhole() ? IASTORE : DASTORE);
    }

    private void locate(Variable variable) {
        code.visitVarInsn(ALOAD, variable.isWhole() ? Bytecode.WHOLES : Bytecode.VALUES);
        code.constant(variable.slot());
    }

    /** Calls a method on these operands, after the constants, and leaves any result on the JVM's stack. */
    void call(Callee callee, List<Operand> arguments, int... constants) {
        if (!callee.isStatic()) {
            code.part(callee.owner());
        }
        int carried = callee.parameters().size() - arguments.size();
        for (int index = 0; index < carried; index++) {
            code.constant(constants[index]);
        }
        for (int index = 0; index < arguments.size(); index++) {
            load(arguments.get(index), callee.parameters().get(carried + index));
        }
        code.invoke(callee);
    }
}
