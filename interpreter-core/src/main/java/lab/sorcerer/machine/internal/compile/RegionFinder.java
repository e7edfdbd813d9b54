package lab.sorcerer.machine.internal.compile;

import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import lab.sorcerer.machine.internal.Computer;
import lab.sorcerer.machine.internal.decode.Instruction;
import lab.sorcerer.machine.internal.decode.Routine;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.values.ControlStack;

/** Gathers the statements that have been running around a hot one, the hottest first. */
final class RegionFinder {
    /** The JVM's time to optimize a method grows faster than the method, and it soon stops inlining. */
    private static final int MOST_INSTRUCTIONS = 260;

    /** What a statement's own bookkeeping weighs, in instructions. */
    private static final int STATEMENT_WEIGHT = 2;

    private final Computer computer;
    private final UnpackedVariables variables;
    private final NavigableMap<Integer, Region.Statement> statements = new TreeMap<>();
    private final Assumptions assumptions = new Assumptions();

    /** Each is a statement's heat, negated, above its address. */
    private final Queue<Long> waiting = new PriorityQueue<>();

    private final Set<Integer> seen = new HashSet<>();
    private int size;
    private long cycles;
    private int room;
    private boolean prints;

    RegionFinder(Computer computer, UnpackedVariables variables) {
        this.computer = computer;
        this.variables = variables;
    }

    /** The region is empty if the hot statement itself cannot be compiled. */
    Region around(int entry) {
        offer(entry);
        while (!waiting.isEmpty()) {
            int address = waiting.remove().intValue();
            Routine routine = computer.code.decodedAt(address);
            if (routine == null) {
                continue; // Decoding an FN has overfilled the cache.
            }
            Survey survey = new Survey(computer, routine);
            int weight = survey.instructions + STATEMENT_WEIGHT;
            if (survey.length > 0 && (size == 0 || size + weight <= MOST_INSTRUCTIONS)) {
                size += weight;
                add(address, routine, survey);
            }
        }
        List<Region.Statement> found = List.copyOf(statements.values());
        chooseTypes(found);
        return new Region(found, assumptions, cycles, room + ControlStack.FOR_SIZE, prints);
    }

    private void chooseTypes(List<Region.Statement> found) {
        for (UserFunction function : assumptions.functions.values()) {
            variables.makeDouble(function.parameter());
        }
        for (int slot : assumptions.numbers) {
            double limit = computer.stack.limitOf(computer.variables.find(slot));
            if (variables.mayBeWhole(slot) && Math.abs(limit) <= UnpackedVariables.LARGEST_WHOLE) {
                assumptions.wholes.add(slot);
            }
        }
        TypeInference.narrow(assumptions.wholes, found);
        for (int slot : assumptions.numbers) {
            if (!assumptions.wholes.contains(slot)) {
                variables.makeDouble(slot);
            }
        }
    }

    private void offer(int address) {
        Routine routine = computer.code.decodedAt(address);
        if (routine != null
                && routine.heat > 0
                && routine.compiled == null
                && !Layout.isTyped(address)
                && seen.add(address)) {
            waiting.add((long) -routine.heat << 32 | address);
        }
    }

    private void add(int address, Routine routine, Survey survey) {
        assumptions.addAll(survey.assumptions);
        cycles += survey.cycles;
        room = Math.max(room, survey.room);
        prints |= survey.prints;
        for (int index = 0; index < survey.length; index++) {
            long instruction = routine.code[index];
            switch (Instruction.op(instruction)) {
                case JUMP, UNLESS -> offer(Instruction.first(instruction));
                case GOSUB -> {
                    offer(Instruction.first(instruction));
                    offer(Instruction.second(instruction));
                }
                case NEXT, RETURN -> offer(routine.lastJump);
                default -> {}
            }
        }
        statements.put(
                address, new Region.Statement(address, routine, survey.length, routine.lastJump, survey.loopSlot));
    }
}
