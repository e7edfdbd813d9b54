package lab.sorcerer.machine.files;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static lab.sorcerer.machine.files.Samples.join;
import static lab.sorcerer.machine.files.Samples.lines;
import static lab.sorcerer.machine.files.Samples.program;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import lab.sorcerer.machine.Program;
import org.junit.jupiter.api.Test;

/** Crunched programs and quickload files. */
class FormsTest {
    private static final byte[] MARK = {(byte) 0xFF};

    private static byte[] bin(String addresses, byte[] body) {
        return join("1234567A NAME\u001a".getBytes(US_ASCII), HexFormat.of().parseHex(addresses), body);
    }

    @Test
    void aFirstLinkOfAnyValueIsNotTakenForAMark() throws ProgramFileException {
        for (int length = 0; length < 250; length++) {
            Program program = program("10 REM" + "X".repeat(length));
            assertThat(ProgramFile.read(program.bytes()).program()).isEqualTo(program);
            assertThat(ProgramFile.read(join(MARK, program.bytes())).program()).isEqualTo(program);
        }
    }

    @Test
    void linksAreRebuilt() throws ProgramFileException {
        for (int count : new int[] {1, 2, 30}) {
            Program program = lines(count);
            byte[] moved = program.bytes();
            byte[] garbled = program.bytes();
            for (int at = 0; at < count * 32; at += 32) {
                moved[at + 1] = (byte) (moved[at + 1] + 0x60);
                garbled[at] = (byte) 0xFF;
                garbled[at + 1] = (byte) 0xFF;
            }
            assertThat(ProgramFile.read(join(MARK, moved)).program()).isEqualTo(program);
            assertThat(ProgramFile.read(garbled).program()).isEqualTo(program);
            assertThat(ProgramFile.read(join(MARK, garbled)).program()).isEqualTo(program);
        }
    }

    @Test
    void whatFollowsACrunchedProgramIsLeftOut() throws ProgramFileException {
        Program program = lines(3);
        assertThat(ProgramFile.read(join(program.bytes(), new byte[256])).warnings())
                .isEmpty();
        ProgramFile padded = ProgramFile.read(join(program.bytes(), new byte[257]));
        assertThat(padded.program()).isEqualTo(program);
        assertThat(padded.warnings()).singleElement().asString().startsWith("257 bytes follow");
    }

    @Test
    void truncatedFilesAreRefused() throws ProgramFileException {
        Program program = lines(3);
        assertThatThrownBy(() -> ProgramFile.read(Arrays.copyOf(program.bytes(), 70)))
                .hasMessage("the program is cut short after line 20");
        byte[] bin = ProgramFile.of(program).toBin("A");
        assertThatThrownBy(() -> ProgramFile.read(Arrays.copyOf(bin, bin.length - 8)))
                .hasMessage("the .bin file is cut short: it states 98 bytes, and holds 90");
    }

    @Test
    void aBinFileCarriesCodeBehindItsProgram() throws ProgramFileException {
        byte[] body = join(program("10 END").bytes(), new byte[] {0x3E, 1, (byte) 0xC9});
        ProgramFile file = ProgramFile.read(join(bin("0000d501df01", body), new byte[50]));
        assertThat(file.program().bytes()).isEqualTo(body);
        assertThat(file.name()).isEqualTo("A NAME");
    }

    @Test
    void aBinFileMayStartBelowItsProgram() throws ProgramFileException {
        ProgramFile file = ProgramFile.read(
                bin("58c80000dc01", join(new byte[0x1D5], program("10 END").bytes())));
        assertThat(file.program()).isEqualTo(program("10 END"));
        assertThat(file.blocks()).extracting(ProgramFile.Block::address).containsExactly(0, 0x103);
        assertThatThrownBy(() -> file.toBin("A")).hasMessageContaining("write a .tape");
    }

    @Test
    void machineCodeKeepsItsAddressesThroughEveryForm() throws ProgramFileException {
        ProgramFile first = ProgramFile.read(bin("011000100210", new byte[] {0, 0x76, (byte) 0xC9}));
        ProgramFile last =
                ProgramFile.read(ProgramFile.read(first.toTape("CODE").image()).toBin("CODE"));
        assertThat(last.isMachineCode()).isTrue();
        assertThat(last.goAddress()).isEqualTo(0x1001);
        assertThat(last.blocks().get(0).address()).isEqualTo(0x1000);
        assertThat(last.blocks().get(0).bytes()).containsExactly(0, 0x76, 0xC9);
    }

    @Test
    void noiseIsNotAProgram() {
        Random random = new Random(1);
        for (int round = 0; round < 300; round++) {
            byte[] noise = new byte[500 + random.nextInt(20_000)];
            random.nextBytes(noise);
            assertThatThrownBy(() -> ProgramFile.read(noise)).isInstanceOf(ProgramFileException.class);
        }
        assertThatThrownBy(() -> ProgramFile.read(new byte[4000])).isInstanceOf(ProgramFileException.class);
    }
}
