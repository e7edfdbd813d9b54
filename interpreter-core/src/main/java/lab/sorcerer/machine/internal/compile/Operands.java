package lab.sorcerer.machine.internal.compile;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import lab.sorcerer.machine.internal.Clock;
import lab.sorcerer.machine.internal.decode.Instruction;
import lab.sorcerer.machine.internal.decode.Op;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.numbers.RandomNumbers;
import lab.sorcerer.machine.internal.values.ControlStack;
import lab.sorcerer.machine.internal.values.StringHeap;
import lab.sorcerer.machine.internal.values.Strings;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * The interpreter's operand stack, played out while compiling. Each operand lives in a JVM local, as an int where it is
 * known to be whole.
 */
final class Operands implements Opcodes {
    static final int NO_VARIABLE = -1;

    static final int ACTIVATION = 1;
    static final int ADDRESS = 2;
    static final int VALUES = 3;

    /** The fields of {@link Activation} that calls are made on. They follow it in the locals. */
    private static final List<Part> PARTS = List.of(
            new Part("values", double[].class),
            new Part("memory", Memory.class),
            new Part("clock", Clock.class),
            new Part("stack", ControlStack.class),
            new Part("heap", StringHeap.class),
            new Part("strings", Strings.class),
            new Part("random", RandomNumbers.class));

    private record Part(String field, Class<?> type) {}

    /** For the address of a numeric variable, {@code variable} is its index in {@link Activation#values}. */
    record Operand(int local, boolean whole, int variable) {}

    private final MethodVisitor code;
    private final Deque<Operand> stack = new ArrayDeque<>();

    Operands(MethodVisitor code) {
        this.code = code;
    }

    void loadParts() {
        for (int index = 0; index < PARTS.size(); index++) {
            Part part = PARTS.get(index);
            code.visitVarInsn(ALOAD, ACTIVATION);
            code.visitFieldInsn(
                    GETFIELD, Type.getInternalName(Activation.class), part.field(), Type.getDescriptor(part.type()));
            code.visitVarInsn(ASTORE, VALUES + index);
        }
    }

    /** Makes the value on the JVM's stack the newest operand. */
    void push(Class<?> type) {
        push(type, NO_VARIABLE);
    }

    void push(Class<?> type, int variable) {
        Operand operand = new Operand(VALUES + PARTS.size() + 2 * stack.size(), type == int.class, variable);
        code.visitVarInsn(operand.whole() ? ISTORE : DSTORE, operand.local());
        stack.push(operand);
    }

    Operand pop() {
        return stack.pop();
    }

    /** Puts an operand on the JVM's stack as an int or a double. */
    void load(Operand operand, Class<?> type) {
        code.visitVarInsn(operand.whole() ? ILOAD : DLOAD, operand.local());
        if (operand.whole() != (type == int.class)) {
            code.visitInsn(operand.whole() ? I2D : D2I);
        }
    }

    /** Puts the one object of this class on the JVM's stack. */
    void loadPart(Class<?> type) {
        int index = PARTS.stream().map(Part::type).toList().indexOf(type);
        code.visitVarInsn(ALOAD, type == Activation.class ? ACTIVATION : VALUES + index);
    }

    /** Calls a method of one of the parts with constant arguments, and leaves any result on the JVM's stack. */
    void call(Class<?> part, String name, int... arguments) {
        loadPart(part);
        for (int argument : arguments) {
            code.visitLdcInsn(argument);
        }
        invoke(Calls.method(part, name));
    }

    /** Compiles an instruction that {@link Calls} covers. */
    void apply(long instruction) {
        Op op = Instruction.op(instruction);
        Method method = Calls.of(op);
        Class<?>[] parameters = method.getParameterTypes();
        if (!Modifier.isStatic(method.getModifiers())) {
            loadPart(method.getDeclaringClass());
        }
        int carried = parameters.length - op.takes();
        for (int index = 0; index < carried; index++) {
            int value = index == 0 ? Instruction.first(instruction) : Instruction.second(instruction);
            code.visitLdcInsn(parameters[index] == long.class ? (Object) (long) value : (Object) value);
        }
        Deque<Operand> taken = new ArrayDeque<>();
        for (int count = 0; count < op.takes(); count++) {
            taken.push(pop());
        }
        for (int index = carried; index < parameters.length; index++) {
            load(taken.pop(), parameters[index]);
        }
        invoke(method);
        if (op.leaves() == 1) {
            push(method.getReturnType());
        }
    }

    void invoke(Method method) {
        code.visitMethodInsn(
                Modifier.isStatic(method.getModifiers()) ? INVOKESTATIC : INVOKEVIRTUAL,
                Type.getInternalName(method.getDeclaringClass()),
                method.getName(),
                Type.getMethodDescriptor(method),
                false);
    }
}
