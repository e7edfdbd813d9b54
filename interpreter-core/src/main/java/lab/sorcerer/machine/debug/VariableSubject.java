package lab.sorcerer.machine.debug;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.internal.Computer;
import lab.sorcerer.machine.internal.Parts;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.text.Names;
import lab.sorcerer.machine.internal.text.TextCursor;
import lab.sorcerer.machine.internal.values.ArrayTable;
import org.jspecify.annotations.Nullable;

/**
 * A variable, or an element of an array. Giving it the value that it has is a write; moving it in memory, compacting
 * strings and lending it to an FN are not.
 */
public record VariableSubject(int slot, List<Integer> subscripts) implements Subject {
    private static final Pattern NAME =
            Pattern.compile("([A-Z][A-Z0-9]{0,60}\\$?)(?:\\((\\d{1,5}(?:,\\d{1,5}){0,60})\\))?");
    private static final int ABSENT = -1;

    /** Throws IllegalArgumentException unless the name is like {@code A}, {@code N$} or {@code G(3,4)}. */
    public static VariableSubject named(String name) {
        Matcher parts = NAME.matcher(name.replace(" ", "").toUpperCase(Locale.ROOT));
        if (!parts.matches()) {
            throw new IllegalArgumentException("a variable is named like A, N$ or G(3,4)");
        }
        return new VariableSubject(
                Names.read(new TextCursor(parts.group(1).getBytes(ISO_8859_1), 0)),
                parts.group(2) == null
                        ? List.of()
                        : Arrays.stream(parts.group(2).split(","))
                                .map(Integer::valueOf)
                                .toList());
    }

    @Override
    public boolean existsIn(Machine machine) {
        return addressIn(Parts.of(machine).computer()) != ABSENT;
    }

    private int addressIn(Computer computer) {
        if (subscripts.isEmpty()) {
            int address = computer.variables.find(slot);
            return address == Layout.NOTHING ? ABSENT : address;
        }
        ArrayTable arrays = computer.arrays;
        int array = arrays.find(slot);
        if (array == ArrayTable.NONE || arrays.dimensions(array) != subscripts.size()) {
            return ABSENT;
        }
        int index = 0;
        for (int dimension = subscripts.size() - 1; dimension >= 0; dimension--) {
            if (subscripts.get(dimension) >= arrays.extent(array, dimension)) {
                return ABSENT;
            }
            index = index * arrays.extent(array, dimension) + subscripts.get(dimension);
        }
        return (arrays.elements(array) + ArrayTable.ELEMENT_SIZE * index) & 0xFFFF;
    }

    @Override
    public Watch watch(Machine machine, Supplier<Write> now, boolean exact) {
        return new VariableWatch(machine, now, exact);
    }

    private final class VariableWatch implements Watch {
        private final Computer computer;
        private final Supplier<Write> now;
        private final Memory memory;
        private final boolean exact;
        /** Compacting strings rewrites where each lies, but only an assignment writes a length. */
        private final int width = Names.isString(slot) ? 1 : 4;

        private int address = ABSENT;
        private int value;
        /** How often its first byte was written since the last statement began. */
        private int stores;

        private @Nullable Write seen;
        private @Nullable Write last;

        VariableWatch(Machine machine, Supplier<Write> now, boolean exact) {
            this.now = now;
            this.exact = exact;
            computer = Parts.of(machine).computer();
            memory = computer.memory;
            memory.traceWith(this::written);
            // Whatever makes, moves or clears a variable moves the end of the arrays.
            memory.setTraced(Layout.ARRAYS_END, 2, true);
            follow();
            if (exact) {
                new Inspector(machine).setGate(() -> {
                    judge();
                    return true;
                });
            }
        }

        private void written(int at) {
            seen = now.get();
            stores += at == address ? 1 : 0;
        }

        private void follow() {
            memory.setTraced(address, address == ABSENT ? 0 : width, false);
            address = addressIn(computer);
            memory.setTraced(address, address == ABSENT ? 0 : width, true);
            value = valueNow();
        }

        private int valueNow() {
            return width == 1 ? memory.read(address) : memory.readInt(address);
        }

        /** Decides whether what was seen since the last statement began has set it. */
        private void judge() {
            Write write = seen;
            if (write != null) {
                int addressBefore = address;
                int valueBefore = value;
                follow();
                // An FN writes its parameter as it is called, and again as it returns.
                boolean stored = address == addressBefore && stores % 2 == 1;
                if (address != ABSENT && (addressBefore == ABSENT || value != valueBefore || stored)) {
                    last = write;
                }
                seen = null;
                stores = 0;
            }
        }

        @Override
        public Optional<Write> lastWrite() {
            if (exact) {
                judge();
            }
            return Optional.ofNullable(exact ? last : seen);
        }

        @Override
        public Optional<Subject> earlier() {
            return Optional.of(VariableSubject.this);
        }
    }
}
