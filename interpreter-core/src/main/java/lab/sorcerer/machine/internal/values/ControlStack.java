package lab.sorcerer.machine.internal.values;

import java.util.ArrayList;
import java.util.List;
import lab.sorcerer.machine.BasicError;
import lab.sorcerer.machine.internal.BasicException;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.text.Names;

/**
 * The stack of FOR and GOSUB frames, which grows down from string space towards the arrays.
 *
 * <p>A place to go back to is an address in the text, in the high half of an int, and its line number.
 */
public final class ControlStack {
    /** For {@link #unwindTo}: whichever loop is innermost. */
    public static final int ANY_VARIABLE = 0;

    // A frame starts with its statement's token, and ends with the line number and text address to go back to.
    private static final int FOR = 0x81;
    private static final int FOR_VARIABLE = 1;
    private static final int FOR_DIRECTION = 3;
    private static final int FOR_STEP = 4;
    private static final int FOR_LIMIT = 8;
    private static final int FOR_PLACE = 12;
    public static final int FOR_SIZE = 16;
    private static final int GOSUB = 0x8D;
    private static final int GOSUB_PLACE = 1;
    private static final int GOSUB_SIZE = 5;

    /** OM comes while this much is still free. */
    private static final int MARGIN = 54;

    /** More bytes of frames than a sound program has. */
    private static final int DEEP = 1_000;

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

    public boolean hasRoom(int bytes) {
        return free() >= bytes + MARGIN;
    }

    public void requireRoom(int bytes) {
        if (!hasRoom(bytes)) {
            throw full();
        }
    }

    private BasicException full() {
        boolean deep = memory.readWord(Layout.STACK_TOP) - pointer > DEEP;
        return new BasicException(
                BasicError.OUT_OF_MEMORY,
                deep ? "GOSUBs have piled up; look for a subroutine that is left by GOTO, or that calls itself" : "");
    }

    public void gosub(int place) {
        requireRoom(6);
        pointer -= GOSUB_SIZE;
        memory.write(pointer, GOSUB);
        memory.writeInt(pointer + GOSUB_PLACE, place);
    }

    /** Drops the loops opened since the GOSUB, and gives the place to go on from. */
    public int returnFromGosub() {
        int frame = pointer;
        while (frame < Memory.SIZE && memory.read(frame) == FOR) {
            frame += FOR_SIZE;
        }
        if (memory.read(frame) != GOSUB) {
            throw new BasicException(BasicError.RETURN_WITHOUT_GOSUB);
        }
        setPointer(frame + GOSUB_SIZE);
        return memory.readInt(frame + GOSUB_PLACE);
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
        memory.writeInt(pointer, direction(step, 0) << 24 | variable << 8 | FOR);
        memory.writeNumber(pointer + FOR_STEP, step);
        memory.writeNumber(pointer + FOR_LIMIT, limit);
        memory.writeInt(pointer + FOR_PLACE, body);
    }

    /** Drops the loops inside the one on this variable, and gives the address of that loop's variable. */
    public int unwindTo(int variable) {
        int frame = findLoop(variable);
        if (frame == NO_LOOP) {
            throw noLoop();
        }
        pointer = frame;
        return memory.readWord(frame + FOR_VARIABLE);
    }

    private BasicException noLoop() {
        String cause = switch (memory.read(pointer)) {
            case FOR ->
                "NEXT names a variable that has no open loop; the innermost one is FOR "
                        + Names.written(memory.readWord(memory.readWord(pointer + FOR_VARIABLE) - 2));
            case GOSUB -> "this subroutine has no open FOR, and NEXT cannot reach one from before its GOSUB";
            default -> "";
        };
        return new BasicException(BasicError.NEXT_WITHOUT_FOR, cause);
    }

    /** Whether the innermost frame is a loop on the variable, and lies clear of string space. */
    public boolean isLoop(int variable) {
        return (memory.readInt(pointer) & 0xFF_FFFF) == (variable << 8 | FOR)
                && pointer + FOR_SIZE <= memory.readWord(Layout.STACK_TOP);
    }

    /** The innermost loop's step. */
    public double step() {
        return memory.readNumber(pointer + FOR_STEP);
    }

    public double limit() {
        return memory.readNumber(pointer + FOR_LIMIT);
    }

    /** The innermost loop ends when its variable lies in this {@link #direction(double, double) direction} from its limit. */
    public int direction() {
        return (byte) memory.read(pointer + FOR_DIRECTION);
    }

    /** Drops the innermost loop, and says so, if its variable's new value ends it. */
    public boolean closeLoopAt(double value) {
        boolean ends = direction(value, limit()) == direction();
        if (ends) {
            dropLoop();
        }
        return ends;
    }

    public void dropLoop() {
        setPointer(pointer + FOR_SIZE);
    }

    /** The place where the innermost loop's body starts. */
    public int body() {
        return memory.readInt(pointer + FOR_PLACE);
    }

    /** An open GOSUB, or a FOR with the address of its variable. */
    public record Frame(int address, int place, int variable, double limit, double step) {
        public boolean isLoop() {
            return variable != NO_LOOP;
        }
    }

    /** The frames above so many bytes that belong to FNs, innermost first. */
    public List<Frame> frames(int skipped, int most) {
        List<Frame> frames = new ArrayList<>();
        for (int at = pointer + skipped; at < Memory.SIZE && frames.size() < most; ) {
            if (memory.read(at) == FOR) {
                frames.add(new Frame(
                        at,
                        memory.readInt(at + FOR_PLACE),
                        memory.readWord(at + FOR_VARIABLE),
                        memory.readNumber(at + FOR_LIMIT),
                        memory.readNumber(at + FOR_STEP)));
                at += FOR_SIZE;
            } else if (memory.read(at) == GOSUB) {
                frames.add(new Frame(at, memory.readInt(at + GOSUB_PLACE), NO_LOOP, 0, 0));
                at += GOSUB_SIZE;
            } else {
                break;
            }
        }
        return frames;
    }

    /** The limit of the loop on this variable; 0 if NEXT would find none. */
    public double limitOf(int variable) {
        int frame = findLoop(variable);
        return frame == NO_LOOP ? 0 : memory.readNumber(frame + FOR_LIMIT);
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

    /** 1, 0 or −1. */
    public static int direction(double value, double from) {
        return value > from ? 1 : value < from ? -1 : 0;
    }
}
