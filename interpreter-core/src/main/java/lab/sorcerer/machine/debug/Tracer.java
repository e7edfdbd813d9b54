package lab.sorcerer.machine.debug;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.Program;
import lab.sorcerer.machine.Status;
import lab.sorcerer.machine.internal.Parts;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import org.jspecify.annotations.Nullable;

/** Tells of each statement that a machine runs, and of what it changed, once it is done. */
public final class Tracer {
    private static final int MOST_CHANGES = 16;

    private final Machine machine;
    private final Inspector inspector;
    private final Memory memory;
    private final Consumer<String> lines;
    private @Nullable Started started;

    /** @param memory all of it, if the statement may POKE */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Started(long number, Place place, Values values, byte @Nullable [] memory) {}

    public Tracer(Machine machine, Consumer<String> lines) {
        this.machine = machine;
        this.lines = lines;
        memory = Parts.of(machine).computer().memory;
        inspector = new Inspector(machine);
        inspector.setGate(this::start);
    }

    private boolean start() {
        Values now = Values.of(machine);
        finish(now);
        started = inspector
                .place()
                .map(place -> new Started(
                        machine.statements() + 1,
                        place,
                        now,
                        place.text().contains("POKE") ? machine.read(0, Memory.SIZE) : null))
                .orElse(null);
        return true;
    }

    /** Tells of the last statement, which no other has followed. */
    public void finish() {
        finish(Values.of(machine));
    }

    private void finish(Values now) {
        if (started == null) {
            return;
        }
        Values before = started.values();
        Stream<String> variables = now.entries().stream()
                .flatMap(entry -> entry.isArray() && !before.has(entry)
                        ? Stream.concat(
                                Stream.of("DIM " + entry.declaration()),
                                assignments(now, entry, IntStream.range(0, entry.size()))
                                        .filter(change -> !change.endsWith("=0") && !change.endsWith("=\"\"")))
                        : assignments(now, entry, now.changedSince(before, entry)));
        List<String> changes = Stream.concat(variables, pokes(started.memory()))
                .limit(MOST_CHANGES + 1)
                .toList();
        Place place = started.place();
        String statement = "#%d %s %s"
                .formatted(
                        started.number(),
                        place.line() == Status.NO_LINE ? "typed" : place.line(),
                        place.text().strip());
        lines.accept(Shown.text(
                changes.isEmpty()
                        ? statement
                        : statement + "  -> "
                                + String.join(", ", changes.subList(0, Math.min(changes.size(), MOST_CHANGES)))
                                + (changes.size() > MOST_CHANGES ? ", ..." : "")));
        started = null;
    }

    private static Stream<String> assignments(Values values, Values.Entry entry, IntStream elements) {
        return elements.mapToObj(element -> entry.nameOf(element) + "=" + values.value(entry, element));
    }

    private Stream<String> pokes(byte @Nullable [] before) {
        return before == null
                ? Stream.empty()
                : IntStream.range(0, Memory.SIZE)
                        .filter(address -> (byte) memory.read(address) != before[address] && !isBasicsOwn(address))
                        .mapToObj(address -> "PEEK(" + (short) address + ")=" + memory.read(address));
    }

    /** Any statement may change these, in working out what to POKE. */
    private boolean isBasicsOwn(int address) {
        return (address >= Layout.CURRENT_LINE && address < Program.ADDRESS)
                || (address >= memory.readWord(Layout.VARIABLES_START) && address < memory.readWord(Layout.ARRAYS_END))
                || (address > memory.readWord(Layout.STACK_TOP) && address <= memory.readWord(Layout.STRINGS_TOP));
    }
}
