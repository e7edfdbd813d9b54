package lab.sorcerer.course.marking;

import static lab.sorcerer.course.marking.Cases.require;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.List;
import java.util.stream.Stream;
import lab.sorcerer.machine.CharacterSet;
import lab.sorcerer.proto.v1.Check;
import lab.sorcerer.proto.v1.Look;

/** What a check may hold, so that it can fail, and cannot take long. */
public final class CheckRules {
    private static final int MESSAGE_LENGTH = 500;
    private static final int PATTERN_LENGTH = 300;
    private static final int LARGEST_PATTERN = 1_000;

    /** What reading the text counts for, beside the tests. */
    private static final int OWN_WEIGHT = 10;

    /** A count, and a sign that it may repeat more than one character. */
    private static final Pattern REPEAT = Pattern.compile("([)}?*+E])?\\{(\\d+),?(\\d*)");

    private static final double MOST_NESTED_REPEATS = 10_000;

    private CheckRules() {}

    /** Gives a measure of the work for each character of a text. Throws MarkingException if the check cannot be used. */
    public static int weigh(Check check) {
        require(
                check.getMistake().matches("[a-z0-9-]{1,60}"),
                "a check needs a mistake: a name of up to 60 small letters, digits and hyphens");
        String name = "the check " + check.getMistake();
        require(!check.getMessage().isBlank(), name + " needs a message");
        Cases.limit("the message of " + name, check.getMessage(), MESSAGE_LENGTH);
        require(hasTest(check), name + " tests nothing");
        require(check.getLook() != Look.UNRECOGNIZED, name + " has an unknown look");
        require(
                check.getLook() == Look.LOOK_SCREEN || !(check.hasRows() || check.hasColumns() || check.hasCode()),
                name + " has rows, columns or a code, which are only for the screen");
        require(
                check.getVariable().isEmpty()
                        || (check.getLook() == Look.LOOK_VARIABLES
                                && check.getVariable().matches("[A-Za-z]\\w{0,40}\\$?(\\([\\d, ]{0,40}\\))?")),
                name + " must look at the variables, and name one as T, N$, A(3) or A()");
        require(
                !check.hasTimes() || check.getHasCount() + check.getHasAllCount() + (check.hasCode() ? 1 : 0) == 1,
                name + " has times, which counts exactly one thing");
        List<String> phrases = Stream.of(
                        check.getHasList(),
                        check.getHasAllList(),
                        check.getHasAnyList(),
                        check.getLacksList(),
                        check.getIsLinesList())
                .flatMap(List::stream)
                .toList();
        require(phrases.stream().noneMatch(String::isBlank), name + " looks for an empty text");
        int pattern =
                check.getMatches().isEmpty() ? 0 : pattern(check.getMatches()).programSize();
        return OWN_WEIGHT
                + phrases.stream().mapToInt(String::length).sum()
                + (check.getIs().length() + check.getNumbersCount()) / OWN_WEIGHT
                + 3 * pattern;
    }

    private static boolean hasTest(Check check) {
        return !check.toBuilder()
                .clearMistake()
                .clearMessage()
                .clearLook()
                .clearVariable()
                .clearRows()
                .clearColumns()
                .clearLine()
                .clearTimes()
                .clearWithin()
                .build()
                .equals(Check.getDefaultInstance());
    }

    /** RE2 takes a time in proportion to the text and the pattern, but writes each repeat out as it compiles. */
    static Pattern pattern(String text) {
        Cases.limit("a pattern", text, PATTERN_LENGTH);
        // RE2/J can loop for ever as it folds the case of a letter that its tables lack.
        require(
                text.codePoints().allMatch(each -> each < 0x80 || CharacterSet.fromUnicode(each) >= 0)
                        && !text.contains("\\x{"),
                "the pattern " + text + " may hold only the Sorcerer's own characters");
        String tooLarge = "the pattern " + text + " repeats too much";
        double nested = 1;
        double plain = 1;
        for (Matcher repeat = REPEAT.matcher(text); repeat.find(); ) {
            double count =
                    Math.max(1, Double.parseDouble(repeat.group(repeat.group(3).isEmpty() ? 2 : 3)));
            nested *= repeat.group(1) == null ? 1 : count;
            plain = Math.max(plain, repeat.group(1) == null ? count : 1);
        }
        require(nested * plain <= MOST_NESTED_REPEATS, tooLarge);
        try {
            Pattern pattern = Pattern.compile(text, Pattern.MULTILINE | Pattern.CASE_INSENSITIVE);
            require(pattern.programSize() <= LARGEST_PATTERN, tooLarge);
            return pattern;
        } catch (PatternSyntaxException e) {
            throw new MarkingException("the pattern " + text + " cannot be read: " + e.getDescription());
        }
    }
}
