package lab.sorcerer.machine.internal.compile;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.Type;

/** A method that compiled code calls. */
record Callee(
        Class<?> owner, String name, boolean isStatic, List<Class<?>> parameters, Class<?> result, String descriptor) {
    private static final Map<String, Callee> KNOWN = new ConcurrentHashMap<>();

    /** The method of that name; where there are several, the one that takes a double. */
    static Callee of(Class<?> owner, String name) {
        String key = owner.getName().concat(name);
        Callee callee = KNOWN.get(key);
        if (callee == null) {
            callee = find(owner, name);
            KNOWN.put(key, callee);
        }
        return callee;
    }

    /** Its twin, which takes and gives an int. */
    Callee forInt() {
        return new Callee(owner, name, isStatic, List.of(int.class), int.class, "(I)I");
    }

    private static Callee find(Class<?> owner, String name) {
        Method found = null;
        for (Method method : owner.getDeclaredMethods()) {
            if (method.getName().equals(name)
                    && (found == null || List.of(method.getParameterTypes()).contains(double.class))) {
                found = method;
            }
        }
        requireNonNull(found, name);
        return new Callee(
                owner,
                name,
                Modifier.isStatic(found.getModifiers()),
                List.of(found.getParameterTypes()),
                found.getReturnType(),
                Type.getMethodDescriptor(found));
    }
}
