package lab.sorcerer.machine.internal.monitor;

import java.util.HexFormat;
import lab.sorcerer.machine.MachineEvent.Source;
import lab.sorcerer.machine.internal.Clock;
import lab.sorcerer.machine.internal.Flow;
import lab.sorcerer.machine.internal.cassette.TapeFormat;
import lab.sorcerer.machine.internal.cassette.TapeName;
import lab.sorcerer.machine.internal.cassette.TapeReader;
import lab.sorcerer.machine.internal.cassette.TapeWriter;
import lab.sorcerer.machine.internal.console.OutputChannel;
import lab.sorcerer.machine.internal.firmware.Processor;
import lab.sorcerer.machine.internal.firmware.Rom;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.memory.MonitorArea;
import lab.sorcerer.machine.internal.monitor.MonitorLine.InvalidParameter;

/** The Monitor's commands. Only the first two letters of each count. */
public final class Monitor {
    private static final String NEW_LINE = "\r\n";
    private static final String DUMP_HEADING = "\r\nADDR   0  1  2  3   4  5  6  7   8  9  A  B   C  D  E  F\r\n\r\n";
    private static final HexFormat HEX = HexFormat.of().withUpperCase();
    private static final int FAST_TAPE = 0x40;
    private static final int CYCLES_PER_COMMAND = 2000;
    private static final int CYCLES_PER_MOVED_BYTE = 21;

    private final Memory memory;
    private final Clock clock;
    private final Flow flow;
    private final OutputChannel output;
    private final Processor processor;
    private final TapeReader reader;
    private final TapeWriter writer;

    public Monitor(
            Memory memory,
            Clock clock,
            Flow flow,
            OutputChannel output,
            Processor processor,
            TapeReader reader,
            TapeWriter writer) {
        this.memory = memory;
        this.clock = clock;
        this.flow = flow;
        this.output = output;
        this.processor = processor;
        this.reader = reader;
        this.writer = writer;
    }

    /** Sets up the work area. */
    public void switchOn() {
        memory.writeWord(Layout.RAM_TOP, memory.ramSize() - 1);
        memory.fill(MonitorArea.START.address(memory), MonitorArea.DEPTH + 1, 0);
        memory.write(MonitorArea.BAUD_RATE.address(memory), FAST_TAPE);
        memory.write(MonitorArea.PROMPT.address(memory), '>');
        restoreRoutines();
    }

    /** Goes back to the keyboard and the screen. */
    public void restoreRoutines() {
        memory.writeWord(Layout.RAM_TOP, memory.ramSize() - 1);
        MonitorArea.OUTPUT_ROUTINE.writeWord(memory, Rom.VIDEO_DRIVER);
        MonitorArea.INPUT_ROUTINE.writeWord(memory, Rom.KEYBOARD_DRIVER);
    }

    public void prompt() {
        output.add(Source.SYSTEM, NEW_LINE + (char) memory.read(MonitorArea.PROMPT.address(memory)));
        flow.phase = Flow.Phase.MONITOR_COMMAND;
    }

    public void fail(String message) {
        say("ERROR - " + message);
        flow.phase = Flow.Phase.MONITOR_PROMPT;
    }

    /** Acts on a line typed at the prompt or during EN. */
    public void accept(String text) {
        clock.spend(CYCLES_PER_COMMAND);
        boolean entering = flow.phase == Flow.Phase.ENTER;
        flow.phase = Flow.Phase.MONITOR_PROMPT;
        try {
            if (entering) {
                enterBytes(new MonitorLine(text));
            } else {
                command(new MonitorLine(text));
            }
        } catch (InvalidParameter invalid) {
            fail("INVALID PARAMETER");
        }
    }

    private void command(MonitorLine line) throws InvalidParameter {
        String name = line.word();
        switch (name.substring(0, Math.min(2, name.length()))) {
            case "DU" -> dump(line);
            case "EN" -> enter(line);
            case "MO" -> move(line);
            case "GO" -> processor.call(line.number(), 2);
            case "PP" -> processor.call(line.hasMore() ? Rom.COLD_START : Rom.WARM_START, 2);
            case "PR" -> setPrompt(line.text());
            case "SE" -> set(line);
            case "SA" -> save(line);
            case "LO" -> load(line, name.startsWith("LOG") ? TapeReader.Command.LOAD_AND_GO : TapeReader.Command.LOAD);
            case "FI" -> reader.start(TapeReader.Command.FILES, new TapeName("", line.unit()), TapeReader.OWN_ADDRESS);
            default -> fail("INVALID COMMAND");
        }
    }

    private void dump(MonitorLine line) throws InvalidParameter {
        say(NEW_LINE);
        int first = line.number();
        if (line.hasMore()) {
            flow.lastAddress = line.number();
            flow.address = first & ~0xF;
            flow.phase = Flow.Phase.DUMP;
            say(DUMP_HEADING);
        } else {
            say(label(first) + ' ' + HEX.toHexDigits((byte) memory.read(first)));
        }
    }

    /** Writes the next row of a dump. */
    public void dumpRow() {
        StringBuilder row = new StringBuilder(label(flow.address));
        for (int column = 0; column < 16 && flow.phase == Flow.Phase.DUMP; column++) {
            row.append(column % 4 == 0 && column > 0 ? "  " : " ");
            row.append(HEX.toHexDigits((byte) memory.read(flow.address)));
            if (flow.address == flow.lastAddress) {
                flow.phase = Flow.Phase.MONITOR_PROMPT;
            }
            flow.address = (flow.address + 1) & 0xFFFF;
        }
        boolean newPage = flow.phase == Flow.Phase.DUMP && (flow.address & 0xFF) == 0;
        say(row + NEW_LINE + (newPage ? DUMP_HEADING : ""));
    }

    private void enter(MonitorLine line) throws InvalidParameter {
        say(NEW_LINE);
        flow.address = line.number();
        askForBytes();
    }

    private void enterBytes(MonitorLine line) throws InvalidParameter {
        while (!line.accept("/")) {
            if (!line.hasMore()) {
                askForBytes();
                return;
            }
            memory.write(flow.address, line.number());
            flow.address = (flow.address + 1) & 0xFFFF;
        }
    }

    private void askForBytes() {
        say(label(flow.address));
        flow.phase = Flow.Phase.ENTER;
    }

    /** {@code MO first last to}, or {@code MO first to Sn}, which moves n + 1 bytes. Overlap repeats a pattern. */
    private void move(MonitorLine line) throws InvalidParameter {
        int from = line.number();
        int second = line.number();
        boolean counted = line.accept("S");
        int third = line.number();
        int to = counted ? second : third;
        int count = (counted ? third : second - from) + 1;
        if (count <= 0) {
            throw new InvalidParameter();
        }
        for (int offset = 0; offset < count; offset++) {
            memory.write(to + offset, memory.read(from + offset));
        }
        clock.spend((long) CYCLES_PER_MOVED_BYTE * count);
    }

    private void setPrompt(String text) throws InvalidParameter {
        int equals = text.indexOf('=');
        if (equals < 0 || equals == text.length() - 1) {
            throw new InvalidParameter();
        }
        memory.write(MonitorArea.PROMPT.address(memory), text.charAt(equals + 1));
    }

    private void set(MonitorLine line) throws InvalidParameter {
        int header = MonitorArea.SAVE_HEADER.address(memory);
        if (line.accept("O=")) {
            MonitorArea.OUTPUT_ROUTINE.writeWord(memory, outputRoutine(line));
        } else if (line.accept("I=")) {
            MonitorArea.INPUT_ROUTINE.writeWord(memory, line.accept("K") ? Rom.KEYBOARD_DRIVER : line.number());
        } else if (line.accept("X=")) {
            memory.writeWord(header + TapeFormat.GO_ADDRESS, line.number());
        } else if (line.accept("F=")) {
            memory.write(header + TapeFormat.TYPE, line.number());
        } else if (line.accept("T=")) {
            memory.write(MonitorArea.BAUD_RATE.address(memory), line.number() == 0 ? FAST_TAPE : 0);
        } else if (line.accept("S=")) {
            memory.write(MonitorArea.DISPLAY_DELAY.address(memory), line.number());
        } else {
            throw new InvalidParameter();
        }
    }

    private static int outputRoutine(MonitorLine line) throws InvalidParameter {
        if (line.accept("V")) {
            return Rom.VIDEO_DRIVER;
        }
        if (line.accept("L")) {
            return Rom.VIDEO_AND_PRINTER;
        }
        return line.accept("P") ? Rom.PARALLEL_OUT : line.number();
    }

    private void save(MonitorLine line) throws InvalidParameter {
        String name = line.word();
        int first = line.number();
        int last = line.number();
        if (last < first) {
            throw new InvalidParameter();
        }
        writer.save(new TapeName(name, line.unit()), first, last);
    }

    /** {@code LO name unit address}, each part optional; a word that starts with a digit is no name. */
    private void load(MonitorLine line, TapeReader.Command command) throws InvalidParameter {
        String name = line.word();
        TapeName file = name.equals("1") || name.equals("2")
                ? new TapeName("", name.charAt(0) - '0')
                : new TapeName(name, line.unit());
        reader.start(command, file, line.hasMore() ? line.number() : TapeReader.OWN_ADDRESS);
    }

    private static String label(int address) {
        return HEX.toHexDigits((char) address) + ": ";
    }

    private void say(String text) {
        output.add(Source.PROGRAM, text);
    }
}
