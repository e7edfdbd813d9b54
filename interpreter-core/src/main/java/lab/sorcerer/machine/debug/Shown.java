package lab.sorcerer.machine.debug;

import lab.sorcerer.machine.CharacterSet;

/** The machine's bytes, for showing to a person. */
public final class Shown {
    private Shown() {}

    /** As Unicode, with no control character. */
    public static String text(String bytes) {
        StringBuilder text = new StringBuilder();
        bytes.chars().forEach(code -> text.appendCodePoint(CharacterSet.toUnicode(code)));
        return text.toString();
    }
}
