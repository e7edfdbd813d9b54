package lab.sorcerer.course.marking;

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
    private static final Comparison STRICT = new Comparison(false);

    @Test
    void capitalsCountUnlessTheCaseIgnoresThem() {
        Comparison lenient = new Comparison(true);

        assertThat(STRICT.loose("NUMBER? 5", "number? 5")).isPresent();
        assertThat(lenient.loose("NUMBER? 5", "number?5")).isEmpty();
        assertThat(lenient.exact("NUMBER? 5", "Number? 5")).isEmpty();
        assertThat(lenient.exact("NUMBER? 5", "number? 6").orElseThrow().getActual())
                .isEqualTo("number? 6");
    }

    @Test
    void spacingDoesNotCountExceptThatItPartsNumbers() {
        assertThat(STRICT.loose("X=5\nDONE", " X = 5  DONE \n\n")).isEmpty();
        assertThat(STRICT.loose("1 2 3", " 1 \n 2 \n 3 \n")).isEmpty();
        assertThat(STRICT.loose("12", " 1  2 ")).isPresent();
        assertThat(STRICT.loose("1\n2", "12")).isPresent();
        assertThat(STRICT.loose("yes", "YES")).isPresent();
    }

    @Test
    void theFirstDifferenceNamesBothLines() {
        assertThat(STRICT.loose("A\nB\nC", "A\n\n\nX\nC")).contains(difference(2, "B", "X"));
        assertThat(STRICT.loose("A\nTOTAL 10\nC", "A\nTOTAL 1\nC")).contains(difference(2, "TOTAL 10", "TOTAL 1"));
        assertThat(STRICT.loose("A\n1\nC", "A\n10\nC")).contains(difference(2, "1", "10"));
        assertThat(STRICT.loose("1\n2\n3", "1\n2\n4")).contains(difference(3, "3", "4"));
        assertThat(STRICT.loose("A\nB", "A\n"))
                .contains(Difference.newBuilder().setLine(2).setExpected("B").build());
        assertThat(STRICT.loose("A", "A\nB"))
                .contains(Difference.newBuilder().setLine(2).setActual("B").build());
    }

    @Test
    void theReadingThatGetsFurthestIsReported() {
        assertThat(STRICT.loose("A\nB", "? 5\nA\nX", "A\nX")).contains(difference(2, "B", "X"));
    }

    @Test
    void anExactMatchForgivesOnlyTheKindAndNumberOfLastLineEnds() {
        assertThat(STRICT.exact(" 1 \r\n 2 ", " 1 \n 2 \n")).isEmpty();
        assertThat(STRICT.exact("1\n", " 1 \n")).contains(difference(1, "1", " 1 "));
        assertThat(STRICT.exact("A\n\nB", "A\nB")).contains(difference(2, "", "B"));
    }

    @Property(seed = "6")
    void anyRespacingMatchesAndAnyExtraWordDoesNot(
            @ForAll @Size(max = 8) List<@StringLength(min = 1, max = 4) @Chars({'A', '1', '2', '?', '-'}) String> words,
            @ForAll @StringLength(min = 1, max = 3) @Chars({' ', '\n', '\t'}) String gap) {
        String expected = String.join(" ", words);

        assertThat(STRICT.loose(expected, gap + String.join(gap, words) + gap)).isEmpty();
        assertThat(STRICT.loose(expected, expected + gap + "1")).isPresent();
        assertThat(STRICT.loose(expected + gap + "1", expected)).isPresent();
    }

    private static Difference difference(int line, String expected, String actual) {
        return Difference.newBuilder()
                .setLine(line)
                .setExpected(expected)
                .setActual(actual)
                .build();
    }
}
