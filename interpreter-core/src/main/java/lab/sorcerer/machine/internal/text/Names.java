package lab.sorcerer.machine.internal.text;

/**
 * Variable names as small numbers, called slots, so that a table can say where each one lies.
 *
 * <p>Only a name's first two characters count. Numbers, strings and FNs each have their own range of slots.
 */
public final class Names {
    private static final String SECOND_CHARACTERS = "\0" + "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    private static final int EACH_KIND = 26 * 37;
    private static final int STRINGS = EACH_KIND;
    private static final int FUNCTIONS = 2 * EACH_KIND;

    public static final int NO_SLOT = -1;
    public static final int NUMBER_SLOTS = EACH_KIND;
    public static final int ARRAY_SLOTS = 2 * EACH_KIND;
    public static final int VARIABLE_SLOTS = 4 * EACH_KIND;

    /** In a stored name, whose second character is in the low byte. */
    public static final int STRING_MARK = 0x0080;

    public static final int FUNCTION_MARK = 0x8000;

    private Names() {}

    public static int read(TextCursor text) {
        if (!text.atLetter()) {
            throw text.missing("a name");
        }
        int slot = (text.next() - 'A') * SECOND_CHARACTERS.length();
        if (text.atLetter() || text.atDigit()) {
            slot += SECOND_CHARACTERS.indexOf(text.next());
        }
        while (text.atLetter() || text.atDigit()) {
            text.advance();
        }
        return text.accept('$') ? slot + STRINGS : slot;
    }

    public static int function(int slot) {
        return slot + FUNCTIONS;
    }

    public static boolean isNumber(int slot) {
        return slot < STRINGS;
    }

    public static boolean isFunction(int slot) {
        return slot >= FUNCTIONS;
    }

    /** The slot of a stored name, or {@link #NO_SLOT} if it is not that of a numeric variable. */
    public static int numericSlot(int stored) {
        int first = (stored >> 8) - 'A';
        int second = SECOND_CHARACTERS.indexOf(stored & 0xFF);
        return first >= 0 && first < 26 && second >= 0 ? first * SECOND_CHARACTERS.length() + second : NO_SLOT;
    }

    public static boolean isString(int slot) {
        return slot % FUNCTIONS >= STRINGS;
    }

    /** The two bytes that name it in memory, as a word. */
    public static int stored(int slot) {
        int first = 'A' + slot % EACH_KIND / SECOND_CHARACTERS.length();
        int second = SECOND_CHARACTERS.charAt(slot % SECOND_CHARACTERS.length());
        return first << 8 | second | (isString(slot) ? STRING_MARK : 0) | (isFunction(slot) ? FUNCTION_MARK : 0);
    }

    /** A stored name as it is written. */
    public static String written(int stored) {
        StringBuilder name = new StringBuilder().append((char) (stored >> 8 & 0x7F));
        if ((stored & 0x7F) != 0) {
            name.append((char) (stored & 0x7F));
        }
        return name.append((stored & STRING_MARK) == 0 ? "" : "$").toString();
    }
}
