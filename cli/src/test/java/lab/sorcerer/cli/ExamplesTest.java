package lab.sorcerer.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ExamplesTest {
    private static final Path EXAMPLES = Path.of("../examples");

    @TempDir
    Path folder;

    static List<Path> examples() throws IOException {
        try (Stream<Path> files = Files.list(EXAMPLES)) {
            return files.filter(file -> file.toString().endsWith(".bas"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void isCleanAndSurvivesResaving(Path example) throws IOException {
        assertThat(Call.of("", "check", example)).isEqualTo(new Call(0, "", ""));
        String text = Files.readString(example);
        for (byte[] saved : List.of(
                text.getBytes(UTF_16),
                ("A TITLE\n" + text).replace("\n", " \r\n\r\n\t").getBytes(UTF_8))) {
            assertThat(Call.of("", "list", Files.write(folder.resolve("saved"), saved))
                            .out())
                    .isEqualTo(text);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            banner       | HI | ●●●●●   ●
            glyphs       | '' | ▒▒▒▒▒▒▒▒▒▒▒▒
            machine-code | '' | ┼┼┼┼┼┼┼┼
            maze         | '' | ♥
            primes       | '' | 95 PRIMES UP TO 500
            quilt        | '' | ╰────
            snake        | ds | CRASH! HEARTS EATEN:
            waves        | '' | ├─
            """)
    void leavesItsPictureOnTheScreen(String name, String input, String seen) {
        Path screen = folder.resolve("screen.txt");
        Call call = Call.of(input, "run", EXAMPLES.resolve(name + ".bas"), "--screenshot", screen);
        assertThat(call.err()).isEmpty();
        assertThat(screen).content(UTF_8).contains(seen);
    }

    @Test
    void guessIsWonByCountingUp() {
        // Whatever answer comes after the right one is no Y, and ends the game.
        String answers =
                IntStream.rangeClosed(1, 101).mapToObj(guess -> guess + "\n").collect(Collectors.joining());
        assertThat(Call.of(answers, "run", EXAMPLES.resolve("guess.bas")).out())
                .contains("RIGHT!")
                .doesNotContain("TOO HIGH")
                .endsWith("THANKS FOR PLAYING.\n");
    }

    @Test
    void calendarPrintsALeapMonth() {
        Path paper = folder.resolve("paper.txt");
        Call.of("2024,2", "run", EXAMPLES.resolve("calendar.bas"), "--printer", paper);
        assertThat(paper).content().startsWith("FEBRUARY 2024").endsWith("""
                 MO  TU  WE  TH  FR  SA  SU
                              1   2   3   4
                  5   6   7   8   9  10  11
                 12  13  14  15  16  17  18
                 19  20  21  22  23  24  25
                 26  27  28  29
                """);
    }

    @Test
    void cassetteReadsBackWhatItSaved() {
        Path tape = folder.resolve("squares.wav");
        Call.of("S", "run", EXAMPLES.resolve("cassette.bas"), "--record1", tape);
        assertThat(Call.of("L", "run", EXAMPLES.resolve("cassette.bas"), "--tape1", tape)
                        .out())
                .endsWith(" 0  1  4  9  16  25  36  49  64  81 \n");
    }
}
