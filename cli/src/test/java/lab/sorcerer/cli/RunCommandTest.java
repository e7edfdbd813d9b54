package lab.sorcerer.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class RunCommandTest {
    private static final String POLLING = "5 POKE 318,195:POKE 320,224\n";

    @TempDir
    Path folder;

    private Call run(String listing, String input, Object... options) throws IOException {
        Path file = Files.writeString(folder.resolve("program.bas"), listing);
        return Call.of(
                input, Stream.concat(Stream.of("run", file), Stream.of(options)).toArray());
    }

    /** So an option must take its default from its field, and a mixin must be made there. */
    @ParameterizedTest
    @ValueSource(strings = {"run some.bas", "batch"})
    void aCommandWithoutOptionsIsWhatTheParserWouldMake(String command) {
        String[] arguments = command.split(" ", -1);
        Sorcerer sorcerer = new Sorcerer(Streams.system());
        CommandLine line = new CommandLine(sorcerer)
                .addSubcommand(arguments[0], Sorcerer.commands().get(arguments[0]));
        Object parsed = line.parseArgs(arguments).subcommand().commandSpec().userObject();
        assertThat(Sorcerer.withoutOptions(sorcerer, arguments))
                .usingRecursiveComparison()
                .ignoringFields("sorcerer", "pending")
                .isEqualTo(parsed);
    }

    @Test
    void printsWhatTheProgramPrintsAndNothingElse() throws IOException {
        assertThat(run("10 PRINT \"READY\":PRINT \"♥\";", "")).isEqualTo(new Call(0, "READY\n♥\n", ""));
        assertThat(run("10 REM", "")).isEqualTo(new Call(0, "", ""));
        assertThat(run("10 STOP", "")).isEqualTo(new Call(0, "BREAK IN 10\n", ""));
    }

    @Test
    void noByteReachesTheTerminalAsAControlCharacter() throws IOException {
        assertThat(run("10 FOR I=0 TO 255:PRINT CHR$(I);:NEXT", "").out()).matches("[\\P{Cc}\n]{224,}");
    }

    @Test
    void standardInputAnswersInputAndIsNeverACommand() throws IOException {
        String adding = "10 INPUT A:INPUT B:PRINT A+B";
        assertThat(run(adding, "\uFEFF2\r\n3")).isEqualTo(new Call(0, "? 2\n? 3\n 5 \n", ""));
        assertThat(run(adding, "2\n3\nPRINT 99\n").out()).doesNotContain("99");
    }

    @Test
    void aWordForANumberIsExplained() throws IOException {
        assertThat(run("10 INPUT NAME", "Ada\n").err()).contains("INPUT wanted a number");
    }

    @Test
    void inputThatIsNotWantedIsLeftUnread() throws IOException {
        ByteArrayInputStream input = new ByteArrayInputStream(new byte[10]);
        Call.reading(input, "run", Files.writeString(folder.resolve("a.bas"), "10 FOR I=1 TO 9999:NEXT"));
        assertThat(input.available()).isEqualTo(10);
    }

    @Test
    void aPollingProgramGetsEachKey() throws IOException {
        String echoing = POLLING + "10 K=INP(9):IF K=0 THEN 10\n20 PRINT K;:IF K<>13 THEN 10";
        assertThat(run(echoing, "AB\nPRINT 99\n")).isEqualTo(new Call(0, " 65  66  13 \n", ""));
        assertThat(run(echoing + "\n30 GOTO 10", "A").err()).startsWith("sorcerer: input ran out in line 10");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            10 PRINT 1/0                       | ?/0 ERROR IN 10 | ?/0 in line 10: something was divided by zero
            10 A$=A$+"X":GOTO 10               | ?OS ERROR IN 10 | use CLEAR 1000 or --string-space 1000
            10 INPUT A                         | ?               | input ran out in line 10
            10 CLS                             | ?SN ERROR IN 10 | no CLS
            10 IF 1 THEN PRINT 1 ELSE PRINT 2  | ?SN ERROR IN 10 | no ELSE
            10 CLOAD                           | ''              | give one with --tape1
            10 WAIT 9,1,1                      | ''              | watching a port
            10 POKE 0,118:POKE 260,0:POKE 261,0:X=USR(0) | ''    | halted the processor
            10 POKE 260,35:POKE 261,193:X=USR(0) | C123          | not provided
            """)
    void troubleEndsWithAHint(String listing, String out, String hint) throws IOException {
        Call call = run(listing, "");
        assertThat(call.exitCode()).isEqualTo(1);
        assertThat(call.out()).contains(out).doesNotContain("READY");
        assertThat(call.err()).contains(hint).hasLineCount(1);
    }

    @Test
    void optionsShapeTheMachine() throws IOException {
        assertThat(run("10 PRINT FRE(\"\")", "", "--string-space", 700).out()).isEqualTo(" 700 \n");
        assertThat(run("10 PRINT PEEK(-4095)", "", "--ram", 16, "--speed", "period")
                        .out())
                .isEqualTo(" 63 \n");
        assertThat(run("10 PRINT 1;:GOTO 10", "", "--max-statements", 5))
                .isEqualTo(new Call(1, " 1  1 \n", "sorcerer: stopped in line 10 by --max-statements\n"));
    }

    @ParameterizedTest
    @CsvSource({
        "--ram, 12, '8, 16, 32 or 48'",
        "--speed, fast, 'period, max'",
        "--string-space, 99999, no room",
        "--tape1, absent.tape, no such file",
        "--screenshot, absent/a.png, folder does not exist",
        "--colour, red, --colour"
    })
    void aBadCallRunsNothing(String option, String value, String cause) throws IOException {
        Call call = run("10 PRINT 1", "", option, value);
        assertThat(call.exitCode()).isEqualTo(2);
        assertThat(call.out()).isEmpty();
        assertThat(call.err()).contains(cause).hasLineCount(1);
    }

    @Test
    void aProgramSavedAsSoundLoadsAgain() throws IOException {
        Path wav = folder.resolve("saved.wav");
        String saving = "10 PRINT \"HELLO\"\n20 CSAVE HELLO\n";
        assertThat(run(saving, "", "--record1", wav).err()).isEmpty();
        assertThat(Call.of("", "list", wav).out()).isEqualTo(saving);
        assertThat(run("10 CLOAD HELLO", "", "--tape1", wav).out()).contains("LOADING");
        assertThat(Call.of("", "run", wav).err()).contains("to keep it, use --record1");
    }

    @Test
    void machineCodeStartsAtItsGoAddress() throws IOException {
        // LD A,'Z'; CALL E00C; RET, at 1000.
        byte[] bin = HexFormat.of().parseHex("00000000000000411a0010001005103e5acd0ce0c9");
        assertThat(Call.of("", "run", Files.write(folder.resolve("code"), bin))).isEqualTo(new Call(0, "Z\n", ""));
    }

    @Test
    void theScreenIsKeptAfterAnErrorToo() throws IOException {
        Path picture = folder.resolve("screen.png");
        assertThat(run("10 OOPS", "", "--screenshot", picture).exitCode()).isEqualTo(1);
        assertThat(Files.readAllBytes(picture)).startsWith(0x89, 'P', 'N', 'G');
    }
}
