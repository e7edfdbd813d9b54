package lab.sorcerer.machine.internal.cassette;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.List;
import lab.sorcerer.machine.internal.Clock;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.memory.MonitorArea;
import lab.sorcerer.machine.internal.text.ProgramText;

/** Records files and arrays, for CSAVE and the Monitor's SA. */
public final class TapeWriter {
    /** An array on tape is four of these and then its elements. */
    static final int ARRAY_MARK = 0xD2;

    static final int ARRAY_MARKS = 4;

    /** The pauses while the motor starts and stops: some four seconds. */
    static final int MOTOR_CYCLES = 8_500_000;

    /** The bytes themselves pass far faster than at 1200 baud: nobody wants to wait minutes for a program. */
    static final int CYCLES_PER_BYTE = 500;

    private final Memory memory;
    private final Clock clock;
    private final List<Cassette> cassettes;

    public TapeWriter(Memory memory, Clock clock, List<Cassette> cassettes) {
        this.memory = memory;
        this.clock = clock;
        this.cassettes = cassettes;
    }

    /** Takes in the first byte after the program too, as the original does. */
    public void saveProgram(TapeName file, ProgramText program) {
        memory.write(MonitorArea.SAVE_HEADER.address(memory) + TapeFormat.TYPE, TapeFormat.BASIC_TYPE);
        save(file, program.start(), program.end());
    }

    /** The file's type and go address are whatever the work area holds. */
    public void save(TapeName file, int first, int last) {
        int header = MonitorArea.SAVE_HEADER.address(memory);
        int length = (last - first + 1) & 0xFFFF;
        memory.writeBytes(header, TapeFormat.padded(file.name()).getBytes(ISO_8859_1));
        memory.write(header + TapeFormat.MARK, TapeFormat.MARK_VALUE);
        memory.writeWord(header + TapeFormat.LENGTH, length);
        memory.writeWord(header + TapeFormat.LOAD_ADDRESS, first);
        record(
                file.unit(),
                TapeFormat.file(memory.readBytes(header, TapeFormat.HEADER_SIZE), memory.readBytes(first, length)));
    }

    public void saveArray(int unit, int address, int length) {
        byte[] bytes = memory.readBytes(address - ARRAY_MARKS, ARRAY_MARKS + length);
        Arrays.fill(bytes, 0, ARRAY_MARKS, (byte) ARRAY_MARK);
        record(unit, bytes);
    }

    /** Ends the slice, so that the host can store the tape before the machine says that it is done. */
    private void record(int unit, byte[] bytes) {
        cassettes.get(unit - 1).record(bytes);
        clock.spend(MOTOR_CYCLES + (long) CYCLES_PER_BYTE * bytes.length);
        clock.endSlice();
    }
}
