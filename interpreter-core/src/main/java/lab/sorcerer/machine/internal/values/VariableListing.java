package lab.sorcerer.machine.internal.values;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import lab.sorcerer.machine.Variable;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.numbers.NumberWriter;
import lab.sorcerer.machine.internal.text.Names;

/** Describes the variables and arrays for a person who is looking at a stopped program. */
public final class VariableListing {
    private static final int MOST_VARIABLES = 1000;
    private static final int MOST_ELEMENTS = 32;

    private final Memory memory;
    private final ArrayTable arrays;

    public VariableListing(Memory memory, ArrayTable arrays) {
        this.memory = memory;
        this.arrays = arrays;
    }

    public List<Variable> list() {
        List<Variable> found = new ArrayList<>();
        int entry = memory.readWord(Layout.VARIABLES_START);
        for (; entry < arrays.first() && found.size() < MOST_VARIABLES; entry += Variables.SIZE) {
            int name = memory.readWord(entry);
            if ((name & Names.FUNCTION_MARK) == 0) {
                found.add(new Variable(Names.written(name), value(name, entry + 2)));
            }
        }
        for (int array = arrays.first();
                arrays.isArray(array) && found.size() < MOST_VARIABLES;
                array = arrays.after(array)) {
            found.add(describe(array));
        }
        return List.copyOf(found);
    }

    private Variable describe(int array) {
        int name = memory.readWord(array);
        StringJoiner bounds = new StringJoiner(",", Names.written(name) + "(", ")");
        for (int dimension = 0; dimension < arrays.dimensions(array); dimension++) {
            bounds.add(Integer.toString(arrays.extent(array, dimension) - 1));
        }
        int count = arrays.elementBytes(array) / ArrayTable.ELEMENT_SIZE;
        StringJoiner values = new StringJoiner(", ", "", count > MOST_ELEMENTS ? ", ..." : "");
        for (int index = 0; index < Math.min(count, MOST_ELEMENTS); index++) {
            values.add(value(name, arrays.elements(array) + ArrayTable.ELEMENT_SIZE * index));
        }
        return new Variable(bounds.toString(), values.toString());
    }

    private String value(int name, int address) {
        if ((name & Names.STRING_MARK) == 0) {
            return NumberWriter.write(memory.readNumber(address)).strip();
        }
        return '"' + memory.readText(memory.readWord(address + 2), memory.read(address)) + '"';
    }
}
