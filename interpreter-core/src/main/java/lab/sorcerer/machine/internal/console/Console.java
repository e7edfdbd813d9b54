package lab.sorcerer.machine.internal.console;

import lab.sorcerer.machine.MachineEvent.Source;
import lab.sorcerer.machine.internal.Clock;
import lab.sorcerer.machine.internal.EventLog;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.numbers.NumberWriter;
import lab.sorcerer.machine.internal.snapshot.Saved;
import lab.sorcerer.proto.snapshot.v1.OutputState;

/** BASIC's idea of the page: the column, the line width, print zones and NULLs, for the screen or the printer. */
public final class Console {
    private static final int ZONE_WIDTH = 14;
    private static final int CYCLES_PER_PRINTED_CHARACTER = 1300;

    private final Memory memory;
    private final Clock clock;
    private final OutputChannel output;
    private final EventLog events;
    private Source source = Source.PROGRAM;
    private boolean toPrinter;
    private int printerColumn;

    public Console(Memory memory, Clock clock, OutputChannel output, EventLog events) {
        this.memory = memory;
        this.clock = clock;
        this.output = output;
        this.events = events;
    }

    public void printTo(boolean printer) {
        toPrinter = printer;
    }

    public void unmute() {
        memory.write(Layout.MUTED, 0);
    }

    public int column() {
        return toPrinter ? printerColumn : memory.read(Layout.COLUMN);
    }

    /** Prints text in which, as in any string, a carriage return zeroes the column. */
    public void print(String text) {
        for (int index = 0; index < text.length(); index++) {
            put(text.charAt(index));
            if (text.charAt(index) == '\r') {
                returned();
            }
        }
    }

    /** Keeps the number's digits on one line. */
    public void printNumber(double value) {
        String text = NumberWriter.write(value);
        if (((column() + text.length()) & 0xFF) >= memory.read(Layout.LINE_WIDTH)) {
            newLine();
        }
        print(text);
        put(' ');
    }

    public void nextZone() {
        if (column() >= memory.read(Layout.LAST_ZONE)) {
            newLine();
        } else {
            spaces(ZONE_WIDTH - column() % ZONE_WIDTH);
        }
    }

    public void tab(int column) {
        spaces(column - column());
    }

    public void spaces(int count) {
        for (int done = 0; done < count; done++) {
            put(' ');
        }
    }

    public void newLine() {
        put('\r');
        put('\n');
        returned();
    }

    /** Ends the last line of an LLIST, as READY ends that of a LIST. */
    public void endPrinterLine() {
        if (toPrinter && printerColumn != 0) {
            newLine();
        }
    }

    /** A message from BASIC itself, at the start of a line. */
    public void announce(String message) {
        unmute();
        source = Source.SYSTEM;
        if (column() != 0) {
            newLine();
        }
        print(message);
        source = Source.PROGRAM;
    }

    void echo(int character) {
        source = Source.ECHO;
        if (character == '\r') {
            newLine();
        } else {
            put(character);
        }
        source = Source.PROGRAM;
    }

    public void put(int character) {
        if (memory.read(Layout.MUTED) != 0) {
            return;
        }
        if (character >= ' ') {
            if (column() == memory.read(Layout.LINE_WIDTH)) {
                newLine();
            }
            setColumn(column() + 1);
        }
        if (toPrinter) {
            clock.spend(CYCLES_PER_PRINTED_CHARACTER);
            events.printed(character);
        } else {
            output.add(source, character);
        }
    }

    private void returned() {
        setColumn(0);
        for (int nulls = (memory.read(Layout.NULLS) - 1) & 0xFF; nulls > 0; nulls--) {
            put(0);
        }
    }

    private void setColumn(int column) {
        if (toPrinter) {
            printerColumn = column & 0xFF;
        } else {
            memory.write(Layout.COLUMN, column);
        }
    }

    public void save(OutputState.Builder state) {
        state.setToPrinter(toPrinter).setPrinterColumn(printerColumn);
    }

    public void restore(OutputState state) {
        toPrinter = state.getToPrinter();
        printerColumn = Saved.unsignedByte(state.getPrinterColumn());
    }
}
