package lab.sorcerer.machine.internal.compile;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Writes a region as one JVM method, in which a jump between its statements is a plain goto. */
final class RegionTranslator implements Opcodes {
    private static final String NAME = "lab/sorcerer/machine/internal/compile/CompiledCode$Region";

    private final Region region;
    private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    private final Bytecode code;
    private final NavigableMap<Integer, Label> starts = new TreeMap<>();

    /** Each goes to a statement if a loop may go round again. */
    private final NavigableMap<Integer, Label> loopChecks = new TreeMap<>();

    private final NavigableMap<Integer, Label> exits = new TreeMap<>();

    /** Goes to the statement whose address is in the local {@code ADDRESS}, or returns that address. */
    private final Label dispatch = new Label();

    RegionTranslator(Region region) {
        this.region = region;
        String[] interfaces = {Type.getInternalName(CompiledCode.class)};
        writer.visit(V17, ACC_FINAL | ACC_SUPER, NAME, null, "java/lang/Object", interfaces);
        String descriptor = Callee.of(CompiledCode.class, "run").descriptor();
        code = new Bytecode(writer.visitMethod(ACC_PUBLIC, "run", descriptor, null, null));
    }

    /** The class is hidden, so that it is unloaded once nothing uses it. */
    CompiledCode compile() throws ReflectiveOperationException {
        writeConstructor();
        writeRun();
        Class<?> type = MethodHandles.lookup()
                .defineHiddenClass(writer.toByteArray(), true)
                .lookupClass();
        return (CompiledCode) type.getDeclaredConstructor().newInstance();
    }

    private void writeConstructor() {
        MethodVisitor constructor = writer.visitMethod(0, "<init>", "()V", null, null);
        constructor.visitVarInsn(ALOAD, 0);
        constructor.visitMethodInsn(INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
        constructor.visitInsn(RETURN);
        constructor.visitMaxs(0, 0);
    }

    private void writeRun() {
        for (Region.Statement statement : region.statements()) {
            starts.put(statement.address(), new Label());
        }
        writeDispatch();
        for (Region.Statement statement : region.statements()) {
            code.visitLabel(start(statement.address()));
            new StatementTranslator(this, code, region.assumptions(), statement).write();
        }
        for (Map.Entry<Integer, Label> check : loopChecks.entrySet()) {
            code.visitLabel(check.getValue());
            code.compareClock("loopLimit", IFGE, exit(check.getKey()));
            code.visitJumpInsn(GOTO, start(check.getKey()));
        }
        for (Map.Entry<Integer, Label> exit : exits.entrySet()) {
            code.visitLabel(exit.getValue());
            code.constant(exit.getKey());
            code.visitInsn(IRETURN);
        }
        code.visitMaxs(0, 0);
    }

    private void writeDispatch() {
        Label elsewhere = new Label();
        code.visitLabel(dispatch);
        code.compareClock("loopLimit", IFGE, elsewhere);
        int[] addresses = new int[starts.size()];
        for (int index = 0; index < addresses.length; index++) {
            addresses[index] = region.statements().get(index).address();
        }
        code.visitVarInsn(ILOAD, Bytecode.ADDRESS);
        code.visitLookupSwitchInsn(elsewhere, addresses, starts.values().toArray(new Label[0]));
        code.visitLabel(elsewhere);
        code.visitVarInsn(ILOAD, Bytecode.ADDRESS);
        code.visitInsn(IRETURN);
    }

    private Label start(int address) {
        return requireNonNull(starts.get(address));
    }

    /** Returns this from the method. */
    Label exit(int place) {
        return labelFor(place, exits);
    }

    Label dispatch() {
        return dispatch;
    }

    /** The way from one statement to another. A jump backwards looks at the budget, so no pass is longer than the region. */
    Label target(int from, int to) {
        if (!starts.containsKey(to)) {
            return exit(to);
        }
        return to > from ? start(to) : labelFor(to, loopChecks);
    }

    private static Label labelFor(int key, Map<Integer, Label> labels) {
        Label label = labels.get(key);
        if (label == null) {
            label = new Label();
            labels.put(key, label);
        }
        return label;
    }
}
