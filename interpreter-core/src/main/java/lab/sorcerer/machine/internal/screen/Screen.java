package lab.sorcerer.machine.internal.screen;

import lab.sorcerer.machine.ScreenFrame;
import lab.sorcerer.machine.internal.Clock;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.memory.MonitorArea;

/** The Monitor's screen driver. The cursor's place is in the work area, where programs move it. */
public final class Screen {
    public static final int CELLS = ScreenFrame.COLUMNS * ScreenFrame.ROWS;

    private static final int ROW = ScreenFrame.COLUMNS;
    private static final int CURSOR = '_';

    private static final int LEFT = 0x01;
    private static final int ERASE = 0x08;
    private static final int CLEAR = 0x0C;
    private static final int HOME = 0x11;
    private static final int RIGHT = 0x13;
    private static final int UP = 0x17;
    private static final int DOWN = 0x1A;

    private static final int CYCLES_PER_CHARACTER = 1300;
    private static final int CYCLES_PER_SCROLL = 42_000;
    private static final int CYCLES_PER_CLEAR = 115_000;

    private final Memory memory;
    private final Clock clock;
    private long scrolls;
    private boolean moving;

    public Screen(Memory memory, Clock clock) {
        this.memory = memory;
        this.clock = clock;
    }

    public void put(int character) {
        clock.spend(CYCLES_PER_CHARACTER);
        eraseCursor();
        if (act(character)) {
            drawCursor();
        }
    }

    /** False for a move that the edge blocks, which leaves the cursor erased. */
    private boolean act(int character) {
        switch (character) {
            case LEFT -> {
                return left();
            }
            case UP -> {
                return up();
            }
            case ERASE -> {
                left();
                write(' ');
                left();
            }
            case CLEAR -> wipe();
            case HOME -> home();
            case RIGHT -> right();
            case '\r' -> MonitorArea.CURSOR_COLUMN.writeWord(memory, 0);
            case '\n', DOWN -> down();
            default -> {
                if (character >= ' ') {
                    write(character);
                }
            }
        }
        return true;
    }

    public void clear() {
        wipe();
        drawCursor();
    }

    public int cursorAddress() {
        return (Layout.SCREEN + row() + column()) & 0xFFFF;
    }

    public int column() {
        return MonitorArea.CURSOR_COLUMN.readWord(memory);
    }

    /** Whether printing writes only above this address, and goes on doing so: the cursor is on the screen. */
    public boolean staysAbove(int address) {
        int workArea = MonitorArea.START.address(memory);
        return workArea > address && workArea + MonitorArea.DEPTH < Layout.ROM_START && row() < CELLS && column() < ROW;
    }

    /** Whether the byte has a say in where printing writes. */
    public boolean dependsOn(int address) {
        return (char) (address - Layout.RAM_TOP) < 2 || (char) (address - MonitorArea.CURSOR_ROW.address(memory)) < 4;
    }

    public void drawCursor() {
        memory.write(MonitorArea.UNDER_CURSOR.address(memory), memory.read(cursorAddress()));
        moving = true;
        memory.write(cursorAddress(), CURSOR);
        moving = false;
    }

    public void eraseCursor() {
        moving = true;
        memory.write(cursorAddress(), memory.read(MonitorArea.UNDER_CURSOR.address(memory)));
        moving = false;
    }

    /** Whether the write under way only moves the cursor, or scrolls. */
    public boolean isMoving() {
        return moving;
    }

    /** How often it has scrolled. This is not part of a snapshot. */
    public long scrolls() {
        return scrolls;
    }

    public ScreenFrame frame() {
        return ScreenFrame.of(
                memory.readBytes(Layout.SCREEN, CELLS), memory.readBytes(Layout.GLYPHS, Memory.SIZE - Layout.GLYPHS));
    }

    private int row() {
        return MonitorArea.CURSOR_ROW.readWord(memory);
    }

    private void write(int character) {
        memory.write(cursorAddress(), character);
        right();
    }

    /** The screen never wraps. */
    private void right() {
        if (column() != ROW - 1) {
            MonitorArea.CURSOR_COLUMN.writeWord(memory, column() + 1);
        }
    }

    private boolean left() {
        boolean moves = column() != 0;
        MonitorArea.CURSOR_COLUMN.writeWord(memory, moves ? column() - 1 : 0);
        return moves;
    }

    private boolean up() {
        boolean moves = row() >= ROW;
        MonitorArea.CURSOR_ROW.writeWord(memory, moves ? row() - ROW : row());
        return moves;
    }

    private void down() {
        if (row() < CELLS - ROW) {
            MonitorArea.CURSOR_ROW.writeWord(memory, row() + ROW);
        } else {
            clock.spend(CYCLES_PER_SCROLL);
            scrolls++;
            moving = true;
            memory.move(Layout.SCREEN + ROW, Layout.SCREEN, CELLS - ROW);
            memory.fill(Layout.SCREEN + CELLS - ROW, ROW, ' ');
            moving = false;
        }
    }

    private void home() {
        MonitorArea.CURSOR_ROW.writeWord(memory, 0);
        MonitorArea.CURSOR_COLUMN.writeWord(memory, 0);
    }

    private void wipe() {
        clock.spend(CYCLES_PER_CLEAR);
        memory.fill(Layout.SCREEN, CELLS, ' ');
        memory.writeBytes(Layout.STANDARD_GRAPHICS, Font.graphics());
        home();
    }
}
