package lab.sorcerer.machine.internal.firmware;

import lab.sorcerer.machine.internal.memory.Layout;

/** The addresses at which machine code enters the routines of {@link Firmware}. */
public final class Rom {
    public static final int SWITCH_ON = 0xE000;
    public static final int MONITOR = 0xE003;
    public static final int RECEIVE = 0xE009;
    public static final int SEND = 0xE00C;
    public static final int TAPE_IN = 0xE00F;
    public static final int TAPE_OUT = 0xE012;
    public static final int STOP_KEY = 0xE015;
    public static final int KEYBOARD = 0xE018;
    public static final int VIDEO = 0xE01B;
    public static final int PARALLEL_IN = 0xE01E;
    public static final int PARALLEL_OUT = 0xE021;
    public static final int MOTOR_ON = 0xE024;
    public static final int MOTORS_OFF = 0xE027;
    public static final int FIND_WORK_AREA = 0xE1A2;
    public static final int SPACES = 0xE2D2;
    public static final int VIDEO_AND_PRINTER = 0xE993;
    public static final int CLEAR_SCREEN = 0xE9B1;
    public static final int DRAW_CURSOR = 0xE9CC;
    public static final int FIND_CURSOR = 0xE9D6;
    public static final int ERASE_CURSOR = 0xE9E8;
    public static final int VIDEO_DRIVER = 0xE9F0;
    public static final int KEYBOARD_DRIVER = 0xEB1C;

    public static final int GET_INTEGER = 0xC7D0;
    /** The go address of a BASIC program that starts by itself. */
    public static final int RUN_PROGRAM = 0xC858;

    public static final int RETURN_BYTE = 0xCF1A;
    public static final int GET_BYTE = 0xD290;
    public static final int WARM_START = 0xDFFA;
    public static final int COLD_START = 0xDFFD;

    // Addresses of our own. Programs can find them on the stack, and so can snapshots: they must not change.

    /** Where machine code returns to whatever called it. */
    public static final int RETURN = 0xEFE1;
    /** USR's first target. */
    public static final int REFUSE = 0xEFE3;
    /** {@link #SEND}, for a byte that is in the transcript already. */
    public static final int DELIVER = 0xEFE5;

    static final int AFTER_SEND = 0xEFE7;
    static final int AFTER_RECEIVE = 0xEFE9;
    static final int AFTER_SPACE = 0xEFEB;

    private Rom() {}

    public static boolean contains(int address) {
        return address >= Layout.ROM_START && address < Layout.ROM_END;
    }

    public static boolean isScreen(int routine) {
        return routine == VIDEO_DRIVER || routine == VIDEO;
    }

    public static boolean isKeyboard(int routine) {
        return routine == KEYBOARD_DRIVER || routine == KEYBOARD;
    }
}
