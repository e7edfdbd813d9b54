package lab.sorcerer.machine.internal.compile;

import java.util.List;
import lab.sorcerer.machine.internal.compile.Operand.Comparison;
import lab.sorcerer.machine.internal.compile.Operand.Condition;
import lab.sorcerer.machine.internal.compile.Operand.Constant;
import lab.sorcerer.machine.internal.compile.Operand.Element;
import lab.sorcerer.machine.internal.compile.Operand.Logic;
import lab.sorcerer.machine.internal.compile.Operand.Place;
import lab.sorcerer.machine.internal.compile.Operand.Variable;
import lab.sorcerer.machine.internal.decode.Instruction;
import lab.sorcerer.machine.internal.decode.Op;
import lab.sorcerer.machine.internal.numbers.Integers;
import lab.sorcerer.machine.internal.values.ArrayTable;
import org.objectweb.asm.Opcodes;

/** Writes the instructions that take and leave operands, and go on to the next. An FN is written out where it is called. */
final class ExpressionTranslator implements Opcodes {
    private final Bytecode code;
    private final Operands operands;
    private final Assumptions assumptions;

    ExpressionTranslator(Bytecode code, Operands operands, Assumptions assumptions) {
        this.code = code;
        this.operands = operands;
        this.assumptions = assumptions;
    }

    /** Says whether the instruction {@linkplain Calls#maySurprise may surprise}. */
    boolean write(long instruction) {
        Op op = Instruction.op(instruction);
        int first = Instruction.first(instruction);
        switch (op) {
            case ROOM, RESULT -> {}
            case NUMBER -> operands.push(new Constant(Instruction.number(instruction)));
            case VARIABLE -> operands.push(new Variable(first));
            case FIND, TARGET -> operands.push(new Place(first, assumptions.address(first)));
            case ELEMENT -> element(first);
            case DROP -> operands.pop();
            case NEGATE -> negate(operands.pop());
            case COMPARE -> {
                List<Operand> sides = operands.pop(2);
                operands.push(new Comparison(first, sides.get(0), sides.get(1)));
            }
            case AND, OR -> logic(op == Op.AND, operands.pop(2));
            case CALL -> {
                return userFunction();
            }
            default -> call(op, instruction);
        }
        return Calls.maySurprise(op);
    }

    private void call(Op op, long instruction) {
        List<Operand> taken = operands.pop(op.takes());
        if (taken.size() == 1 && isUnchangedBy(op, taken.get(0))) {
            operands.push(taken.get(0));
            return;
        }
        if (Calls.readsText(op)) {
            for (Operand operand : op == Op.STORE_STRING ? taken.subList(1, 2) : taken) {
                if (operand instanceof Place || operand instanceof Element) {
                    operands.call(Callee.of(Activation.class, "exposeText"), List.of(operand));
                }
            }
        }
        Callee callee = Calls.of(op);
        operands.call(callee, taken, Instruction.first(instruction), Instruction.second(instruction));
        if (op == Op.COMPARE_STRINGS) {
            operands.push(new Comparison(Integers.LESS, operands.keep(int.class), new Constant(0)));
        } else if (op.leaves() == 1) {
            operands.push(operands.keep(callee.result()));
        }
    }

    private static boolean isUnchangedBy(Op op, Operand operand) {
        if (op == Op.TO_SIGNED || op == Op.INT) {
            return operand.isWhole();
        }
        return operand instanceof Constant constant
                && constant.isWhole()
                && switch (op) {
                    case TO_POSITIVE -> constant.value() >= 0;
                    case TO_BYTE, NON_ZERO -> constant.value() >= 1 && constant.value() <= 0xFF;
                    default -> false;
                };
    }

    private void negate(Operand operand) {
        if (operand instanceof Constant constant) {
            operands.push(new Constant(-constant.value()));
        } else {
            operands.load(operand, double.class);
            code.visitInsn(DNEG);
            operands.push(operands.keep(double.class));
        }
    }

    private void logic(boolean isAnd, List<Operand> sides) {
        if (sides.get(0) instanceof Condition left && sides.get(1) instanceof Condition right) {
            operands.push(new Logic(isAnd, left, right));
            return;
        }
        for (Operand side : sides) {
            if (side.isWhole()) {
                operands.load(side, int.class);
            } else {
                operands.call(Calls.of(Op.TO_SIGNED), List.of(side));
            }
        }
        code.visitInsn(isAnd ? IAND : IOR);
        operands.push(operands.keep(int.class));
    }

    /** The last subscript is checked first, as it is by the interpreter. */
    private void element(int slot) {
        ArrayShape shape = assumptions.array(slot);
        List<Integer> extents = shape.extents();
        for (int dimension = extents.size() - 1; dimension >= 0; dimension--) {
            boolean isFirst = dimension == extents.size() - 1;
            if (!isFirst) {
                code.constant(extents.get(dimension));
                code.visitInsn(IMUL);
            }
            operands.load(operands.pop(), int.class);
            code.constant(extents.get(dimension));
            code.constant(slot);
            code.invoke(Callee.of(ArrayTable.class, "checked"));
            if (!isFirst) {
                code.visitInsn(IADD);
            }
        }
        code.constant(ArrayTable.ELEMENT_SIZE);
        code.visitInsn(IMUL);
        code.constant(shape.offset());
        code.visitInsn(IADD);
        code.read(Activation.class, "arraysStart", int.class);
        code.visitInsn(IADD);
        operands.push(new Element(operands.keep(int.class)));
    }

    /** As on the original, the parameter is the variable of that name, and keeps the argument if there is an error. */
    private boolean userFunction() {
        operands.settleAll();
        Operand argument = operands.pop();
        UserFunction function = assumptions.function(((Place) operands.pop()).slot());
        Operand saved = operands.settled(new Variable(function.parameter()));
        operands.setVariable(function.parameter(), argument);
        code.count("now", function.body().cycles);
        boolean surprises = false;
        for (long instruction : function.body().code) {
            surprises |= write(instruction);
        }
        operands.settleAll();
        operands.setVariable(function.parameter(), saved);
        return surprises;
    }
}
