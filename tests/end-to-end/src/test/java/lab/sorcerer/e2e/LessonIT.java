package lab.sorcerer.e2e;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static lab.sorcerer.e2e.MachinePage.DIALOG;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** One lesson in real browsers, on plain http: a teacher and three students, from joining to exported marks. */
class LessonIT {
    private static final String ZOE = "<b>Zoë</b>";
    private static final String SUM = "=1+1";
    private static final String LAB = "<i>Year 8</i>";

    @RegisterExtension
    static final Chromium CHROMIUM = new Chromium();

    private final Platform platform = Platform.shared();
    private MachinePage teacher;
    private MachinePage zoe;
    private MachinePage sum;
    private MachinePage namesake;
    private String personalCode;

    @Test
    void aWholeLesson() throws Exception {
        theOperatorMakesATeacherWhoMakesALab();
        threeStudentsJoin();
        theWallShowsWhoNeedsHelp();
        theTeacherTypesForAStudentAndShowsHerScreen();
        theTeacherPausesEveryoneAndHandsOutAProgram();
        studentsSubmitAnAssignment();
        theTeacherExportsTheMarks();
        aStudentSharesHerMachineAndComesBackOnAnotherComputer();
        theTeacherTidiesUp();
    }

    @Test
    void aServerThatOnlyThisComputerCanReachSaysSo() {
        Page page = CHROMIUM.open(platform, platform.url() + "/#token=" + platform.token());
        page.getByText("Teach a class").click();

        assertThat(page.locator("main")).containsText("--listen 0.0.0.0");
    }

    private void theOperatorMakesATeacherWhoMakesALab() {
        Page operator = CHROMIUM.open(platform, "/teach#token=" + platform.token());
        operator.getByLabel("Name of a new teacher").fill("<b>Ms Ada</b>");
        new MachinePage(operator).press("Add the teacher").has(DIALOG, "The link for <b>Ms Ada</b>");
        teacher = new MachinePage(
                CHROMIUM.open(platform, operator.getByLabel("Sign-in link").inputValue()));
        operator.close();

        teacher.page().getByLabel("Name of a new lab").fill(LAB);
        teacher.press("Make the lab").has(".address", "http://lab.test:" + platform.port() + "/join");
    }

    private void threeStudentsJoin() {
        String link = teacher.page().locator(".address").textContent() + "#"
                + teacher.page().locator(".board .code").textContent();
        sum = join(link, SUM);
        namesake = join(link, SUM);
        zoe = join(link, ZOE);

        assertThat(teacher.page().locator(".arrivals .badge")).hasText(new String[] {ZOE, SUM, SUM + " (2)"});
        teacher.press("Close joining").has(".board", "Joining is closed").press("Go to the wall");
        zoe.has("#panel-class", LAB).has("#identity", ZOE);
    }

    private MachinePage join(String link, String name) {
        Page page = CHROMIUM.open(platform, link);
        page.getByLabel("Your name").fill(name);
        MachinePage student = new MachinePage(page).press("Join");
        if (sum != null && name.equals(SUM)) {
            student.has("h1", "There is already a " + name).press("Join as someone else");
        }
        student.has("h1", "Welcome, " + name);
        personalCode = page.locator(".code").textContent();
        page.getByText("I have written it down").click();
        return student.shows("READY");
    }

    private void theWallShowsWhoNeedsHelp() {
        String blank = thumbnail(ZOE);
        zoe.type("10 PRNT 5\nRUN\n").press("Raise hand");
        sum.type("10 INPUT A\nRUN\n");

        assertThat(tile(ZOE)).containsText("SN error in 10");
        assertThat(tile(ZOE)).containsClass("hand");
        assertThat(tile(SUM)).hasAttribute("data-state", "waiting");
        assertThat(tile(SUM + " (2)")).hasAttribute("data-state", "ready");
        Launcher.eventually().until(() -> !thumbnail(ZOE).equals(blank));
    }

    private void theTeacherTypesForAStudentAndShowsHerScreen() {
        tile(ZOE).click();
        zoe.has("#banners", "Your teacher is watching");
        teacher.press("Type here").type("10 PRINT \"MINE\"\nRUN\n").has(".debugger .cm-content", "10 PRINT \"MINE\"");
        zoe.has("#banners", "Your teacher is typing").shows("RUN MINE READY");
        teacher.press("Lower the hand");
        zoe.has("#actions", "Raise hand");

        teacher.press("Show to the class");
        sum.has(DIALOG, "The screen of " + ZOE);
        zoe.has("#banners", "Your screen is being shown");
        teacher.press(DIALOG, "Stop showing");
        assertThat(sum.page().locator("dialog")).hasCount(0);

        teacher.press("Transcript").has(".replay", "?SN ERROR IN 10").press(".replay", "Replay");
        assertThat(teacher.page().locator(".replay .timeline")).containsText("Pause");
        teacher.press(".replay", "Close").press("Close");
        assertThat(zoe.page().locator("#banners")).not().containsText("Your teacher");
    }

    private void theTeacherPausesEveryoneAndHandsOutAProgram() {
        teacher.press("Pause everyone");
        namesake.has("#banners", "paused the class").says("Paused");
        assertThat(teacher.page().locator(".tile[data-state=paused]")).hasCount(3);

        teacher.press("Hand out…");
        teacher.page().locator(DIALOG + " input[required]").fill("<b>hello</b>");
        teacher.page().locator(DIALOG + " textarea").fill("10 PRINT \"HANDED OUT\"");
        teacher.press("Hand it out").has(".toasts", "is handed out").press("Resume everyone");

        zoe.has("#panel-class", "<b>hello</b>").type("RUN\n").shows("RUN HANDED OUT");
        zoe.press("Get back what I had before").has(".toasts", "is back").type("LIST\n");
        zoe.shows("LIST 10 PRINT \"MINE\"");
    }

    private void studentsSubmitAnAssignment() {
        Page page = teacher.press("Assignments")
                .press("New assignment")
                .press("Add a case")
                .page();
        page.getByLabel("Title").fill("<b>Double</b>");
        page.getByLabel("Starter program").fill("10 INPUT A");
        page.getByLabel("Model answer").fill("10 INPUT A\n20 PRINT A*2");
        page.getByLabel("Name of the case").first().fill("@two");
        page.getByLabel("Typed input").first().fill("2");
        page.getByLabel("Typed input").last().fill("4321");
        page.getByLabel("Hidden").last().check();
        teacher.press("Record from the model answer");
        assertThat(page.getByLabel("Expected output").last()).hasValue(Pattern.compile("8642"));
        teacher.press("Set the assignment");

        submit(zoe, "20 PRINT A+A").has(".task > summary", "2 of 2");
        submit(sum, "20 PRINT A*3").has(".difference", "Line 2 should be4but it was6");
        submit(sum, "20 PRINT 4").has(".task > summary", "1 of 2").has(".sealed", "Failed");
        submit(namesake, "20 PRINT \"SO FAR\"\n30 GOTO 30")
                .has(".cases", "Did not finish")
                .has(".cases", "SO FAR");
        assertThat(sum.page().content()).doesNotContain("8642");
    }

    private static MachinePage submit(MachinePage student, String lines) {
        student.has(".task > summary", "<b>Double</b>").press("Load the starter");
        assertThat(student.page().locator(".task [aria-busy=true]")).hasCount(0);
        return student.type(lines + "\n").press("Submit my program");
    }

    private void theTeacherExportsTheMarks() throws Exception {
        assertThat(teacher.page().locator(".marks .badge")).hasText(new String[] {"2 of 2", "1 of 2", "0 of 2"});
        assertThat(teacher.page().locator(".marks .who")).hasText(new String[] {ZOE, SUM, SUM + " (2)"});

        Path csv = teacher.page()
                .waitForDownload(() -> teacher.press("Export marks"))
                .path();

        assertThat(Files.readString(csv).replaceAll("\"20[-0-9: ]+\"", "TIME").lines())
                .containsExactly(
                        "\uFEFF\"Student\",\"Passed\",\"Cases\",\"Attempts\",\"Submitted (UTC)\",\"'@two\",\"Case 2\"",
                        "\"<b>Zoë</b>\",2,2,1,TIME,\"pass\",\"pass\"",
                        "\"'=1+1\",1,2,2,TIME,\"pass\",\"fail\"",
                        "\"'=1+1 (2)\",0,2,1,TIME,\"did not finish\",\"did not finish\"");
        for (MachinePage each : List.of(teacher, zoe, sum, namesake)) {
            assertThat(each.page()
                            .locator(
                                    "b:has-text('Zoë'), b:has-text('Double'), b:has-text('hello'), i:has-text('Year')"))
                    .hasCount(0);
        }
    }

    private void aStudentSharesHerMachineAndComesBackOnAnotherComputer() {
        zoe.press("Share").press("Make a link");
        MachinePage guest = new MachinePage(
                CHROMIUM.open(platform, zoe.page().getByLabel("Share link").inputValue()));
        guest.shows("20 PRINT A+A").has("#banners", "You may watch");
        zoe.press("Revoke");
        guest.has("#welcome", "no longer");

        guest.page().getByText("Join your class").click();
        guest.page().getByLabel("Personal code").fill(personalCode);
        guest.press("Back to my machine").shows("20 PRINT A+A").has(".task > summary", "2 of 2");
    }

    private void theTeacherTidiesUp() throws Exception {
        teacher.press("Students").press(".roster tbody tr:last-child", "Remove").press(DIALOG, "Remove");
        assertThat(namesake.page().locator("#welcome")).isVisible();
        assertThat(teacher.page().locator(".roster .who")).hasText(new String[] {ZOE, SUM});

        Path zip = teacher.page()
                .waitForDownload(() -> teacher.press("#actions", "Lab").press("Export everything"))
                .path();
        try (ZipFile export = new ZipFile(zip.toFile())) {
            assertThat(export.getEntry("students/_b_Zoë__b_/transcript.txt")).isNotNull();
        }

        teacher.press("#actions", "Lab").press("Delete the lab…");
        teacher.page().getByLabel("I have exported").check();
        teacher.press("Delete the lab").has("h1", "Teach a class");
        assertThat(sum.page().locator("#welcome")).isVisible();
    }

    private Locator tile(String name) {
        return teacher.page().locator(".tile[title='" + name + "']");
    }

    private String thumbnail(String name) {
        return (String) tile(name).locator("canvas").evaluate("canvas => canvas.toDataURL()");
    }
}
