package lab.sorcerer.machine.internal.basic;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import lab.sorcerer.machine.internal.decode.Routine;
import lab.sorcerer.machine.internal.numbers.Numbers;
import lab.sorcerer.machine.internal.snapshot.Saved;
import lab.sorcerer.machine.internal.values.ControlStack;
import lab.sorcerer.proto.snapshot.v1.EvaluationState;
import lab.sorcerer.proto.snapshot.v1.FunctionCallState;
import org.jspecify.annotations.Nullable;

/** A statement part way through: the operands that wait for their operators, and the FNs that are being evaluated. */
public final class Evaluation {
    /** The {@link #point} when no statement is under way. */
    static final int BETWEEN_STATEMENTS = -1;

    /**
     * @param operandBase how many operands belong to the callers
     * @param stackBytes what the call holds of the machine's stack, so that runaway recursion ends in OM
     */
    record Call(int expression, int parameter, int savedValue, int returnPoint, int operandBase, int stackBytes) {}

    /** Where in the statement, or in the innermost FN, to go on. See {@link Routine#resume}. */
    int point = BETWEEN_STATEMENTS;

    private final ControlStack stack;
    private final Deque<Call> calls = new ArrayDeque<>();
    private double[] operands = new double[16];
    private int size;

    public Evaluation(ControlStack stack) {
        this.stack = stack;
    }

    public boolean isUnderWay() {
        return point != BETWEEN_STATEMENTS;
    }

    public void push(double value) {
        reserve(1)[size++] = value;
    }

    /** The stack itself, with room for so many more. Whoever works on it must then {@linkplain #setSize set its size}. */
    double[] reserve(int more) {
        if (size + more > operands.length) {
            operands = Arrays.copyOf(operands, 2 * (size + more));
        }
        return operands;
    }

    void setSize(int count) {
        size = count;
    }

    double pop() {
        return operands[--size];
    }

    int popInt() {
        return (int) pop();
    }

    /** Takes the operand below the top one, so that a pair can be taken in the order in which it was left. */
    double popUnder() {
        size--;
        double under = operands[size - 1];
        operands[size - 1] = operands[size];
        return under;
    }

    int popIntUnder() {
        return (int) popUnder();
    }

    int[] popInts(int count) {
        int[] values = new int[count];
        for (int index = count - 1; index >= 0; index--) {
            values[index] = popInt();
        }
        return values;
    }

    /** An operand that stays where it is; 0 is the top one. */
    int peekInt(int depth) {
        return (int) operands[size - 1 - depth];
    }

    int size() {
        return size;
    }

    /** How many operands belong to the innermost FN, or else to the statement. */
    int ownOperands() {
        Call call = innermost();
        return call == null ? size : size - call.operandBase();
    }

    @Nullable
    Call innermost() {
        return calls.peekLast();
    }

    void enter(Call call) {
        calls.addLast(call);
        stack.setPointer(stack.pointer() - call.stackBytes());
    }

    Call leave() {
        Call call = calls.removeLast();
        stack.setPointer(stack.pointer() + call.stackBytes());
        return call;
    }

    /** Gives up the statement. As on the original, the parameters of unfinished FNs keep their new values. */
    void abandon() {
        while (!calls.isEmpty()) {
            leave();
        }
        size = 0;
        point = BETWEEN_STATEMENTS;
    }

    void dropOperands() {
        size = 0;
    }

    public void save(EvaluationState.Builder state) {
        if (isUnderWay()) {
            state.setPoint(point);
        }
        for (int index = 0; index < size; index++) {
            state.addOperands(Numbers.pack(operands[index]));
        }
        for (Call call : calls) {
            state.addCallsBuilder()
                    .setExpression(call.expression())
                    .setParameter(call.parameter())
                    .setSavedValue(call.savedValue())
                    .setReturnPoint(call.returnPoint())
                    .setOperandBase(call.operandBase())
                    .setStackBytes(call.stackBytes());
        }
    }

    public void restore(EvaluationState state) {
        if (!state.hasPoint()) {
            return;
        }
        point = Saved.word(state.getPoint());
        Saved.word(state.getOperandsCount());
        Saved.word(state.getCallsCount());
        for (int stored : state.getOperandsList()) {
            push(Numbers.unpack(stored));
        }
        int base = 0;
        for (FunctionCallState call : state.getCallsList()) {
            base = Saved.within(call.getOperandBase(), base, size);
            calls.addLast(new Call(
                    Saved.word(call.getExpression()),
                    Saved.word(call.getParameter()),
                    call.getSavedValue(),
                    Saved.within(call.getReturnPoint(), 1, 0xFFFF),
                    base,
                    Saved.word(call.getStackBytes())));
        }
    }
}
