package lab.sorcerer.machine.internal.compile;

import java.util.List;
import lab.sorcerer.machine.internal.compile.Operand.Comparison;
import lab.sorcerer.machine.internal.compile.Operand.Condition;
import lab.sorcerer.machine.internal.compile.Operand.Constant;
import lab.sorcerer.machine.internal.compile.Operand.Element;
import lab.sorcerer.machine.internal.compile.Operand.Local;
import lab.sorcerer.machine.internal.compile.Operand.Logic;
import lab.sorcerer.machine.internal.compile.Operand.Place;
import lab.sorcerer.machine.internal.compile.Operand.Variable;
import lab.sorcerer.machine.internal.decode.Instruction;
import lab.sorcerer.machine.internal.decode.Op;
import lab.sorcerer.machine.internal.numbers.Integers;
import lab.sorcerer.machine.internal.values.ArrayTable;
import lab.sorcerer.machine.internal.values.Strings;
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
            case VARIABLE -> operands.push(assumptions.variable(first));
            case FIND, TARGET -> operands.push(new Place(first, assumptions.address(first)));
            case ELEMENT -> element(first);
            case DROP -> operands.pop();
            case NEGATE -> negate(operands.pop());
            case ADD, SUBTRACT, MULTIPLY -> arithmetic(op, operands.pop(2));
            case TO_POSITIVE -> convert(op, 0, Short.MAX_VALUE);
            case TO_BYTE -> convert(op, 0, 0xFF);
            case TO_SIGNED -> convert(op, Short.MIN_VALUE, Short.MAX_VALUE);
            case INT, ABS -> wholeFunction(op, operands.pop());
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
        if (Calls.readsText(op)) {
            for (Operand operand : op == Op.STORE_STRING ? taken.subList(1, 2) : taken) {
                exposeText(operand);
            }
        }
        Callee callee = Calls.of(op);
        operands.call(callee, taken, Instruction.first(instruction), Instruction.second(instruction));
        if (op == Op.COMPARE_STRINGS) {
            pushTruth();
        } else if (op.leaves() == 1) {
            operands.push(operands.keep(callee.result() == int.class ? bound(op) : Operand.NOT_WHOLE));
        }
    }

    /** Writes the two instructions as one. */
    void compareWithLiteral(long literal, long comparison) {
        Operand left = operands.pop();
        exposeText(left);
        operands.call(
                Callee.of(Strings.class, "compareWithLiteral"),
                List.of(left),
                Instruction.first(comparison),
                Instruction.first(literal),
                Instruction.second(literal));
        pushTruth();
    }

    private void pushTruth() {
        operands.push(new Comparison(Integers.LESS, operands.keep(1), new Constant(0)));
    }

    private void exposeText(Operand operand) {
        if (operand instanceof Place || operand instanceof Element) {
            operands.call(Callee.of(Activation.class, "exposeText"), List.of(operand));
        }
    }

    /** Of an operation that gives an int. */
    private static int bound(Op op) {
        return switch (op) {
            case LEN, ASC, PEEK, POS, IN_RESULT -> 0xFF;
            default -> 0xFFFF;
        };
    }

    private void arithmetic(Op op, List<Operand> sides) {
        Operand left = sides.get(0);
        Operand right = sides.get(1);
        long bound = op == Op.MULTIPLY ? (long) left.bound() * right.bound() : (long) left.bound() + right.bound();
        if (left.isWhole() && right.isWhole() && bound <= Operand.LARGEST_EXACT) {
            operands.load(left, int.class);
            operands.load(right, int.class);
            code.visitInsn(op == Op.MULTIPLY ? IMUL : op == Op.ADD ? IADD : ISUB);
            operands.push(operands.keep((int) bound));
        } else {
            // A product waits less for its left side.
            boolean swaps = op == Op.MULTIPLY && !(left instanceof Local) && !(right instanceof Constant);
            operands.call(Calls.of(op), swaps ? List.of(right, left) : sides);
            operands.push(operands.keep());
        }
    }

    private void convert(Op op, int least, int most) {
        operands.push(converted(operands.pop(), op, least, most));
    }

    /** An operation that takes the floor, and fails outside a range. */
    private Operand converted(Operand operand, Op op, int least, int most) {
        boolean fits = operand instanceof Constant constant
                ? constant.isWhole() && constant.value() >= least && constant.value() <= most
                : operand.bound() <= most && -operand.bound() >= least;
        if (fits) {
            return operand;
        }
        Callee callee = Calls.of(op);
        operands.call(operand.isWhole() ? callee.forInt() : callee, List.of(operand));
        return operands.keep(Math.max(-least, most));
    }

    private void wholeFunction(Op op, Operand operand) {
        if (op == Op.INT && operand.isWhole()) {
            operands.push(operand);
        } else {
            operands.call(operand.isWhole() ? Calls.of(op).forInt() : Calls.of(op), List.of(operand));
            operands.push(operands.keep(operand.bound()));
        }
    }

    private void negate(Operand operand) {
        if (operand instanceof Constant constant) {
            operands.push(new Constant(-constant.value()));
        } else {
            operands.load(operand, operand.isWhole() ? int.class : double.class);
            code.visitInsn(operand.isWhole() ? INEG : DNEG);
            operands.push(operands.keep(operand.bound()));
        }
    }

    private void logic(boolean isAnd, List<Operand> sides) {
        if (sides.get(0) instanceof Condition left && sides.get(1) instanceof Condition right) {
            operands.push(new Logic(isAnd, left, right));
            return;
        }
        for (Operand side : sides) {
            operands.load(converted(side, Op.TO_SIGNED, Short.MIN_VALUE, Short.MAX_VALUE), int.class);
        }
        code.visitInsn(isAnd ? IAND : IOR);
        operands.push(operands.keep(-Short.MIN_VALUE));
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
        operands.push(new Element(operands.keep(0xFFFF)));
    }

    /** As on the original, the parameter is the variable of that name, and keeps the argument if there is an error. */
    private boolean userFunction() {
        operands.settleAll();
        Operand argument = operands.pop();
        UserFunction function = assumptions.function(((Place) operands.pop()).slot());
        Variable parameter = assumptions.variable(function.parameter());
        Operand saved = operands.settled(parameter);
        operands.set(parameter, argument);
        code.count("now", function.body().cycles);
        boolean surprises = false;
        for (long instruction : function.body().code) {
            surprises |= write(instruction);
        }
        operands.settleAll();
        operands.set(parameter, saved);
        return surprises;
    }
}
