package lab.sorcerer.course.marking;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import lab.sorcerer.proto.v1.Difference;

/** Holds a program's output against what a case expects. */
final class Comparison {
    private final boolean ignoreCase;

    Comparison(boolean ignoreCase) {
        this.ignoreCase = ignoreCase;
    }

    /** A character that counts, and its line from 0. */
    private record Token(int character, int line) {}

    /** A difference, and how many characters agreed before it. */
    private record Mismatch(int agreed, Difference difference) {}

    /** Every character counts, but for line ends after the last line. */
    Optional<Difference> exact(String expected, String actual) {
        List<String> wanted = lines(expected);
        List<String> got = lines(actual);
        for (int line = 0; line < Math.max(wanted.size(), got.size()); line++) {
            if (line >= wanted.size()
                    || line >= got.size()
                    || !folded(wanted.get(line)).equals(folded(got.get(line)))) {
                return Optional.of(difference(wanted, line, got, line));
            }
        }
        return Optional.empty();
    }

    /** Spacing does not count, and any one reading of the output may match. The one that gets furthest is reported. */
    Optional<Difference> loose(String expected, String... readings) {
        List<Optional<Mismatch>> outcomes =
                Stream.of(readings).map(reading -> mismatch(expected, reading)).toList();
        return outcomes.contains(Optional.empty())
                ? Optional.empty()
                : outcomes.stream()
                        .map(Optional::orElseThrow)
                        .max(Comparator.comparingInt(Mismatch::agreed))
                        .map(Mismatch::difference);
    }

    private Optional<Mismatch> mismatch(String expected, String actual) {
        List<String> wantedLines = lines(expected);
        List<String> gotLines = lines(actual);
        List<Token> wanted = tokens(wantedLines);
        List<Token> got = tokens(gotLines);
        int at = 0;
        while (at < wanted.size()
                && at < got.size()
                && wanted.get(at).character() == got.get(at).character()) {
            at++;
        }
        if (at == wanted.size() && at == got.size()) {
            return Optional.empty();
        }
        int wantedLine = at < wanted.size() ? wanted.get(at).line() : wantedLines.size();
        int gotLine = at < got.size() ? got.get(at).line() : gotLines.size();
        // Where one side merely stops short within a line, that line is the one to show on both sides.
        if (at > 0
                && (wantedLine == wanted.get(at - 1).line()
                        || gotLine == got.get(at - 1).line())) {
            wantedLine = wanted.get(at - 1).line();
            gotLine = got.get(at - 1).line();
        }
        return Optional.of(new Mismatch(at, difference(wantedLines, wantedLine, gotLines, gotLine)));
    }

    /** All but spacing, of which one space is kept between two digits, so that 1 2 is not 12. */
    private List<Token> tokens(List<String> lines) {
        List<Token> tokens = new ArrayList<>();
        int last = ' ';
        boolean spaced = false;
        for (int line = 0; line < lines.size(); line++) {
            for (int character : folded(lines.get(line)).codePoints().toArray()) {
                if (Character.isWhitespace(character) || Character.isSpaceChar(character)) {
                    spaced = true;
                    continue;
                }
                if (spaced && Character.isDigit(last) && Character.isDigit(character)) {
                    tokens.add(new Token(' ', line));
                }
                tokens.add(new Token(character, line));
                last = character;
                spaced = false;
            }
            spaced = true;
        }
        return tokens;
    }

    private String folded(String line) {
        return ignoreCase ? line.toUpperCase(Locale.ROOT) : line;
    }

    private static List<String> lines(String text) {
        List<String> lines = new ArrayList<>(text.lines().toList());
        while (!lines.isEmpty() && lines.get(lines.size() - 1).isEmpty()) {
            lines.remove(lines.size() - 1);
        }
        return lines;
    }

    private static Difference difference(List<String> wanted, int wantedLine, List<String> got, int gotLine) {
        Difference.Builder difference = Difference.newBuilder().setLine(wantedLine + 1);
        if (wantedLine < wanted.size()) {
            difference.setExpected(wanted.get(wantedLine));
        }
        if (gotLine < got.size()) {
            difference.setActual(got.get(gotLine));
        }
        return difference.build();
    }
}
