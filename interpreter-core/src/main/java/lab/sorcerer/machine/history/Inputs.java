package lab.sorcerer.machine.history;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.ByteString;
import java.util.Arrays;
import lab.sorcerer.machine.Key;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.Program;
import lab.sorcerer.proto.internal.v1.LogEntry;

/** Gives a machine an input of its log again. */
final class Inputs {
    private Inputs() {}

    /** Throws IllegalArgumentException if this machine, or this version, cannot take it. */
    static void apply(LogEntry entry, Machine machine) {
        int number = entry.getNumber();
        ByteString data = entry.getData();
        switch (entry.getKind()) {
            case INPUT_KIND_UNSPECIFIED -> {}
            case INPUT_KIND_TYPE -> machine.type(data.toString(ISO_8859_1));
            case INPUT_KIND_KEY_DOWN -> machine.keyDown(key(number));
            case INPUT_KIND_KEY_UP -> machine.keyUp(key(number));
            case INPUT_KIND_RELEASE_KEYS -> machine.releaseKeys();
            case INPUT_KIND_BREAK -> machine.pressBreak();
            case INPUT_KIND_RESET -> machine.reset();
            case INPUT_KIND_WARM_RESET -> machine.warmReset();
            case INPUT_KIND_LOAD -> machine.load(Program.of(data.toByteArray()));
            case INPUT_KIND_ENTER_MONITOR -> machine.enterMonitor();
            case INPUT_KIND_STRING_SPACE -> machine.setStringSpace(number);
            case INPUT_KIND_WRITE -> machine.write(number, data.toByteArray());
            case INPUT_KIND_DRIVE_PORT -> machine.drivePort(number, data.byteAt(0) & 0xFF);
            case INPUT_KIND_RELEASE_PORT -> machine.releasePort(number);
            case INPUT_KIND_INSERT -> machine.deck(number).insert(data.toByteArray());
            case INPUT_KIND_EJECT -> machine.deck(number).eject();
            case INPUT_KIND_WIND -> machine.deck(1 + number % 2).wind(number / 2);
            case UNRECOGNIZED -> throw new IllegalArgumentException("the input is from a newer version");
        }
    }

    private static Key key(int number) {
        return Arrays.stream(Key.values())
                .filter(key -> 8 * key.line() + key.bit() == number)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no such key"));
    }
}
