package lab.sorcerer.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileCommandsTest {
    private static final Path GUESS = Path.of("../examples/guess.bas");
    private static final Call QUIET = new Call(0, "", "");

    @TempDir
    Path folder;

    @Test
    void aProgramComesThroughEveryFormUnchanged() {
        Path from = GUESS;
        for (String name : new String[] {"a.tape", "b.wav", "c.tape", "d.bin", "e.WAV", "f.bas"}) {
            assertThat(Call.of("", "convert", from, folder.resolve(name), "--baud", name.equals("b.wav") ? 300 : 1200))
                    .isEqualTo(QUIET);
            from = folder.resolve(name);
        }
        assertThat(from).hasSameBinaryContentAs(GUESS);
        assertThat(folder.resolve("c.tape")).hasSameBinaryContentAs(folder.resolve("a.tape"));
    }

    @Test
    void aRefusalLeavesWhatWasThere() throws IOException {
        Path kept = Files.writeString(folder.resolve("kept.bas"), "10 END\n");
        Path empty = Files.createFile(folder.resolve("empty"));
        assertThat(Call.of("", "convert", empty, kept))
                .isEqualTo(new Call(2, "", "sorcerer: " + empty + ": the file is empty\n"));
        assertThat(Call.of("", "convert", kept, kept).err()).contains("the same file");
        assertThat(Call.of("", "convert", kept, folder.resolve("a.mp3")).err()).contains("must end in");
        assertThat(kept).hasContent("10 END\n");
        assertThat(folder.toFile().list()).hasSize(2);
    }

    @Test
    void tapeShowsDamageAndRecoversTheRest() throws IOException {
        Path tape = folder.resolve("guess.tape");
        Call.of("", "convert", GUESS, tape);
        byte[] damaged = Files.readAllBytes(tape);
        damaged[damaged.length - 9] ^= 1;
        Files.write(tape, damaged, StandardOpenOption.APPEND);

        assertThat(Call.of("", "tape", tape, "--extract", folder.resolve("out")))
                .isEqualTo(new Call(1, """
                  #  NAME   KIND   BYTES  LOAD  GO    CONDITION
                  1  GUESS  BASIC    417  01D5  0000  whole
                  2  GUESS  BASIC    417  01D5  0000  block 2 of 2 damaged
                """, ""));
        assertThat(folder.resolve("out/01-GUESS.bas")).hasSameBinaryContentAs(GUESS);
        assertThat(Files.readAllLines(folder.resolve("out/02-GUESS.partial.bas")))
                .isEqualTo(Files.readAllLines(GUESS).subList(0, 8));
        assertThat(Call.of("", "tape", tape, "--json").out()).contains("\"damagedBlocks\":[2]");
    }

    @Test
    void renumberPrintsOrReplacesAndARefusalLeavesTheFile() throws IOException {
        Path file = Files.writeString(folder.resolve("a.bas"), "1 goto 2\r\n2 gosub 30\r\n");
        assertThat(Call.of("", "renumber", file, file, "--start", 20).err()).contains("mend the jump first");
        Call printed = Call.of("", "renumber", file);
        assertThat(printed.out()).isEqualTo("10 goto 20\r\n20 gosub 30\r\n");
        assertThat(printed.err()).contains("warning: line 2: there is no line 30");

        Call.of("", "renumber", file, file, "--start", 100, "--step", 5);
        assertThat(Files.readString(file)).isEqualTo("100 goto 105\r\n105 gosub 30\r\n");
        Call.of("", "convert", file, folder.resolve("a.wav"));
        assertThat(Call.of("", "renumber", folder.resolve("a.wav")).out()).isEqualTo("10 GOTO 20\n20 GOSUB 30\n");
    }

    @Test
    void checkUnderlinesAndDoesNotBlock() throws IOException {
        Path file = Files.writeString(folder.resolve("a.bas"), "10 PRINT \"\u001b\":GOTO 5\n");
        assertThat(Call.of("", "check", file)).isEqualTo(new Call(0, file + """
                :1:19: ?UL: there is no line 5; the next is 10
                    10 PRINT "?":GOTO 5
                                      ^
                """, ""));
        Call strict = Call.of("", "check", "--strict", "--json", file);
        assertThat(strict.exitCode()).isEqualTo(1);
        assertThat(strict.out()).contains("\"line\":1,\"column\":19,\"length\":1");
    }

    @Test
    void aBadCallIsOneLine() {
        assertThat(Call.of("", "list", "no\u001bsuch")).isEqualTo(new Call(2, "", "sorcerer: no?such: no such file\n"));
        assertThat(Call.of("", "list", folder).err()).endsWith("it is a folder\n");
        assertThat(Call.of("", "lsit").err()).contains("lsit", "--help").hasLineCount(1);
        assertThat(Call.of("", "attach").err()).contains("needs a terminal");
        assertThat(Call.of("", "--help").out()).contains("convert");
        assertThat(Call.of("", "--version").out()).startsWith("Sorcerer Lab");
    }
}
