package lab.sorcerer.machine.internal.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import lab.sorcerer.machine.internal.check.Facts.Fault;
import lab.sorcerer.machine.internal.check.Facts.Name;
import lab.sorcerer.machine.internal.check.Facts.Span;
import lab.sorcerer.machine.internal.listing.SourceLine;
import lab.sorcerer.machine.internal.listing.Warnings;
import lab.sorcerer.machine.internal.text.Keyword;

/**
 * Words from other BASICs, and keywords hidden in names. Programs of the period ran their words together, as in {@code
 * IFAORBTHEN}, so a hidden keyword counts only on evidence that a name was meant.
 */
final class WordRule {
    /** For one line: the marks that the facts leave on its bytes. */
    private static final class Marks {
        final BitSet ignored = new BitSet();
        final BitSet faults = new BitSet();
        final BitSet faultyStatements = new BitSet();
        final BitSet neverSet = new BitSet();
        final BitSet explained = new BitSet();
    }

    private final Warnings warnings;
    private final Map<Integer, Marks> marks = new HashMap<>();
    private final Set<String> setSpellings = new HashSet<>();
    private final List<Name> meantNames = new ArrayList<>();

    WordRule(List<SourceLine> lines, Facts facts, Warnings warnings) {
        this.warnings = warnings;
        mark(facts);
        List<Word> words = new ArrayList<>();
        Set<String> meant = new HashSet<>();
        for (SourceLine line : lines) {
            for (Word word : Word.in(line)) {
                if (!reportForeign(word) && word.hidesKeyword() && !any(marksOf(word.span()).ignored, word.span())) {
                    words.add(word);
                    if (isMeantAsName(word)) {
                        meant.add(word.spelling());
                    }
                }
            }
        }
        words.stream().filter(word -> meant.contains(word.spelling())).forEach(this::reportHidden);
    }

    /** The names with a keyword in them, as their author meant them. */
    List<Name> meantNames() {
        return meantNames;
    }

    /** Whether a warning about a word already accounts for trouble here. */
    boolean explains(Span span) {
        return any(marksOf(span).explained, span);
    }

    private void mark(Facts facts) {
        facts.ignored.forEach(span -> marksOf(span).ignored.set(span.from(), span.to()));
        for (Fault fault : facts.faults) {
            marksOf(fault.statement()).faults.set(fault.at());
            marksOf(fault.statement()).faultyStatements.set(fault.statement().from());
        }
        Set<String> set = new HashSet<>();
        for (Name target : facts.targets) {
            set.add(target.identity());
            setSpellings.add(target.spelling());
        }
        for (Name name : facts.names) {
            if (!set.contains(name.identity())) {
                marksOf(name.span())
                        .neverSet
                        .set(name.span().from(), name.span().to());
            }
        }
    }

    private Marks marksOf(Span span) {
        return marks.computeIfAbsent(span.line().number(), number -> new Marks());
    }

    private static boolean any(BitSet bits, Span span) {
        return !bits.get(span.from(), span.to()).isEmpty();
    }

    private boolean reportForeign(Word word) {
        // ELSE matters even where BASIC ignores it, as behind THEN 100.
        boolean isElse = word.spelling().matches("(.*[0-9])?ELSE.*") && !setSpellings.contains(word.spelling());
        String advice = OtherBasics.aboutWord(isElse ? "ELSE" : word.spelling());
        if (word.spelling().equals("GO") && follows(word, " *SUB.*")) {
            advice = "GOSUB is one word";
        }
        boolean passedOver = !isElse && any(marksOf(word.span()).ignored, word.span());
        boolean isVariable = setSpellings.contains(word.spelling()) || (!isElse && isAssigned(word));
        if (advice == null || passedOver || isVariable) {
            return false;
        }
        report(word, advice);
        return true;
    }

    private boolean isMeantAsName(Word word) {
        Marks line = marksOf(word.span());
        Span span = word.span();
        // It starts a statement that fails, or a remark, and looks like an assignment: TOTAL=1, FORM=2, REMAINDER=3.
        boolean swallowsRest = word.keyword() == Keyword.REM || word.keyword() == Keyword.DATA;
        boolean fails = line.faultyStatements.get(span.from());
        if ((fails || swallowsRest) && isAssigned(word) && !follows(word, ".*(THEN|TO|GOSUB).*")) {
            return true;
        }
        // BASIC gives up inside it: INPUT SCORE, PRINT LENGTH.
        if (any(line.faults, span)) {
            return true;
        }
        // It reads as an operation on variables that nothing sets: PRINT SCORE.
        boolean operator =
                word.keyword() == Keyword.AND || word.keyword() == Keyword.OR || word.keyword() == Keyword.NOT;
        return operator
                && Word.isLetter(span.line().text()[span.from()])
                && any(line.neverSet, span)
                && !isRunTogether(word);
    }

    private static boolean isRunTogether(Word word) {
        return word.spelling().matches(".*(THEN|GOTO).*");
    }

    private static boolean isAssigned(Word word) {
        return follows(word, " *(\\([^=]*\\) *)?=.*");
    }

    /** Whether the rest of the statement, spelt out and without its strings, fits a pattern. */
    private static boolean follows(Word word, String pattern) {
        byte[] text = word.span().line().text();
        StringBuilder rest = new StringBuilder();
        boolean quoted = false;
        for (int at = word.span().to(); at < Math.min(text.length, word.span().to() + 255); at++) {
            quoted ^= text[at] == '"';
            if (!quoted && text[at] == ':') {
                break;
            }
            Keyword keyword = Keyword.ofToken(text[at] & 0xFF);
            if (!quoted) {
                rest.append(keyword == null ? String.valueOf((char) text[at]) : keyword.text());
            }
        }
        return rest.toString().matches(pattern);
    }

    private void reportHidden(Word word) {
        String keyword = Objects.requireNonNull(word.keyword()).text();
        boolean startsStatement =
                marksOf(word.span()).faultyStatements.get(word.span().from());
        if (startsStatement && !isAssigned(word) && !word.spelling().startsWith(keyword)) {
            report(word, "BASIC has no command " + NameRule.shortened(word.spelling()) + "; check its spelling");
            return;
        }
        report(
                word,
                NameRule.shortened(word.spelling()) + " holds the keyword " + keyword
                        + ", so it cannot be a name; choose another");
        meantNames.add(new Name(word.span(), word.spelling(), follows(word, " *\\(.*")));
    }

    private void report(Word word, String message) {
        warnings.add(word.span().warning(message));
        marksOf(word.span()).explained.set(word.span().from(), word.span().to());
    }
}
