package lab.sorcerer.course.marking;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import lab.sorcerer.proto.v1.Check;
import lab.sorcerer.proto.v1.Look;

/** A text as words, numbers and signs, whatever its spacing and capitals. */
final class Words {
    private static final String NUMBER = "(?:\\d++(?:\\.\\d++)?|(?<![\\p{L}.])\\.\\d++)(?:E[-+]\\d\\d)?";

    /** PRINT puts no space before a minus sign, so it may follow a word. Between two digits it is a dash. */
    private static final Pattern PRINTED = Pattern.compile("((?:(?<![\\d-])-)?" + NUMBER + ")|\\p{L}++|\\S");

    /** In a program, A1 is a name, and a minus sign is an operator. */
    private static final Pattern CODE = Pattern.compile("(" + NUMBER + ")|[A-Z][A-Z\\d]*+\\$?|\\S");

    /** Up to here PRINT gives a whole number exactly. */
    private static final double EXACT = 1e6;

    private static final double FIVE_FIGURES = 5e-5;

    /** A word or sign, with no value; or a number. */
    private record Word(String text, double value) {
        boolean isNumber() {
            return !Double.isNaN(value);
        }
    }

    private final Pattern pattern;
    private final double within;
    private final List<Word> words;

    /** Reads a text as the check would have it. */
    Words(Check check, String text) {
        pattern = check.getLook() == Look.LOOK_PROGRAM ? CODE : PRINTED;
        within = check.getWithin();
        words = split(text);
    }

    private List<Word> split(String text) {
        return pattern.matcher(text.toUpperCase(Locale.ROOT))
                .results()
                .map(found -> new Word(
                        found.group(), found.group(1) == null ? Double.NaN : Double.parseDouble(found.group())))
                .toList();
    }

    List<Double> numbers() {
        return words.stream().filter(Word::isNumber).map(Word::value).toList();
    }

    boolean is(String text) {
        List<Word> wanted = split(text);
        return wanted.size() == words.size() && isAt(wanted, 0);
    }

    boolean has(String phrase) {
        return hasInOrder(List.of(phrase));
    }

    boolean hasInOrder(List<String> phrases) {
        int from = 0;
        for (int index = 0; index < phrases.size() && from >= 0; index++) {
            from = after(split(phrases.get(index)), from);
        }
        return from >= 0;
    }

    int count(String phrase) {
        List<Word> wanted = split(phrase);
        int count = 0;
        for (int from = after(wanted, 0); from > 0 && !wanted.isEmpty(); from = after(wanted, from)) {
            count++;
        }
        return count;
    }

    /** The place just after the phrase, or -1. */
    private int after(List<Word> phrase, int from) {
        for (int at = from; at + phrase.size() <= words.size(); at++) {
            if (isAt(phrase, at)) {
                return at + phrase.size();
            }
        }
        return -1;
    }

    private boolean isAt(List<Word> phrase, int at) {
        for (int index = 0; index < phrase.size(); index++) {
            Word wanted = phrase.get(index);
            Word found = words.get(at + index);
            if (wanted.isNumber()
                    ? !agree(wanted.value(), found.value())
                    : !wanted.text().equals(found.text())) {
                return false;
            }
        }
        return true;
    }

    boolean agree(double wanted, double found) {
        if (within > 0) {
            return Math.abs(wanted - found) <= within;
        }
        boolean exact = isWhole(wanted) && isWhole(found) && Math.abs(wanted) < EXACT;
        return Math.abs(wanted - found) <= (exact ? 0 : FIVE_FIGURES * Math.abs(wanted));
    }

    static boolean isWhole(double number) {
        return number == Math.rint(number);
    }
}
