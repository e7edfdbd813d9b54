package lab.sorcerer.e2e;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static lab.sorcerer.e2e.MachinePage.DIALOG;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.microsoft.playwright.FileChooser;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.FilePayload;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipFile;
import lab.sorcerer.proto.v1.AccountServiceGrpc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A machine has one program, it is on the server, and everyone means that one. */
class ProgramIT {
    @RegisterExtension
    static final Chromium CHROMIUM = new Chromium();

    private static final String DRAFT = "my plan\n10 print \"half done\n";

    private final Platform platform = Platform.shared();
    private final Classroom room = Classroom.open(platform, CHROMIUM);
    private final Person.Pupil sam = room.join("Sam");

    @Test
    void whatIsTypedAndNeverRunIsEverywhere(@TempDir Path folder) throws Exception {
        MachinePage page = room.computerOf(sam).write(DRAFT).isSaved();
        page.tab("class")
                .press("#panel-class", "Sign out")
                .comeBack(sam.personalCode())
                .holds(DRAFT);
        room.computerOf(sam).holds(DRAFT);
        MachinePage wall = room.wall();
        wall.page().click(".tile");
        wall.has(".debugger .cm-content", "my plan10 print \"half done");

        assertThat(page.tab("program").download(".program", "Listing (.bas)")).hasBinaryContent(DRAFT.getBytes(UTF_8));
        assertThat(sam.as()
                        .call(AccountServiceGrpc.getGetAccountMethod(), "{}")
                        .getStorage()
                        .getUsed())
                .isGreaterThan(DRAFT.length());
        platform.cli(
                        "labs",
                        "export",
                        room.lab().getId(),
                        folder.resolve("lab.zip").toString())
                .ok();
        try (ZipFile export = new ZipFile(folder.resolve("lab.zip").toFile())) {
            assertThat(export.getInputStream(export.getEntry("students/Sam/program.bas")))
                    .hasBinaryContent(DRAFT.getBytes(UTF_8));
        }
        String snapshot = folder.resolve("sam.snapshot").toString();
        platform.cli("sessions", "export", sam.session(), snapshot).ok();
        String copy = platform.cli("sessions", "import", snapshot).ok().strip();
        new MachinePage(CHROMIUM.open(platform, "/#token=" + platform.token() + "&session=" + copy))
                .holds(DRAFT)
                .press("Run")
                .shows("RUN half done");
    }

    @Test
    void submitMarksTheEditorAndAHandoutOrStarterIsNotUndoneByRun() {
        room.assign("Seven", "'starter':'10 print 1','cases':[{'expectedOutput':'7'}]");
        MachinePage page = room.computerOf(sam).write("10 print 6").press("Run").shows("RUN 6");
        page.write("10 print 7").tab("class").press("Submit my program").has(".task > summary", "1 of 1");

        page.write("10 print 8").tab("class").finish("Load the starter").holds("10 print 1");
        page.press("Run").shows("RUN 1").write("10 print \"my own\"").isSaved();
        room.handOut("First", "10 print 2", true);
        room.handOut("Second", "10 print 3", true);
        page.holds("10 print 3").write("10 print 3+1").press("Run").shows("RUN 4");

        page.tab("class").finish("Get back what I had before").holds("10 print \"my own\"");
        page.tab("program").press("Versions").has(".version-list", "Before the hand-out First");
        page.page()
                .locator(".version-list button:has-text('Before the starter for Seven')")
                .click();
        page.has("#preview", "10 print 8").press("Bring this back").holds("10 print 8");
    }

    @Test
    void aLineWithNoNumberIsKeptAndCanBeNumbered() {
        String text = "10 print 1\nprint 2\n20 print 3\nprint 4\n";
        MachinePage page = room.computerOf(sam).write(text).press(".program", "Save");
        page.page().locator("dialog input").fill("loose");
        page.press("dialog", "Save")
                .has(".toasts", "as version 1")
                .isSaved()
                .page()
                .reload();
        page.tab("program").holds(text).type("NEW\n").holds("");
        page.tab("library").press("#programs", "Open").holds(text);

        page.has("#program-notice", "2 lines have no number").press("Number them");
        page.holds("10 print 1\n15 print 2\n20 print 3\n30 print 4\n")
                .press("Run")
                .shows("RUN 1 2 3 4 READY");
    }

    @Test
    void twoTabsAndTheScreenAllChangeItAndNoneIsLost() {
        MachinePage first = room.computerOf(sam).write("10 rem\n").isSaved();
        MachinePage second = room.computerOf(sam).holds("10 rem\n").offline(true);
        second.write("10 rem second\n30 rem\n").has("#saved", "Not saved");
        first.write("10 rem first\n").type("20 rem\n").isSaved();

        second.offline(false);
        for (MachinePage each : List.of(first, second)) {
            each.holds("10 rem first\n10 rem second\n20 REM\n30 rem\n").has("#warnings", "10 is repeated");
        }
    }

    @Test
    void offlineItAsksBeforeASignOutOrACloseAndKeepsTheTextEvenThen() {
        MachinePage page = room.computerOf(sam).offline(true).write(DRAFT).has("#saved", "Not saved");
        page.tab("class")
                .press("#panel-class", "Sign out")
                .has(DIALOG, "Not saved")
                .press("Stay");
        List<String> asked = new ArrayList<>();
        page.page().onDialog(dialog -> {
            asked.add(dialog.type());
            dialog.accept();
        });
        String link = page.page().url();
        page.page().waitForClose(() -> page.page().close(new Page.CloseOptions().setRunBeforeUnload(true)));
        assertThat(asked).containsExactly("beforeunload");

        page.page().context().setOffline(false);
        MachinePage again = new MachinePage(page.page().context().newPage());
        again.page().navigate(link);
        again.holds(DRAFT).isSaved();
    }

    @Test
    void aDraftThatTheFirstReleaseLeftInTheBrowserIsSent() {
        MachinePage page = room.computerOf(sam);
        String draft = new Gson().toJson(Map.of("text", DRAFT, "agreed", Map.of("listing", "", "text", "")));
        page.page()
                .evaluate(
                        "([key, draft]) => localStorage.setItem(key, draft)",
                        List.of("sorcerer.draft." + sam.session(), draft));
        page.page().reload();

        page.holds(DRAFT).isSaved();
    }

    @Test
    void anErrorIsExplainedByItsOwnCause() {
        MachinePage page = room.computerOf(sam)
                .write("10 input n\n20 print n\n")
                .type("run\n5\n")
                .shows("? 5 5 READY");
        page.type("lsit\n").says("SN error LSIT is not a command; it may be a slip for LIST");
        assertThat(page.page().locator("#listing .current")).hasCount(0);

        page.type("run\nsam\n").says("SN error in line 10 INPUT wanted a number; for words use NAME$");
    }

    @Test
    void keysThatSteerAGameStayOutOfTheNextCommand() {
        MachinePage page = room.computerOf(sam).write("10 print \"go\"\n20 out 254,13:k=inp(254):goto 20\n");
        page.press("Run").shows("RUN go").says("Running").type("662486").paste("PRINT 6*7\n");
        page.press("Break")
                .type("run\n")
                .shows("READY PRINT 6*7 42 READY run go")
                .press("Break");
    }

    @Test
    void aComposedCharacterThatTheMachineLacksIsMentioned() {
        MachinePage page = room.computerOf(sam).type("print 2");
        page.page()
                .context()
                .newCDPSession(page.page())
                .send(
                        "Input.imeSetComposition",
                        new Gson()
                                .toJsonTree(Map.of("text", "³", "selectionStart", 1, "selectionEnd", 1))
                                .getAsJsonObject());
        page.page().keyboard().insertText("³");

        page.has(".toasts", "no key for ³, so it is left out. For a power, write 2^3");
    }

    @Test
    void theFileInputIsInThePageWhileAFileIsChosen() {
        MachinePage page = room.computerOf(sam).tab("program");
        FileChooser chooser = page.page().waitForFileChooser(() -> page.press(".program", "Open"));
        assertThat(chooser.element().evaluate("input => input.isConnected")).isEqualTo(true);

        chooser.setFiles(new FilePayload("plan.bas", "text/plain", DRAFT.getBytes(UTF_8)));
        page.holds(DRAFT);
    }
}
