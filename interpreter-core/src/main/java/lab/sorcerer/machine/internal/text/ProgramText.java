package lab.sorcerer.machine.internal.text;

import lab.sorcerer.machine.BasicError;
import lab.sorcerer.machine.Program;
import lab.sorcerer.machine.internal.BasicException;
import lab.sorcerer.machine.internal.firmware.Rom;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;

/** The stored program: lines of link, number, crunched text and 00, ended by a zero link. */
public final class ProgramText {
    /** More lines than memory can hold: a walk that takes this many steps is going round in a circle. */
    public static final int MOST_LINES = Memory.SIZE / 5;

    private final Memory memory;

    public ProgramText(Memory memory) {
        this.memory = memory;
    }

    public int start() {
        return memory.readWord(Layout.PROGRAM_START);
    }

    public int end() {
        return memory.readWord(Layout.VARIABLES_START);
    }

    public boolean isLine(int line) {
        return after(line) != 0;
    }

    public int after(int line) {
        return memory.readWord(line);
    }

    public int number(int line) {
        return memory.readWord(line + 2);
    }

    /** The first line with this number or a higher one, or else the zero link. */
    public int seek(int number) {
        int line = start();
        for (int steps = 0; steps < MOST_LINES && isLine(line) && number(line) < number; steps++) {
            line = after(line);
        }
        return line;
    }

    public boolean isNumbered(int line, int number) {
        return isLine(line) && number(line) == number;
    }

    /** Whether machine code lies over BASIC's work area. A program that only moves its own start leaves the rest sound. */
    public boolean isOverwritten() {
        boolean warmStart = memory.readWord(Layout.WARM_START_JUMP + 1) == Rom.WARM_START;
        return start() != Program.ADDRESS && !(warmStart && memory.read(start() - 1) == 0);
    }

    /** With anything carried behind the last line, unless that is only the spare byte that CSAVE records. */
    public Program program() {
        if (isOverwritten()) {
            return Program.EMPTY;
        }
        boolean spareByte = seek(Integer.MAX_VALUE) + 3 == end();
        return Program.of(memory.readBytes(start(), Math.max(2, end() - start() - (spareByte ? 1 : 0))));
    }

    /** Takes the bytes from the usual start up to {@code end} as the program. */
    public void adopt(int end) {
        memory.write(Program.ADDRESS - 1, 0);
        memory.writeWord(Layout.PROGRAM_START, Program.ADDRESS);
        memory.writeWord(Layout.VARIABLES_START, end);
    }

    public void erase() {
        memory.writeWord(start(), 0);
        memory.writeWord(Layout.VARIABLES_START, start() + 2);
    }

    /**
     * Adds, replaces or, given no text, deletes a line.
     *
     * @param limit the address that the program may grow up to
     */
    public void store(int number, byte[] text, int limit) {
        int line = seek(number);
        boolean exists = isNumbered(line, number);
        if (!exists && text.length == 0) {
            throw new BasicException(
                    BasicError.UNDEFINED_LINE, "a number on its own deletes that line, and there is no line " + number);
        }
        int rest = exists ? after(line) : line;
        int size = text.length == 0 ? 0 : text.length + 5;
        int newEnd = end() + line + size - rest;
        if (newEnd > end() && newEnd > limit) {
            throw new BasicException(BasicError.OUT_OF_MEMORY, "the program has no room for this line");
        }
        memory.move(rest, line + size, end() - rest);
        memory.writeWord(Layout.VARIABLES_START, newEnd);
        if (size > 0) {
            memory.writeWord(line, line + size);
            memory.writeWord(line + 2, number);
            memory.writeBytes(line + 4, text);
            memory.write(line + size - 1, 0);
        }
        relink();
    }

    /** Points each link at the byte after its line's 00. */
    public void relink() {
        for (int line = start(); line < Memory.SIZE && isLine(line); ) {
            int next = new TextCursor(memory, line + 4).skipLine() + 1;
            memory.writeWord(line, next);
            line = next;
        }
    }

    /** A line as LIST shows it. Outside quotes, any byte that is a token is spelled out. */
    public String listed(int line) {
        return number(line) + " " + listed(line + 4, Memory.SIZE);
    }

    /** Likewise, from one address up to another, or to the end of the line. */
    public String listed(int from, int to) {
        StringBuilder text = new StringBuilder();
        boolean quoted = false;
        for (TextCursor cursor = new TextCursor(memory, from, to); cursor.peekRaw() != 0; cursor.advance()) {
            int character = cursor.peekRaw();
            quoted ^= character == '"';
            Keyword keyword = quoted ? null : Keyword.ofToken(character);
            if (keyword == null) {
                text.append((char) character);
            } else {
                text.append(keyword.text());
            }
        }
        return text.toString();
    }
}
