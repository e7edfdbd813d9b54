package lab.sorcerer.gateway.devices;

import com.google.common.base.Enums;
import lab.sorcerer.machine.Key;
import lab.sorcerer.proto.v1.AttachStart;
import lab.sorcerer.proto.v1.Debug;
import lab.sorcerer.proto.v1.Input;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Requests;
import lab.sorcerer.support.machines.Pace;
import lab.sorcerer.support.machines.ProgramFiles;

/** Refuses what is malformed in an Attach stream, before any of it reaches a worker. */
final class AttachChecks {
    private static final int MOST_STEPS = 1_000_000;
    private static final int MOST_BREAKPOINTS = 100;
    private static final int FASTEST_SLOW_MOTION = 10;
    private static final int LAST_LINE = 65_529;

    private AttachChecks() {}

    static void check(AttachStart start) {
        Requests.id("writer", start.getWriter());
        if (Integer.compareUnsigned(start.getFramesPerSecond(), Pace.TOP_RATE) > 0) {
            throw GrpcErrors.invalid("frames_per_second is at most " + Pace.TOP_RATE);
        }
        start.getPortsList().forEach(port -> checkByte("a port", port));
    }

    static void check(Input input) {
        switch (input.getKindCase()) {
            case TEXT -> Requests.keys(input.getText());
            case KEY_DOWN -> checkKey(input.getKeyDown());
            case KEY_UP -> checkKey(input.getKeyUp());
            case DRIVE_PORT -> {
                checkByte("a port", input.getDrivePort().getPort());
                checkByte("a port's value", input.getDrivePort().getValue());
            }
            case EDIT_PROGRAM -> ProgramFiles.text(input.getEditProgram().getAfter());
            case DEBUG -> check(input.getDebug());
            case PRESS_BREAK, PRESS_RESET, RELEASE_KEYS -> {}
            case KIND_NOT_SET ->
                throw GrpcErrors.invalid("the input is empty, or of a kind that this server does not know");
        }
    }

    private static void check(Debug debug) {
        switch (debug.getActionCase()) {
            case STEP -> checkRange("a number of steps", debug.getStep(), 1, MOST_STEPS);
            case GO_ON -> {}
            case RUN_TO_LINE -> checkRange("a line number", debug.getRunToLine(), 0, LAST_LINE);
            case BREAKPOINTS -> {
                checkRange("the number of breakpoints", debug.getBreakpoints().getLinesCount(), 0, MOST_BREAKPOINTS);
                debug.getBreakpoints().getLinesList().forEach(line -> checkRange("a line number", line, 0, LAST_LINE));
            }
            case SLOW_MOTION -> checkRange("the rate of slow motion", debug.getSlowMotion(), 0, FASTEST_SLOW_MOTION);
            case ACTION_NOT_SET ->
                throw GrpcErrors.invalid(
                        "the debugger is given nothing to do, or something that this server does not know");
        }
    }

    private static void checkKey(String name) {
        if (!Enums.getIfPresent(Key.class, Requests.id("a key's name", name)).isPresent()) {
            throw GrpcErrors.invalid(
                    "the machine has no key named '" + name + "'; names are like A, DIGIT_1 and PAD_4");
        }
    }

    private static void checkByte(String what, int value) {
        checkRange(what, value, 0, 255);
    }

    private static void checkRange(String what, int value, int least, int most) {
        if (value < least || value > most) {
            throw GrpcErrors.invalid(
                    what + " is " + least + " to " + most + ", not " + Integer.toUnsignedString(value));
        }
    }
}
