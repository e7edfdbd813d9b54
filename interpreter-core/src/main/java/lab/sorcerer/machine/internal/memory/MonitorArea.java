package lab.sorcerer.machine.internal.memory;

/** The fields of the Monitor's work area, which lies at the top of RAM. */
public enum MonitorArea {
    START(0),
    /** Bit 6 is set for 1200 baud. */
    BAUD_RATE(0x3D),
    DISPLAY_DELAY(0x3E),
    OUTPUT_ROUTINE(0x3F),
    INPUT_ROUTINE(0x41),
    PROMPT(0x44),
    /** The header that the next saved file starts from: it keeps the file type and go address. */
    SAVE_HEADER(0x47),
    /** The header last read from tape. */
    LOAD_HEADER(0x57),
    UNDER_CURSOR(0x67),
    /** The row times 64. */
    CURSOR_ROW(0x68),
    CURSOR_COLUMN(0x6A);

    /** How far below the top of RAM it starts. */
    public static final int DEPTH = 0x6E;

    private final int offset;

    MonitorArea(int offset) {
        this.offset = offset;
    }

    public int address(Memory memory) {
        return (memory.readWord(Layout.RAM_TOP) - DEPTH + offset) & 0xFFFF;
    }

    public int readWord(Memory memory) {
        return memory.readWord(address(memory));
    }

    public void writeWord(Memory memory, int value) {
        memory.writeWord(address(memory), value);
    }
}
