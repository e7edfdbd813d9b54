package lab.sorcerer.e2e;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static lab.sorcerer.e2e.MachinePage.DIALOG;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.assertions.LocatorAssertions;
import com.microsoft.playwright.options.ColorScheme;
import java.util.List;
import lab.sorcerer.proto.v1.AssignmentServiceGrpc;
import lab.sorcerer.proto.v1.Lab;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every page, tab and pane, under axe. {@code -Dscreenshots} adds a tablet, and pictures of all. */
class AccessibilityIT {
    @RegisterExtension
    static final Chromium CHROMIUM = new Chromium();

    private final Platform platform = Platform.shared();
    private final SoftAssertions softly = new SoftAssertions();
    private Device device;

    record Device(String name, int width, int height, int scale, ColorScheme colours) {}

    static List<Device> devices() {
        List<Device> all = List.of(
                new Device("laptop", 1366, 768, 1, ColorScheme.LIGHT),
                new Device("phone", 390, 844, 2, ColorScheme.DARK),
                new Device("tablet", 820, 1180, 2, ColorScheme.LIGHT));
        return System.getProperty("screenshots") == null ? all.subList(0, 2) : all;
    }

    @ParameterizedTest
    @MethodSource("devices")
    void axeFindsNothing(Device on) {
        device = on;
        Person asTeacher = Person.operator(platform).newTeacher("Ms Ada");
        Lab lab = asTeacher.newLab("Year 8");
        asTeacher.join(lab, "Kim");
        asTeacher.call(
                AssignmentServiceGrpc.getSaveAssignmentMethod(),
                "{'assignment':{'labId':'%s','title':'Double it','instructions':'Print twice the number.',"
                        + "'starter':'10 INPUT A','cases':[{'input':'2','expectedOutput':'4'}]}}",
                lab.getId());

        check(open("/").has("#welcome", "1978"), "welcome");
        check(open("/share#wrong").has("h1", "does not work"), "share");
        check(open("/teach").has("h1", "Teach a class"), "teach-sign-in");
        MachinePage student = joinPages(lab);
        machinePages(student);
        teacherPages(open("/teach#token=" + asTeacher.token()), student);
        softly.assertAll();
    }

    private MachinePage joinPages(Lab lab) {
        MachinePage student = open("/join#" + lab.getJoinCode());
        student.page().getByLabel("Your name").fill("kim");
        check(student, "join");
        student.press("Join").press("Ask my teacher to let me in").has("main", "show your teacher this number");
        check(student, "join-again");
        student.press("Join as someone else").has("h1", "Welcome");
        check(student, "joined");
        student.page().getByText("I have written it down").click();
        return student.isSaved();
    }

    private void machinePages(MachinePage student) {
        student.write("10 REM AN EARLIER TRY\n").isSaved();
        student.write("10 PRINT \"The quick brown fox jumps over the lazy dog. WM 0123456789\"\n20 A=5:CLS\nprint a\n");
        student.press("Run").says("no CLS").has("#warnings", "no CLS").press("Raise hand");
        student.tab("class").finish("Submit my program").has(".cases", "Error");
        for (Locator tab : student.page().locator("[role=tab]").all()) {
            tab.click();
            assertThat(tab).isInViewport(new LocatorAssertions.IsInViewportOptions().setRatio(0.99));
            check(student, tab.getAttribute("id"));
        }
        assertThat(student.page().locator(".tabs").evaluate("tabs => tabs.scrollWidth <= tabs.clientWidth"))
                .isEqualTo(true);
        student.tab("debug").page().getByLabel("A 5").click();
        check(student.has("#why", "Line 20 set it"), "the-past");
        student.tab("program").editor().press("Control+End");
        student.page().keyboard().type("30 re");
        check(student.has(".cm-tooltip-autocomplete", "RETURN"), "completion");
        student.press("Versions").has("#preview", "AN EARLIER TRY");
        check(student, "versions");
        student.press(DIALOG, "Close").press("Sorcerer keyboard");
        check(student, "keyboard");
        student.press("Share").has(DIALOG, "Make a link");
        check(student, "sharing");
        student.press(DIALOG, "Close");
    }

    private void teacherPages(MachinePage teacher, MachinePage student) {
        check(teacher.has("main", "Year 8"), "labs");
        teacher.page().getByText("Year 8").click();
        check(teacher.has(".tile.hand", "SN error").has(".returns", "Someone asks"), "wall");
        teacher.page().click(".join-code");
        check(teacher.has(".board", "/join"), "invitation");
        teacher.press("Go to the wall").press("Hand out…");
        check(teacher, "hand-out");
        teacher.press(DIALOG, "Close").page().click(".tile.hand");
        teacher.has(DIALOG + " .mirror", "?SN ERROR IN 20")
                .has(DIALOG + " .cm-content", "print a")
                .has(DIALOG, "no CLS");
        check(teacher, "close-up");
        teacher.press(DIALOG, "Transcript").has(".replay", "?SN ERROR");
        check(teacher, "transcript");
        teacher.press(".replay", "Close")
                .press(DIALOG, "Close")
                .press("My machine")
                .press("Show to the class");
        check(student.has(DIALOG + " .mirror", "READY"), "shown-screen");
        teacher.press(DIALOG, "Close").press("Students").has(".roster", "Kim");
        check(teacher, "students");
        check(teacher.press(".roster tbody tr:last-child", "Merge"), "merge");
        teacher.press(DIALOG, "Cancel").press("Assignments").has(".marks", "0 of 1");
        check(teacher, "marks");
        check(teacher.press("Look").has(DIALOG, "print a"), "submission");
        check(teacher.press(DIALOG, "Close").press("Edit"), "assignment-editor");
        TeacherDesk desk = new TeacherDesk(teacher).giveFeedback("kim (2)", "Double it", "B", "Nearly there.");
        check(teacher.has(".markbook .own-mark", "B"), "markbook");
        check(student.press(DIALOG, "Close").tab("class").has(".feedback", "Nearly"), "feedback");
        desk.choose("class.csv", "Ann;Lee\nAnn;Lee\nKim\n;;3\n".getBytes(UTF_8));
        check(teacher.has(".entries", "Ann Lee"), "class-list");
        desk.add();
        check(teacher, "code-cards");
    }

    private MachinePage open(String path) {
        Page page = CHROMIUM.open(
                platform,
                path,
                new Browser.NewContextOptions()
                        .setViewportSize(device.width(), device.height())
                        .setDeviceScaleFactor(device.scale())
                        .setHasTouch(device.scale() > 1)
                        .setColorScheme(device.colours()));
        return new MachinePage(page);
    }

    private void check(MachinePage shown, String name) {
        Accessibility.check(shown.page(), device.name() + "-" + name, softly);
    }
}
