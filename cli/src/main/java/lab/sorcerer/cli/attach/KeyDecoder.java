package lab.sorcerer.cli.attach;

import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import lab.sorcerer.machine.CharacterSet;
import lab.sorcerer.machine.Key;
import org.jspecify.annotations.Nullable;

/** Makes the machine's keys, and the few commands of the terminal client, out of what a terminal sends. */
final class KeyDecoder {
    /** The characters from a terminal. */
    interface Input {
        int ENDED = -1;
        int TIMED_OUT = -2;

        int read(long millis) throws IOException;
    }

    enum Action {
        NONE,
        TYPE,
        BREAK,
        RESET,
        SPEED,
        PAGE_UP,
        PAGE_DOWN,
        LEAVE
    }

    /**
     * One key press.
     *
     * @param code for {@link Action#TYPE}, the byte to type
     * @param key the key of the matrix that it presses, if any
     */
    record Press(Action action, int code, @Nullable Key key) {
        static Press of(Action action) {
            return new Press(action, 0, null);
        }
    }

    private static final int ESCAPE = 0x1B;
    private static final int LONGEST_SEQUENCE = 32;

    /** How long after an ESC the rest of a sequence may take. */
    private static final int SEQUENCE_MILLIS = 40;

    private static final Map<Character, Key> SIGNS = Map.ofEntries(
            Map.entry(' ', Key.SPACE),
            Map.entry('\r', Key.RETURN),
            Map.entry('\t', Key.TAB),
            Map.entry('\u007f', Key.RUB),
            Map.entry(',', Key.COMMA),
            Map.entry('.', Key.PERIOD),
            Map.entry('/', Key.SLASH),
            Map.entry(';', Key.SEMICOLON),
            Map.entry(':', Key.COLON),
            Map.entry('-', Key.MINUS),
            Map.entry('^', Key.CARET),
            Map.entry('@', Key.AT),
            Map.entry('[', Key.LEFT_BRACKET),
            Map.entry(']', Key.RIGHT_BRACKET),
            Map.entry('\\', Key.BACKSLASH),
            Map.entry('+', Key.PAD_PLUS),
            Map.entry('*', Key.PAD_TIMES),
            Map.entry('=', Key.PAD_EQUALS));

    private final Input input;
    private int previous;

    KeyDecoder(Input input) {
        this.input = input;
    }

    /** Waits at most this long for a press. */
    Press next(long millis) throws IOException {
        int character = input.read(millis);
        if (character == Input.TIMED_OUT) {
            return Press.of(Action.NONE);
        }
        int before = previous;
        previous = character;
        return switch (character) {
            case Input.ENDED, 'D' - '@', ']' - '@' -> Press.of(Action.LEAVE);
            case 'C' - '@' -> Press.of(Action.BREAK);
            case 'R' - '@' -> Press.of(Action.RESET);
            case 'T' - '@' -> Press.of(Action.SPEED);
            case '\n' -> before == '\r' ? Press.of(Action.NONE) : typed('\r');
            case ESCAPE -> escaped();
            default ->
                typed(
                        Character.isSurrogatePair((char) before, (char) character)
                                ? Character.toCodePoint((char) before, (char) character)
                                : character);
        };
    }

    private static Press typed(int character) {
        int code = CharacterSet.nearest(character);
        return code == CharacterSet.NONE ? Press.of(Action.NONE) : new Press(Action.TYPE, code, keyOf(code));
    }

    private static @Nullable Key keyOf(int code) {
        if (code < 0x80 && Character.isLetterOrDigit(code)) {
            String name = String.valueOf((char) code).toUpperCase(Locale.ROOT);
            return Key.valueOf(Character.isDigit(code) ? "DIGIT_" + name : name);
        }
        return SIGNS.get((char) code);
    }

    /** ESC alone, a sequence such as an arrow's, or Alt with a key, which stands for GRAPHIC. */
    private Press escaped() throws IOException {
        int second = input.read(SEQUENCE_MILLIS);
        if (second < 0 || second == ESCAPE) {
            return new Press(Action.TYPE, ESCAPE, Key.ESCAPE);
        }
        int third = second == '[' || second == 'O' ? input.read(SEQUENCE_MILLIS) : Input.TIMED_OUT;
        if (third >= 0) {
            return sequence(third);
        }
        Key key = keyOf(second);
        int code = key == null ? CharacterSet.NONE : CharacterSet.graphic(key, Character.isUpperCase(second));
        return code == CharacterSet.NONE ? Press.of(Action.NONE) : new Press(Action.TYPE, code, null);
    }

    private Press sequence(int first) throws IOException {
        StringBuilder sequence = new StringBuilder().append((char) first);
        int character = first;
        while (character >= ' ' && character < '@' && sequence.length() < LONGEST_SEQUENCE) {
            character = input.read(SEQUENCE_MILLIS);
            sequence.append((char) character);
        }
        return switch (sequence.toString()) {
            case "A" -> new Press(Action.TYPE, 0x17, Key.PAD_8);
            case "B" -> new Press(Action.TYPE, 0x1A, Key.PAD_2);
            case "C" -> new Press(Action.TYPE, 0x13, Key.PAD_6);
            case "D" -> new Press(Action.TYPE, 0x01, Key.PAD_4);
            case "H", "1~" -> new Press(Action.TYPE, 0x11, Key.PAD_5);
            case "3~" -> typed(0x7F);
            case "5~" -> Press.of(Action.PAGE_UP);
            case "6~" -> Press.of(Action.PAGE_DOWN);
            default -> Press.of(Action.NONE);
        };
    }
}
