package lab.sorcerer.course.marking;

import java.util.HashSet;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lab.sorcerer.proto.v1.Check;
import lab.sorcerer.proto.v1.NumberRange;

/** One check, made on one run. */
final class CheckRun {
    private final Check check;
    private final Evidence evidence;
    private final String text;
    private final Words words;

    CheckRun(Check check, Evidence evidence) {
        this.check = check;
        this.evidence = evidence;
        text = evidence.text(check);
        words = new Words(check, text);
    }

    /** Whether all its tests hold, given the same program's runs on every case. */
    boolean passes(List<Evidence> all) {
        return hasPhrases()
                && hasLines()
                && hasNumbers()
                && hasCode()
                && (!check.getVaries()
                        || all.stream().anyMatch(other -> !other.text(check).equals(text)))
                && (check.getMatches().isEmpty()
                        || CheckRules.pattern(check.getMatches()).matcher(text).find());
    }

    private boolean hasPhrases() {
        boolean present = check.hasTimes()
                ? Stream.concat(check.getHasList().stream(), check.getHasAllList().stream())
                        .allMatch(phrase -> holds(check.getTimes(), words.count(phrase)))
                : words.hasInOrder(check.getHasList())
                        && check.getHasAllList().stream().allMatch(words::has);
        return present
                && (check.getHasAnyCount() == 0
                        || check.getHasAnyList().stream().anyMatch(words::has))
                && check.getLacksList().stream().noneMatch(words::has)
                && (!check.hasIs() || words.is(check.getIs()));
    }

    private boolean hasLines() {
        List<String> lines = Evidence.lines(text);
        return holds(check.getLines(), lines.size())
                && eachAgrees(check.getIsLinesList(), lines, (wanted, line) -> new Words(check, line).is(wanted));
    }

    private boolean hasNumbers() {
        List<Double> numbers = words.numbers();
        if (numbers.isEmpty() && (check.hasLastNumber() || check.hasEachNumber() || check.getWhole())) {
            return false;
        }
        return eachAgrees(check.getNumbersList(), numbers, words::agree)
                && (numbers.isEmpty() || nearlyHolds(check.getLastNumber(), numbers.get(numbers.size() - 1)))
                && numbers.stream().allMatch(number -> nearlyHolds(check.getEachNumber(), number))
                && (!check.getWhole() || numbers.stream().allMatch(Words::isWhole))
                && holds(check.getNumberCount(), numbers.size())
                && holds(check.getDifferentNumbers(), new HashSet<>(numbers).size());
    }

    private boolean hasCode() {
        if (!check.hasCode()) {
            return true;
        }
        int count = (int) evidence.cells(check).stream()
                .flatMapToInt(IntStream::of)
                .filter(code -> code == check.getCode())
                .count();
        return check.hasTimes() ? holds(check.getTimes(), count) : count > 0;
    }

    /** It holds if nothing is wanted. */
    private static <T> boolean eachAgrees(List<T> wanted, List<T> found, BiPredicate<T, T> agree) {
        return wanted.isEmpty()
                || (wanted.size() == found.size()
                        && IntStream.range(0, found.size())
                                .allMatch(index -> agree.test(wanted.get(index), found.get(index))));
    }

    private boolean nearlyHolds(NumberRange range, double number) {
        return holds(range, number)
                || (range.hasMin() && words.agree(range.getMin(), number))
                || (range.hasMax() && words.agree(range.getMax(), number));
    }

    /** A range that is not set holds every number. */
    static boolean holds(NumberRange range, double number) {
        return (!range.hasMin() || number >= range.getMin()) && (!range.hasMax() || number <= range.getMax());
    }
}
