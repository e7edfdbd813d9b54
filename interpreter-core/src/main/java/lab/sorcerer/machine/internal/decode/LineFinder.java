package lab.sorcerer.machine.internal.decode;

import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.text.ProgramText;

/** Resolves line numbers for a decoder, and watches every link and number that the answer depends on. */
final class LineFinder {
    static final int NONE = -1;

    /** What the original spends on each line that a search passes. */
    private static final int CYCLES_PER_LINE = 150;

    private final ProgramText program;
    private final Memory.Watch watch;
    private final RoutineBuilder out;

    LineFinder(Memory memory, Memory.Watch watch, RoutineBuilder out) {
        this.program = new ProgramText(memory);
        this.watch = watch;
        this.out = out;
    }

    /** The address of the separator before the first line. */
    int start() {
        watch.add(Layout.PROGRAM_START, 2);
        return (program.start() - 1) & 0xFFFF;
    }

    /** The address of the separator before the line, or {@link #NONE}. */
    int find(int number) {
        return search(start() + 1, number);
    }

    /**
     * As {@link #find}, for a jump from the given address. A jump forward looks from the next line first, which matters
     * to its cost, and to programs whose numbers are out of order.
     */
    int findFrom(int address, int number) {
        int line = start() + 1;
        for (int steps = 0; steps < ProgramText.MOST_LINES && isLine(line) && line <= address; steps++) {
            int next = program.after(line);
            if (address < next && program.number(line) < number) {
                int found = search(next, number);
                return found == NONE ? find(number) : found;
            }
            line = next;
        }
        return find(number);
    }

    private int search(int from, int number) {
        int line = from;
        for (int steps = 0; steps < ProgramText.MOST_LINES && isLine(line) && program.number(line) < number; steps++) {
            out.spend(CYCLES_PER_LINE);
            line = program.after(line);
        }
        return isLine(line) && program.number(line) == number ? (line - 1) & 0xFFFF : NONE;
    }

    private boolean isLine(int line) {
        watch.add(line, 4);
        return program.isLine(line);
    }
}
