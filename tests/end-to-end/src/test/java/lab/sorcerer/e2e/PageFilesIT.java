package lab.sorcerer.e2e;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import lab.sorcerer.machine.files.ProgramFile;
import lab.sorcerer.machine.files.Tape;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Files, tapes and the library, in a real browser. */
class PageFilesIT {
    @RegisterExtension
    static final Chromium CHROMIUM = new Chromium();

    private static final String HELLO = "10 PRINT \"HELLO FROM TAPE\";6*7\n";

    private final Platform platform = Platform.shared();

    @Test
    void aProgramIsSavedLoadedDownloadedAsSoundAndLoadedAgain() throws Exception {
        MachinePage machine = open(HELLO).tab("tapes").type("CSAVE HELLO\n").has("#deck-1 .files", "HELLO");
        machine.type("NEW\n");
        machine.holds("");
        machine.type("CLOAD HELLO\n").says("End of the tape").press("#state", "Rewind");
        machine.type("RUN\n").shows("HELLO FROM TAPE 42").has("#shelf", "in deck 1");
        byte[] sound = Files.readAllBytes(machine.download("#deck-1", "Sound, 1200 baud (.wav)"));
        assertThat(sound).startsWith("RIFF".getBytes(UTF_8));

        MachinePage other = open("").tab("tapes").drop("#deck-2", "from home.wav", sound);
        other.has("#deck-2 .label", "from home").press("#deck-2", "Load");
        other.holds(HELLO);
        other.press("Run").shows("HELLO FROM TAPE 42");
        assertThat(other.download("#deck-2", "Tape image (.tape)"))
                .hasBinaryContent(Tape.read(sound).image());
    }

    @Test
    void everyFormOpensByDroppingAndABadFileChangesNothing() throws Exception {
        MachinePage machine = open("");
        for (String form : List.of("utf16", "crunched", "bin", "tape", "wav")) {
            String listing = "10 PRINT \"" + form + "\"\n";
            machine.drop("#glass", "a." + form, write(listing, form));
            machine.holds(listing);
        }

        machine.drop("#glass", "empty.bas", new byte[0]).has(".toasts", "Cannot open empty.bas");
        machine.drop("#glass", "huge.bas", new byte[3 << 20]).has(".toasts", "the limit is 1 MiB");
        machine.press("Run").shows("RUN wav");
        assertThat(machine.download(".program", "Listing (.bas)")).hasContent("10 PRINT \"wav\"");
        Path tape = machine.download(".program", "Tape image (.tape)");
        assertThat(Files.readAllBytes(tape))
                .isEqualTo(read("10 PRINT \"wav\"").toTape("a").image());
    }

    @Test
    void aSaveCannotSilentlyReplaceWhatAnotherMachineSaved() {
        String name = "<i>game</i> " + System.nanoTime();
        MachinePage first = open("10 REM ONE\n").holds("10 REM ONE\n");
        save(first, name).has(".toasts", "as version 1");
        first.write("10 REM FIRST\n");
        save(first, name).has(".toasts", "as version 2");
        MachinePage second = open("10 REM SECOND\n").holds("10 REM SECOND\n");
        save(second, name).has("dialog", "There is another version");
        assertThat(platform.cli("programs", "get", name).ok()).isEqualTo("10 REM FIRST\n");

        second.press("dialog", "Save on top").has(".toasts", "as version 3");
        second.tab("library").press("History of " + name).page().click("dialog button:has-text('Version 2')");
        second.has("#preview", "10 REM FIRST").press("Bring this back");
        second.holds("10 REM FIRST\n");
    }

    @Test
    void everyExampleIsOfferedAndOneRuns() throws Exception {
        MachinePage machine = open("").tab("library");
        Object offered = machine.page()
                .locator("[data-example]")
                .evaluateAll("all => all.map(one => one.dataset.example + '.bas').sort()");
        try (Stream<Path> files = Files.list(Launcher.HOME.resolve("examples"))) {
            assertThat(offered)
                    .isEqualTo(files.map(file -> file.getFileName().toString())
                            .filter(file -> file.endsWith(".bas"))
                            .sorted()
                            .toList());
        }
        machine.page().click("[data-example=guess]");
        machine.shows("I AM THINKING OF A NUMBER").says("Waiting for input");
    }

    private static MachinePage save(MachinePage machine, String name) {
        machine.press(".program", "Save").page().locator("dialog input").fill(name);
        return machine.press("dialog", "Save");
    }

    private static ProgramFile read(String listing) throws Exception {
        return ProgramFile.read(listing.getBytes(UTF_8));
    }

    private static byte[] write(String listing, String form) throws Exception {
        ProgramFile file = read(listing);
        ByteArrayOutputStream sound = new ByteArrayOutputStream();
        file.toTape("A").writeWav(sound, Tape.Speed.BAUD_300);
        return switch (form) {
            case "utf16" -> listing.getBytes(UTF_16);
            case "crunched" -> file.program().bytes();
            case "bin" -> file.toBin("A");
            case "tape" -> file.toTape("A").image();
            default -> sound.toByteArray();
        };
    }

    private MachinePage open(String listing) {
        return MachinePage.open(CHROMIUM, platform, listing, 0);
    }
}
