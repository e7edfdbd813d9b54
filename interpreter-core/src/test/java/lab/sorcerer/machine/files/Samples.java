package lab.sorcerer.machine.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import lab.sorcerer.machine.Program;

/** Programs and files for the tests of this package. */
final class Samples {
    private Samples() {}

    static Program program(String listing) throws ProgramFileException {
        return ProgramFile.read(listing.getBytes(UTF_8)).program();
    }

    /** A program of that many lines, each 32 bytes long in memory. */
    static Program lines(int count) throws ProgramFileException {
        StringBuilder listing = new StringBuilder();
        for (int line = 1; line <= count; line++) {
            listing.append(line * 10)
                    .append(" PRINT \"THIS IS LINE NUMBER ")
                    .append(100 + line % 900)
                    .append("\"\n");
        }
        return program(listing.toString());
    }

    static byte[] tape(String name, Program program) {
        return ProgramFile.of(program).toTape(name).image();
    }

    static byte[] wav(byte[] image, Tape.Speed speed) throws IOException {
        ByteArrayOutputStream wav = new ByteArrayOutputStream();
        Tape.of(image).writeWav(wav, speed);
        return wav.toByteArray();
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            all.writeBytes(part);
        }
        return all.toByteArray();
    }
}
