package lab.sorcerer.machine.internal.compile;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import lab.sorcerer.machine.internal.Computer;
import lab.sorcerer.machine.internal.compile.Operand.Variable;
import lab.sorcerer.machine.internal.memory.Layout;
import org.jspecify.annotations.Nullable;

/** What a region's code takes for granted about the variables, arrays and FNs that it names, by slot. */
final class Assumptions {
    /** The numeric variables that it reads or sets. These need not exist, unless they also have an address here. */
    final NavigableSet<Integer> numbers = new TreeSet<>();

    /** Those of them that are held as ints. */
    final NavigableSet<Integer> wholes = new TreeSet<>();

    /** Where values lie. {@link Layout#NOTHING} assumes that the variable does not exist. */
    final NavigableMap<Integer, Integer> addresses = new TreeMap<>();

    /** Null assumes that the array does not exist. */
    final NavigableMap<Integer, @Nullable ArrayShape> arrays = new TreeMap<>();

    final NavigableMap<Integer, UserFunction> functions = new TreeMap<>();

    void addAll(Assumptions more) {
        numbers.addAll(more.numbers);
        addresses.putAll(more.addresses);
        arrays.putAll(more.arrays);
        functions.putAll(more.functions);
    }

    Variable variable(int slot) {
        return new Variable(slot, wholes.contains(slot) ? UnpackedVariables.LARGEST_WHOLE : Operand.NOT_WHOLE);
    }

    int address(int slot) {
        return requireNonNull(addresses.get(slot));
    }

    ArrayShape array(int slot) {
        return requireNonNull(arrays.get(slot));
    }

    UserFunction function(int slot) {
        return requireNonNull(functions.get(slot));
    }

    boolean layoutHoldsIn(Computer computer) {
        for (Map.Entry<Integer, Integer> variable : addresses.entrySet()) {
            if (computer.variables.find(variable.getKey()) != variable.getValue()) {
                return false;
            }
        }
        for (Map.Entry<Integer, @Nullable ArrayShape> array : arrays.entrySet()) {
            ArrayShape shape = array.getValue();
            int slot = array.getKey();
            if (shape == null
                    ? ArrayShape.of(computer.arrays, slot) != null
                    : !shape.describes(computer.arrays, slot)) {
                return false;
            }
        }
        return true;
    }

    boolean functionsHoldIn(Computer computer) {
        for (Map.Entry<Integer, UserFunction> function : functions.entrySet()) {
            if (UserFunction.definition(computer, function.getKey())
                    != function.getValue().definition()) {
                return false;
            }
        }
        return true;
    }

    /** Adds all that shapes the code to a {@linkplain Region#key key}. The instructions give the slots. */
    void describe(List<Long> key) {
        key.add((long) wholes.size());
        for (int slot : wholes) {
            key.add((long) slot);
        }
        key.add((long) addresses.size());
        for (Map.Entry<Integer, Integer> variable : addresses.entrySet()) {
            key.add((long) variable.getKey() << 32 | variable.getValue());
        }
        key.add((long) arrays.size());
        for (Map.Entry<Integer, @Nullable ArrayShape> array : arrays.entrySet()) {
            ArrayShape shape = array.getValue();
            key.add((long) array.getKey() << 32 | (shape == null ? 0 : shape.offset()));
            List<Integer> extents = shape == null ? List.of() : shape.extents();
            key.add((long) extents.size());
            for (int extent : extents) {
                key.add((long) extent);
            }
        }
        for (Map.Entry<Integer, UserFunction> function : functions.entrySet()) {
            key.add((long) function.getKey() << 32 | function.getValue().parameter());
            function.getValue().body().describe(key);
        }
    }
}
