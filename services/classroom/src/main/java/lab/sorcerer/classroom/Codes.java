package lab.sorcerer.classroom;

import com.google.common.base.Splitter;
import java.security.SecureRandom;
import java.util.Locale;
import lab.sorcerer.support.Requests;

/** Codes that a child can copy from a board: no vowels, so no words, and no two signs that look alike. */
final class Codes {
    private static final String SIGNS = "BCDFGHJKMNPQRTVWXY234679";
    private static final SecureRandom RANDOM = new SecureRandom();

    private Codes() {}

    /** 36 bits. */
    static String join() {
        return random(8);
    }

    /** 55 bits. */
    static String personal() {
        return random(12);
    }

    /** A code as it was typed, in the form in which it was given out. */
    static String tidy(String field, String typed) {
        return grouped(Requests.id(field, typed).toUpperCase(Locale.ROOT).replaceAll("[\\p{Z}\\p{Pd}]", ""));
    }

    private static String random(int length) {
        StringBuilder code = new StringBuilder();
        RANDOM.ints(length, 0, SIGNS.length()).forEach(index -> code.append(SIGNS.charAt(index)));
        return grouped(code.toString());
    }

    private static String grouped(String code) {
        return String.join("-", Splitter.fixedLength(4).split(code));
    }
}
