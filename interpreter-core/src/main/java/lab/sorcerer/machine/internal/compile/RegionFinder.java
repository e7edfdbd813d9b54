package lab.sorcerer.machine.internal.compile;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import lab.sorcerer.machine.internal.Computer;
import lab.sorcerer.machine.internal.decode.Instruction;
import lab.sorcerer.machine.internal.decode.Op;
import lab.sorcerer.machine.internal.decode.Routine;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.text.Names;

/** Gathers the statements that have been running around a hot one. */
final class RegionFinder {
    /** The JVM stops optimizing a method well before it refuses to load one. */
    private static final int MOST_INSTRUCTIONS = 260;

    /** What a statement's own bookkeeping weighs, in instructions. */
    private static final int STATEMENT_WEIGHT = 2;

    private static final int NO_SLOT = -1;

    private final Computer computer;
    private final List<Region.Statement> statements = new ArrayList<>();
    private final NavigableMap<Integer, Integer> variables = new TreeMap<>();
    private final NavigableMap<Integer, Region.Shape> arrays = new TreeMap<>();
    private final Deque<Integer> waiting = new ArrayDeque<>();
    private final Set<Integer> seen = new HashSet<>();

    RegionFinder(Computer computer) {
        this.computer = computer;
    }

    /** The region is empty if the hot statement itself cannot be compiled. */
    Region around(int entry) {
        waiting.add(entry);
        int size = 0;
        while (!waiting.isEmpty()) {
            int address = waiting.remove();
            Routine routine = computer.code.decodedAt(address);
            if (routine != null && routine.heat != 0 && !Layout.isTyped(address) && seen.add(address)) {
                int length = compilableLength(routine);
                if (length > 0 && size + length + STATEMENT_WEIGHT <= MOST_INSTRUCTIONS) {
                    size += length + STATEMENT_WEIGHT;
                    add(address, routine, length);
                }
            }
        }
        return new Region(List.copyOf(statements), variables, arrays);
    }

    /** All of the statement, or else as far as the last THEN that can be reached, or else nothing. */
    private int compilableLength(Routine routine) {
        int upToThen = 0;
        for (int index = 0; index < routine.code.length; index++) {
            if (!canCompile(routine, index)) {
                return upToThen;
            }
            if (Instruction.op(routine.code[index]) == Op.UNLESS) {
                upToThen = index + 1;
            }
        }
        return routine.code.length;
    }

    private boolean canCompile(Routine routine, int index) {
        long instruction = routine.code[index];
        Op op = Instruction.op(instruction);
        int slot = Instruction.first(instruction);
        return switch (op) {
            case TARGET -> computer.variables.find(slot) != Layout.NOTHING;
            case ELEMENT -> {
                Region.Shape shape = Region.Shape.of(computer.arrays, slot);
                yield shape != null && shape.dimensions() == Instruction.second(instruction);
            }
            case NEXT -> isSimpleNext(routine, index);
            default -> Calls.covers(op) || RegionTranslator.INLINE.contains(op);
        };
    }

    /** A statement of nothing but NEXT, on numeric variables that it names or on one that it has been seen to step. */
    private boolean isSimpleNext(Routine routine, int index) {
        for (int before = 0; before < index; before++) {
            if (Instruction.op(routine.code[before]) == Op.UNLESS) {
                return false;
            }
        }
        long operand = routine.code[index - 1];
        return Instruction.op(operand) == Op.TARGET
                ? !Names.isString(Instruction.first(operand))
                : Instruction.op(operand) == Op.NUMBER && index == 1 && loopSlot(routine) != NO_SLOT;
    }

    private int loopSlot(Routine routine) {
        if (routine.lastLoopVariable != 0) {
            int name = computer.memory.readWord(routine.lastLoopVariable - 2);
            for (int slot = 0; !Names.isString(slot); slot++) {
                if (Names.stored(slot) == name && computer.variables.find(slot) == routine.lastLoopVariable) {
                    return slot;
                }
            }
        }
        return NO_SLOT;
    }

    private void add(int address, Routine routine, int length) {
        List<Long> code = Arrays.stream(routine.code, 0, length).boxed().toList();
        int loopSlot = loopSlot(routine);
        if (loopSlot != NO_SLOT) {
            variables.put(loopSlot, routine.lastLoopVariable);
        }
        boolean guesses = false;
        for (long instruction : code) {
            int first = Instruction.first(instruction);
            switch (Instruction.op(instruction)) {
                case VARIABLE, FIND, TARGET -> variables.put(first, computer.variables.find(first));
                case ELEMENT -> arrays.put(first, Objects.requireNonNull(Region.Shape.of(computer.arrays, first)));
                case JUMP, UNLESS -> waiting.add(first);
                case GOSUB -> waiting.addAll(List.of(first, Instruction.second(instruction)));
                case NEXT, RETURN -> guesses = true;
                default -> {}
            }
        }
        int likelyNext = guesses ? routine.lastJump : 0;
        if (guesses) {
            waiting.addFirst(likelyNext);
        }
        statements.add(new Region.Statement(address, routine.line, routine.cycles, code, likelyNext, loopSlot));
    }
}
