package lab.sorcerer.machine.internal.values;

import lab.sorcerer.machine.BasicError;
import lab.sorcerer.machine.internal.BasicException;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.numbers.Numbers;

/** The stack of FOR and GOSUB frames, which grows down from string space towards the arrays. */
public final class ControlStack {
    /** From {@link #next}: the loop is over. */
    public static final int FINISHED = -1;

    /** For {@link #next}: whichever loop is innermost. */
    public static final int ANY_VARIABLE = 0;

    // A frame starts with its statement's token, and ends with the line number and text address to go back to.
    private static final int FOR = 0x81;
    private static final int FOR_VARIABLE = 1;
    private static final int FOR_DIRECTION = 3;
    private static final int FOR_STEP = 4;
    private static final int FOR_LIMIT = 8;
    private static final int FOR_PLACE = 12;
    private static final int FOR_SIZE = 16;
    private static final int GOSUB = 0x8D;
    private static final int GOSUB_PLACE = 1;
    private static final int GOSUB_SIZE = 5;

    /** OM comes while this much is still free. */
    private static final int MARGIN = 54;

    private static final int NO_LOOP = -1;

    private final Memory memory;
    private int pointer;

    public ControlStack(Memory memory) {
        this.memory = memory;
    }

    public int pointer() {
        return pointer;
    }

    public void setPointer(int address) {
        pointer = address & 0xFFFF;
    }

    /** Drops every frame. */
    public void reset() {
        setPointer(memory.readWord(Layout.STACK_TOP) - 2);
        memory.writeWord(pointer, 0);
    }

    /** The gap between the arrays and the stack. */
    public int free() {
        return pointer - memory.readWord(Layout.ARRAYS_END);
    }

    public void requireRoom(int bytes) {
        if (free() < bytes + MARGIN) {
            throw new BasicException(BasicError.OUT_OF_MEMORY);
        }
    }

    public void gosub(int returnTo) {
        requireRoom(6);
        pointer -= GOSUB_SIZE;
        memory.write(pointer, GOSUB);
        remember(pointer + GOSUB_PLACE, returnTo);
    }

    /** Drops the loops opened since the GOSUB, and gives the address to go on from. */
    public int returnFromGosub() {
        int frame = pointer;
        while (frame < Memory.SIZE && memory.read(frame) == FOR) {
            frame += FOR_SIZE;
        }
        if (memory.read(frame) != GOSUB) {
            throw new BasicException(BasicError.RETURN_WITHOUT_GOSUB);
        }
        setPointer(frame + GOSUB_SIZE);
        return recall(frame + GOSUB_PLACE);
    }

    /** Drops any loop on this variable, with those inside it, and gives the variable back. */
    public int openLoop(int variable) {
        int frame = findLoop(variable);
        if (frame != NO_LOOP) {
            setPointer(frame + FOR_SIZE);
        }
        requireRoom(FOR_SIZE);
        return variable;
    }

    public void pushLoop(int body, int variable, double limit, double step) {
        setPointer(pointer - FOR_SIZE);
        memory.write(pointer, FOR);
        memory.writeWord(pointer + FOR_VARIABLE, variable);
        memory.write(pointer + FOR_DIRECTION, direction(step, 0));
        memory.writeNumber(pointer + FOR_STEP, step);
        memory.writeNumber(pointer + FOR_LIMIT, limit);
        remember(pointer + FOR_PLACE, body);
    }

    /** Steps a loop, and gives the address of its body or {@link #FINISHED}. */
    public int next(int variable) {
        int frame = pointer;
        if (memory.read(frame) != FOR || memory.readWord(frame + FOR_VARIABLE) != variable) {
            frame = unwindTo(variable);
        }
        int address = memory.readWord(frame + FOR_VARIABLE);
        double value = Numbers.add(memory.readNumber(address), memory.readNumber(frame + FOR_STEP));
        memory.writeNumber(address, value);
        if (direction(value, memory.readNumber(frame + FOR_LIMIT)) == (byte) memory.read(frame + FOR_DIRECTION)) {
            setPointer(frame + FOR_SIZE);
            return FINISHED;
        }
        return recall(frame + FOR_PLACE);
    }

    private int unwindTo(int variable) {
        int frame = findLoop(variable);
        if (frame == NO_LOOP) {
            throw new BasicException(BasicError.NEXT_WITHOUT_FOR);
        }
        pointer = frame;
        return frame;
    }

    /** Never looks past a GOSUB. */
    private int findLoop(int variable) {
        for (int frame = pointer; frame < Memory.SIZE && memory.read(frame) == FOR; frame += FOR_SIZE) {
            if (variable == ANY_VARIABLE || memory.readWord(frame + FOR_VARIABLE) == variable) {
                return frame;
            }
        }
        return NO_LOOP;
    }

    private static int direction(double value, double from) {
        return value > from ? 1 : value < from ? -1 : 0;
    }

    private void remember(int place, int text) {
        memory.writeInt(place, text << 16 | memory.readWord(Layout.CURRENT_LINE));
    }

    private int recall(int place) {
        int saved = memory.readInt(place);
        memory.writeWord(Layout.CURRENT_LINE, saved);
        return saved >>> 16;
    }
}
