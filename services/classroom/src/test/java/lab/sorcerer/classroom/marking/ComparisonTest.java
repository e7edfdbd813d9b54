package lab.sorcerer.classroom.marking;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import lab.sorcerer.proto.v1.Difference;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class ComparisonTest {
    @Test
    void spacingDoesNotCountExceptThatItPartsNumbers() {
        assertThat(Comparison.loose("X=5\nDONE", " X = 5  DONE \n\n")).isEmpty();
        assertThat(Comparison.loose("1 2 3", " 1 \n 2 \n 3 \n")).isEmpty();
        assertThat(Comparison.loose("12", " 1  2 ")).isPresent();
        assertThat(Comparison.loose("1\n2", "12")).isPresent();
        assertThat(Comparison.loose("yes", "YES")).isPresent();
    }

    @Test
    void theFirstDifferenceNamesBothLines() {
        assertThat(Comparison.loose("A\nB\nC", "A\n\n\nX\nC")).contains(difference(2, "B", "X"));
        assertThat(Comparison.loose("A\nTOTAL 10\nC", "A\nTOTAL 1\nC")).contains(difference(2, "TOTAL 10", "TOTAL 1"));
        assertThat(Comparison.loose("A\n1\nC", "A\n10\nC")).contains(difference(2, "1", "10"));
        assertThat(Comparison.loose("1\n2\n3", "1\n2\n4")).contains(difference(3, "3", "4"));
        assertThat(Comparison.loose("A\nB", "A\n"))
                .contains(Difference.newBuilder().setLine(2).setExpected("B").build());
        assertThat(Comparison.loose("A", "A\nB"))
                .contains(Difference.newBuilder().setLine(2).setActual("B").build());
    }

    @Test
    void theReadingThatGetsFurthestIsReported() {
        assertThat(Comparison.loose("A\nB", "? 5\nA\nX", "A\nX")).contains(difference(2, "B", "X"));
    }

    @Test
    void anExactMatchForgivesOnlyTheKindAndNumberOfLastLineEnds() {
        assertThat(Comparison.exact(" 1 \r\n 2 ", " 1 \n 2 \n")).isEmpty();
        assertThat(Comparison.exact("1\n", " 1 \n")).contains(difference(1, "1", " 1 "));
        assertThat(Comparison.exact("A\n\nB", "A\nB")).contains(difference(2, "", "B"));
    }

    @Property(seed = "6")
    void anyRespacingMatchesAndAnyExtraWordDoesNot(
            @ForAll @Size(max = 8) List<@StringLength(min = 1, max = 4) @Chars({'A', '1', '2', '?', '-'}) String> words,
            @ForAll @StringLength(min = 1, max = 3) @Chars({' ', '\n', '\t'}) String gap) {
        String expected = String.join(" ", words);

        assertThat(Comparison.loose(expected, gap + String.join(gap, words) + gap))
                .isEmpty();
        assertThat(Comparison.loose(expected, expected + gap + "1")).isPresent();
        assertThat(Comparison.loose(expected + gap + "1", expected)).isPresent();
    }

    private static Difference difference(int line, String expected, String actual) {
        return Difference.newBuilder()
                .setLine(line)
                .setExpected(expected)
                .setActual(actual)
                .build();
    }
}
