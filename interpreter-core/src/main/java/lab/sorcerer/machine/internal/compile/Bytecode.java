package lab.sorcerer.machine.internal.compile;

import static java.util.Map.entry;

import java.util.Map;
import lab.sorcerer.machine.internal.Clock;
import lab.sorcerer.machine.internal.basic.Evaluation;
import lab.sorcerer.machine.internal.basic.Items;
import lab.sorcerer.machine.internal.basic.PortStatements;
import lab.sorcerer.machine.internal.console.Console;
import lab.sorcerer.machine.internal.firmware.Processor;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.numbers.RandomNumbers;
import lab.sorcerer.machine.internal.values.ControlStack;
import lab.sorcerer.machine.internal.values.StringHeap;
import lab.sorcerer.machine.internal.values.Strings;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** The body of {@link CompiledCode#run}, with the ways to reach the parts of the machine from it. */
final class Bytecode extends MethodVisitor implements Opcodes {
    // The locals.
    static final int ACTIVATION = 1;
    static final int ADDRESS = 2;
    static final int VALUES = 3;
    static final int CLOCK = 4;
    static final int MEMORY = 5;
    static final int WHOLES = 6;
    static final int FIRST_FREE = 7;

    /** The fields of {@link Activation} that calls are made on. */
    private static final Map<Class<?>, String> PARTS = Map.ofEntries(
            entry(ControlStack.class, "stack"),
            entry(StringHeap.class, "heap"),
            entry(Strings.class, "strings"),
            entry(RandomNumbers.class, "random"),
            entry(Console.class, "console"),
            entry(Items.class, "items"),
            entry(Evaluation.class, "evaluation"),
            entry(PortStatements.class, "portStatements"),
            entry(Processor.class, "processor"),
            entry(UnpackedVariables.class, "variables"),
            entry(Loop.class, "loop"),
            entry(DataItems.class, "data"));

    Bytecode(MethodVisitor method) {
        super(ASM9, method);
        keep("values", double[].class, VALUES);
        keep("wholes", int[].class, WHOLES);
        keep("clock", Clock.class, CLOCK);
        keep("memory", Memory.class, MEMORY);
    }

    private void keep(String field, Class<?> type, int local) {
        read(Activation.class, field, type);
        visitVarInsn(ASTORE, local);
    }

    /** Puts the one object of this class on the JVM's stack. */
    void part(Class<?> type) {
        String field = PARTS.get(type);
        if (field != null) {
            read(Activation.class, field, type);
        } else {
            visitVarInsn(ALOAD, type == Clock.class ? CLOCK : type == Memory.class ? MEMORY : ACTIVATION);
        }
    }

    void read(Class<?> part, String field, Class<?> type) {
        part(part);
        field(GETFIELD, part, field, type);
    }

    void field(int opcode, Class<?> part, String field, Class<?> type) {
        visitFieldInsn(opcode, Type.getInternalName(part), field, Type.getDescriptor(type));
    }

    void constant(int value) {
        if (value == (short) value) {
            visitIntInsn(SIPUSH, value);
        } else {
            visitLdcInsn(value);
        }
    }

    /** Adds to one of the clock's counts. */
    void count(String field, long amount) {
        part(Clock.class);
        visitInsn(DUP);
        field(GETFIELD, Clock.class, field, long.class);
        visitLdcInsn(amount);
        visitInsn(LADD);
        field(PUTFIELD, Clock.class, field, long.class);
    }

    /** Jumps by how the clock compares with one of the activation's limits: {@code IFLT} if it is short of it. */
    void compareClock(String limit, int jump, Label label) {
        read(Clock.class, "now", long.class);
        read(Activation.class, limit, long.class);
        visitInsn(LCMP);
        visitJumpInsn(jump, label);
    }

    /** Calls a method of one of the parts with constant arguments, and leaves any result on the JVM's stack. */
    void call(Class<?> part, String name, int... arguments) {
        part(part);
        for (int argument : arguments) {
            constant(argument);
        }
        invoke(Callee.of(part, name));
    }

    void invoke(Callee callee) {
        visitMethodInsn(
                callee.isStatic() ? INVOKESTATIC : INVOKEVIRTUAL,
                Type.getInternalName(callee.owner()),
                callee.name(),
                callee.descriptor(),
                false);
    }
}
