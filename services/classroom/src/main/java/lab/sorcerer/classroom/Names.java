package lab.sorcerer.classroom;

import java.text.Collator;
import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Requests;

/** The names of people, labs and assignments. They are kept as text, and whatever shows one must show it as text. */
public final class Names {
    private static final int LENGTH = 80;
    /** These would turn the text after the name around. */
    private static final String DIRECTION_CONTROLS = "[\\u202A-\\u202E\\u2066-\\u2069]";

    private static final Pattern UNSEEN = Pattern.compile("[\\p{Cf}\\p{Z}]");

    private Names() {}

    public static String checked(String field, String given) {
        String name = Normalizer.normalize(Requests.name(field, given.strip()), Normalizer.Form.NFC)
                .replaceAll(DIRECTION_CONTROLS, "")
                .replaceAll("\\p{Z}+", " ")
                .strip();
        if (likeness(name).isEmpty() || name.length() > LENGTH) {
            throw GrpcErrors.invalid(field + " must have 1 to " + LENGTH + " characters");
        }
        return name;
    }

    /** The name, with a number after it if it would look like one of the others. */
    static String apart(String name, Collection<String> others) {
        return claim(name, others.stream().map(Names::likeness).collect(Collectors.toCollection(HashSet::new)));
    }

    /** The name, numbered if need be, whose likeness it adds to those that are taken. */
    public static String claim(String name, Set<String> taken) {
        String free = name;
        for (int number = 2; !taken.add(likeness(free)); number++) {
            free = name + " (" + number + ")";
        }
        return free;
    }

    static boolean lookAlike(String one, String other) {
        return likeness(one).equals(likeness(other));
    }

    static Comparator<Object> alphabetical() {
        return Collator.getInstance(Locale.ROOT);
    }

    /** The name as part of a path, on any system. */
    static String forFile(String name) {
        String safe = name.replaceAll("[^\\p{L}\\p{M}\\p{N} ()_-]", "_").strip();
        return safe.isEmpty() || safe.matches("(?i)con|prn|aux|nul|(com|lpt)\\d|-.*") ? "_" + safe : safe;
    }

    /** The same for names that look alike. */
    static String likeness(String name) {
        return UNSEEN.matcher(Normalizer.normalize(name, Normalizer.Form.NFKC))
                .replaceAll("")
                .toLowerCase(Locale.ROOT);
    }
}
