package lab.sorcerer.e2e;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static lab.sorcerer.e2e.Launcher.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Page;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The machine in a real browser. */
class PageIT {
    @RegisterExtension
    static final Chromium CHROMIUM = new Chromium();

    private final Platform platform = Platform.shared();

    @Test
    void aProgramIsTypedRunBrokenAndContinued() {
        MachinePage machine = open("", 1);
        assertThat(machine.page().url()).doesNotContain(platform.token());
        assertThat(machine.page().evaluate("isSecureContext")).isEqualTo(false);

        machine.type("10 n$=\"<b>\":for i=1 to 1e9:if peek(0)=0 then nexx");
        machine.page().keyboard().press("Backspace");
        machine.type("t\n20 print n$;6*7\n");
        machine.holds("10 N$=\"<b>\":FOR I=1 TO 1E9:IF PEEK(0)=0 THEN NEXT\n20 PRINT N$;6*7\n");
        machine.press("Run").says("Running").page().keyboard().press("Control+c");
        machine.shows("BREAK IN 10").says("Stopped in line 10");
        machine.press("See the variables").has(".debugger .current", "10 N$=").has("#variables", "N$ \"<b>\"");

        machine.press("Continue").says("Running").press("Break").says("Stopped");
        machine.type("POKE 0,1\nHALF A LINE").shows("HALF A LINE").press("Continue");
        machine.shows("<b> 42 READY").isSaved();
        machine.tab("transcript").has("#transcript", "<b> 42").has("#transcript", "Run 3, continued");
        assertThat(machine.page().locator("#transcript b, #mirror b, #variables span b"))
                .hasCount(0);
    }

    @Test
    void aLongPasteLosesNothing() {
        String listing = IntStream.rangeClosed(1, 500)
                .mapToObj(line -> line + " T=T+" + line + ":REM A LINE OF A LONG PASTE\n")
                .collect(Collectors.joining());
        MachinePage machine = open("", 0).paste(listing.replace("\n", "\r\n"));
        machine.holds(listing);
        machine.type("RUN\n").paste("PRINT “SUM”;T\n").shows("SUM 125250");

        // At the prompt, @ would drop its line.
        machine.paste("600 PRINT \"A@B\"\n610 END").has(".toasts", "went straight into the program");
        machine.press("Run").shows("A@B");
    }

    @Test
    void aGlyphShowsDotForDotHereAfterAReloadAndOnAnotherComputer() {
        List<Integer> dots = List.of(129, 66, 36, 24, 255, 1, 170, 85);
        MachinePage machine = open("""
                10 PRINT CHR$(12);:FOR Y=0 TO 7:READ D:POKE -512+Y,D:NEXT
                20 DATA 129,66,36,24,255,1,170,85
                30 POKE -3968+64*29+63,192
                40 N=N+1:PRINT CHR$(17);"LAP";N:FOR I=1 TO 30:NEXT:GOTO 40
                """, 1).press("Run");
        eventually().until(() -> machine.dots(29, 63), dots::equals);

        machine.page().reload();
        eventually().until(() -> machine.dots(29, 63), dots::equals);
        String link = machine.page().url();
        machine.page().close();

        Page other = CHROMIUM.open(platform, link);
        other.getByLabel("Sign-in link or token").fill(platform.token());
        other.keyboard().press("Enter");
        MachinePage again = new MachinePage(other).says("Running").shows("LAP");
        String lap = other.locator("#mirror").textContent();
        assertThat(other.locator("#mirror")).not().hasText(lap);
        assertThat(again.dots(29, 63)).isEqualTo(dots);
        again.press("Break").says("Stopped");
    }

    @Test
    void everyUprightStrokeIsDrawnAlikeAndNoPixelIsResampled() {
        MachinePage machine =
                open("", 0).type("PRINT CHR$(12);:FOR I=0 TO 7:POKE -512+8*I,2^I:POKE -3968+640+3*I,192+I:NEXT\n");
        eventually().until(() -> machine.dots(10, 21).get(0), Integer.valueOf(128)::equals);

        Object strokes = machine.page().locator("#screen").evaluate("""
                (canvas) => {
                    const row = canvas.getContext("2d").getImageData(0, canvas.height / 3, canvas.width, 1).data;
                    return row.filter((_, at) => at % 4 === 3).join(" ").match(/([1-9]\\d* )+/g);
                }""");
        // The last dot of a cell has no room for a faint edge.
        assertThat((List<?>) strokes).hasSize(8);
        assertThat(((List<?>) strokes).stream().skip(1).distinct()).hasSize(1);
        assertThat(machine.page().locator("#screen").evaluate("""
                (canvas) => Math.round(canvas.getBoundingClientRect().width - 2 * parseFloat(canvas.style.paddingLeft)) === canvas.width
                """)).isEqualTo(true);
    }

    @Test
    void itCarriesOnAcrossAKilledWorkerAndAKilledGateway() {
        MachinePage machine = open("""
                10 POKE 318,195:POKE 320,224:REM INP(9) NOW READS A KEY
                20 INPUT N:T=T+N:PRINT "TOTAL";T
                30 IF INP(9)<>ASC("!") THEN 30
                40 GOTO 20
                """, 1).type("RUN\n1\n").shows("TOTAL 1");
        machine.has("#worker", "worker-").has("#saved", "Saving every second");

        String worker = machine.page().locator("#worker").textContent();
        platform.signal("KILL", worker).onExit().join();
        machine.type("!20\n").shows("TOTAL 21");

        platform.signal("KILL", "gateway").onExit().join();
        machine.says("Reconnecting").type("!300\n").has("#saved", "Not saved yet");
        machine.shows("TOTAL 321").type("!").says("Waiting for input").isSaved();
        try (TestSession session = new TestSession(Platform.shared().remote(), machine.sessionId())) {
            assertThat(session.archivedOutput()).containsOnlyOnce("? 20").containsOnlyOnce("TOTAL 321");
        }
    }

    @Test
    void heldKeysReachTheMatrixAndShortcutsReachTheBrowser() {
        MachinePage machine = open("""
                10 OUT 254,3:WAIT 254,8,8:PRINT "W IS DOWN"
                20 WAIT 254,8:PRINT "W IS UP"
                """, 1).press("Run").says("Waiting for a port");
        machine.page().keyboard().down("w");
        machine.shows("W IS DOWN").says("Waiting for a port");
        machine.page().keyboard().up("w");
        machine.shows("W IS UP READY").type("x").shows("W IS UP READY x");

        for (String key : List.of("r", "l", "t", "+", "v")) {
            Object allowed = machine.page().locator("#keys").evaluate("""
                    (box, key) => box.dispatchEvent(new KeyboardEvent("keydown", { key, ctrlKey: true, cancelable: true }))
                    """, key);
            assertThat(allowed).as("Ctrl-%s", key).isEqualTo(true);
        }
        machine.page().keyboard().press("Tab");
        assertThat(machine.page().locator("#keys")).not().isFocused();
    }

    @Test
    void aTabletTypesByItsOwnKeyboardAndByTheSorcerers() {
        Page page = CHROMIUM.open(
                platform,
                open("", 1).page().url() + "&token=" + platform.token(),
                new Browser.NewContextOptions()
                        .setViewportSize(820, 1100)
                        .setHasTouch(true)
                        .setIsMobile(true));
        MachinePage machine = new MachinePage(page).shows("READY");
        page.tap("#screen");
        // Such a keyboard composes a word, changes its mind, and sends no key codes.
        var input = page.context().newCDPSession(page);
        for (String word : List.of("PRU", "PRIN")) {
            input.send(
                    "Input.imeSetComposition",
                    new Gson()
                            .toJsonTree(Map.of(
                                    "text", word, "selectionStart", word.length(), "selectionEnd", word.length()))
                            .getAsJsonObject());
        }
        page.keyboard().insertText("PRINT");
        page.keyboard().insertText(" 11*11\n");
        machine.shows("PRINT 11*11 121");

        machine.press("Sorcerer keyboard");
        for (String key : List.of("GRAPHIC", "P", "SHIFT", "DIGIT_2", "GRAPHIC", "RIGHT_BRACKET", "Q", "RETURN")) {
            page.tap("[data-key=" + key + "]");
        }
        machine.shows("♥Q READY");
        assertThat(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(820);
    }

    @Test
    void anErrorIsMarkedBeforeTheRunAndExplainedAfterIt() {
        MachinePage machine = open("", 0);
        machine.write("10 LPRINT \"ON PAPER\"\n20 SCORE=1\n");
        machine.has("#warnings", "SCORE holds the keyword OR");
        assertThat(machine.page().locator(".cm-lintRange")).hasText("SCORE");

        machine.isSaved().page().reload();
        machine.shows("READY").press("Run");
        machine.says("SN error in line 20 SCORE holds the keyword OR").has("#listing .current", "20 SCORE=1");
        machine.tab("printer").has("#paper", "ON PAPER");
    }

    @Test
    void aWatcherSeesTheScreenAndChangesNothing() {
        MachinePage machine = open("", 0);
        MachinePage watcher =
                new MachinePage(CHROMIUM.open(platform, machine.page().url() + "&watch=1&share=" + platform.token()));
        watcher.has("#saved", "Watching").type("PRINT \"MINE\"\n");
        machine.type("PRINT 12*12\n");

        watcher.shows("READY PRINT 12*12 144");
        assertThat(watcher.page().locator("#controls")).isHidden();
        assertThat(watcher.page().evaluate("localStorage.getItem('sorcerer.token')"))
                .isNull();
    }

    private MachinePage open(String listing, double speed) {
        return MachinePage.open(CHROMIUM, platform, listing, speed);
    }
}
