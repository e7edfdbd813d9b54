package lab.sorcerer.cli.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MomentsTest {
    private static final Clock CLOCK = Clock.fixed(Instant.parse("2026-12-21T10:00:00Z"), ZoneId.of("Europe/Paris"));

    @ParameterizedTest
    @CsvSource({
        "9:05, 2026-12-21T08:05:00Z",
        "14:05:30, 2026-12-20T13:05:30Z",
        "2026-12-01 14:05:30.250, 2026-12-01T13:05:30.250Z",
        "2026-12-01t14:05z, 2026-12-01T14:05:00Z",
        "2026-12-01T14:05:30-05:00, 2026-12-01T19:05:30Z"
    })
    void aTimeIsLocalAndInThePastUnlessItSaysOtherwise(String text, Instant meant) {
        assertThat(Moments.parse(text, CLOCK)).isEqualTo(meant);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "yesterday", "25:00", "2026-12-01", "2026-02-30 10:00"})
    void anythingElseIsRefusedWithExamples(String text) {
        assertThatThrownBy(() -> Moments.parse(text, CLOCK)).hasMessageContaining("such as 14:05");
    }
}
