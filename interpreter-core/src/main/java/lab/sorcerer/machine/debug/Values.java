package lab.sorcerer.machine.debug;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.Variable;
import lab.sorcerer.machine.internal.Computer;
import lab.sorcerer.machine.internal.Parts;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.numbers.NumberWriter;
import lab.sorcerer.machine.internal.numbers.Numbers;
import lab.sorcerer.machine.internal.text.Names;
import lab.sorcerer.machine.internal.values.ArrayTable;
import lab.sorcerer.machine.internal.values.Variables;

/** A copy of a machine's variables and arrays. In its texts, each character stands for the byte of that value. */
public final class Values {
    /** How many variables and arrays are listed. */
    public static final int MOST = 1000;

    private static final int SUMMARY_ELEMENTS = 32;

    private final ByteBuffer memory;
    private final Map<String, Entry> entries = new LinkedHashMap<>();

    /** A variable, with no extents, or an array. An array's elements are numbered from 0, first subscript fastest. */
    public record Entry(String name, List<Integer> extents, int address, int size) {
        public boolean isArray() {
            return !extents.isEmpty();
        }

        /** Such as {@code A} or {@code G(3,4)}. */
        public String nameOf(int element) {
            StringJoiner subscripts = new StringJoiner(",", name + "(", ")").setEmptyValue(name);
            int rest = element;
            for (int extent : extents) {
                subscripts.add(Integer.toString(rest % Math.max(1, extent)));
                rest /= Math.max(1, extent);
            }
            return subscripts.toString();
        }

        /** With its bounds, as in DIM. */
        public String declaration() {
            return isArray()
                    ? extents.stream()
                            .map(extent -> Integer.toString(extent - 1))
                            .collect(Collectors.joining(",", name + "(", ")"))
                    : name;
        }

        private String key() {
            return name + extents;
        }

        private int addressOf(int element) {
            return (address + ArrayTable.ELEMENT_SIZE * element) & 0xFFFF;
        }
    }

    private Values(Memory live, ArrayTable arrays) {
        // A string may run past the end of memory, and then wraps.
        memory = ByteBuffer.wrap(live.readBytes(0, Memory.SIZE + 256)).order(ByteOrder.LITTLE_ENDIAN);
        for (int at = live.readWord(Layout.VARIABLES_START);
                at < arrays.first() && entries.size() < MOST;
                at += Variables.SIZE) {
            if ((live.readWord(at) & Names.FUNCTION_MARK) == 0) {
                add(new Entry(Names.written(live.readWord(at)), List.of(), at + 2, 1));
            }
        }
        for (int at = arrays.first(); arrays.isArray(at) && entries.size() < MOST; at = arrays.after(at)) {
            int array = at;
            add(new Entry(
                    Names.written(live.readWord(array)),
                    IntStream.range(0, arrays.dimensions(array))
                            .mapToObj(dimension -> arrays.extent(array, dimension))
                            .toList(),
                    arrays.elements(array),
                    arrays.elementBytes(array) / ArrayTable.ELEMENT_SIZE));
        }
    }

    public static Values of(Machine machine) {
        Computer computer = Parts.of(machine).computer();
        return new Values(computer.memory, computer.arrays);
    }

    private void add(Entry entry) {
        entries.putIfAbsent(entry.key(), entry);
    }

    /** The variables, then the arrays, in the order in which they were made. */
    public List<Entry> entries() {
        return List.copyOf(entries.values());
    }

    public boolean has(Entry entry) {
        return entries.containsKey(entry.key());
    }

    /** A number as PRINT writes it, or a string in quotes. */
    public String value(Entry entry, int element) {
        int address = entry.addressOf(element);
        return isString(entry) ? '"' + string(address) + '"' : number(Numbers.unpack(memory.getInt(address)));
    }

    static String number(double value) {
        return NumberWriter.write(value).strip();
    }

    /** The elements that differ from the earlier copy's; all, if that has no such entry. */
    public IntStream changedSince(Values earlier, Entry entry) {
        Entry old = earlier.entries.get(entry.key());
        return IntStream.range(0, entry.size())
                .filter(element -> old == null
                        || (isString(entry)
                                ? !string(entry.addressOf(element)).equals(earlier.string(old.addressOf(element)))
                                : memory.getInt(entry.addressOf(element))
                                        != earlier.memory.getInt(old.addressOf(element))));
    }

    private static boolean isString(Entry entry) {
        return entry.name().endsWith("$");
    }

    private String string(int descriptor) {
        return new String(memory.array(), memory.getChar(descriptor + 2), memory.get(descriptor) & 0xFF, ISO_8859_1);
    }

    /** One line for each entry, with an array's first elements. */
    public List<Variable> summary() {
        return entries.values().stream()
                .map(entry -> new Variable(
                        entry.declaration(),
                        IntStream.range(0, Math.min(entry.size(), SUMMARY_ELEMENTS))
                                .mapToObj(element -> value(entry, element))
                                .collect(Collectors.joining(", ", "", entry.size() > SUMMARY_ELEMENTS ? ", ..." : ""))))
                .toList();
    }
}
