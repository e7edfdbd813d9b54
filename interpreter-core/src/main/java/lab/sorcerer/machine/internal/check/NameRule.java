package lab.sorcerer.machine.internal.check;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import lab.sorcerer.machine.internal.check.Facts.Name;
import lab.sorcerer.machine.internal.listing.Warnings;

/** Two names that are one variable, because only their first two characters count. */
final class NameRule {
    private static final int LONGEST_SHOWN = 40;

    private NameRule() {}

    static void check(Facts facts, WordRule words, Warnings warnings) {
        Set<Integer> faultyLines = new HashSet<>();
        facts.faults.forEach(fault -> faultyLines.add(fault.statement().line().number()));
        // In a line that BASIC cannot read, what looks like a name may be any scrap of text.
        Stream<Name> sure = Stream.concat(
                facts.targets.stream(),
                facts.names.stream()
                        .filter(name -> !faultyLines.contains(name.span().line().number())));
        List<Name> names = Stream.concat(sure.filter(name -> !words.explains(name.span())), words.meantNames().stream())
                .sorted(Comparator.comparingInt(
                                (Name name) -> name.span().line().number())
                        .thenComparingInt(name -> name.span().from()))
                .toList();
        Map<String, Name> firstUse = new HashMap<>();
        Set<String> reported = new HashSet<>();
        for (Name name : names) {
            Name first = firstUse.computeIfAbsent(name.identity(), identity -> name);
            if (!first.spelling().equals(name.spelling()) && reported.add(name.identity() + name.spelling())) {
                warnings.add(name.span()
                        .warning(shortened(name.spelling()) + " and " + shortened(first.spelling()) + " (line "
                                + first.span().line().number() + ") are one "
                                + (name.spelling().startsWith("FN") ? "function" : "variable")
                                + ": only the first two characters of a name count"));
            }
        }
    }

    static String shortened(String spelling) {
        return spelling.length() > LONGEST_SHOWN ? spelling.substring(0, LONGEST_SHOWN) + "..." : spelling;
    }
}
