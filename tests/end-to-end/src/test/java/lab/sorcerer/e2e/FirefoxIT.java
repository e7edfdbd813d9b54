package lab.sorcerer.e2e;

import static lab.sorcerer.e2e.MachinePage.DIALOG;

import com.microsoft.playwright.Page;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The main path of a lesson in Firefox: the teacher's and a student's. */
class FirefoxIT {
    @RegisterExtension
    static final Firefox FIREFOX = new Firefox();

    private final Platform platform = Platform.shared();

    @Test
    void aLessonFromJoiningToMarks() {
        MachinePage teacher = new MachinePage(FIREFOX.open(
                platform,
                "/teach#token=" + Person.operator(platform).newTeacher("Ms Ada").token()));
        teacher.page().getByLabel("Name of a new lab").fill("Year 8");
        teacher.press("Make the lab");
        Page page = FIREFOX.open(
                platform, "/join#" + teacher.page().locator(".board .code").textContent());
        page.getByLabel("Your name").fill("Zoë");
        MachinePage student = new MachinePage(page).press("Join");
        page.getByText("I have written it down").click();

        student.isSaved().write("10 print \"mine\"\n").type("20 prnt 5\nrun\n").shows("run mine");
        student.says("it may be a slip for PRINT")
                .press("Raise hand")
                .isSaved()
                .page()
                .reload();
        student.holds("10 print \"mine\"\n20 PRNT 5\n");
        teacher.press("Go to the wall")
                .has(".tile.hand", "SN error in 20")
                .page()
                .click(".tile");
        teacher.has(".debugger .cm-content", "10 print").press(DIALOG, "Close").press("Hand out…");
        teacher.page().locator(DIALOG + " input[required]").fill("Twice");
        teacher.page().locator(DIALOG + " textarea").fill("10 input a");
        teacher.press("Hand it out")
                .has(".toasts", "is handed out")
                .press("Assignments")
                .press("New assignment");
        teacher.page().getByLabel("Title").fill("Double");
        teacher.page().getByLabel("Typed input").fill("21");
        teacher.page().getByLabel("Expected output").fill("42");
        teacher.press("Set the assignment");

        student.holds("10 input a")
                .write("10 input a\n20 print a*2")
                .tab("class")
                .press("Submit my program");
        student.has(".task > summary", "1 of 1")
                .finish("Get back what I had before")
                .holds("10 print \"mine\"\n20 PRNT 5\n");
        teacher.has(".marks", "1 of 1");
        student.press("Run").press("Go to just before it").has(".debugger .statement", "PRNT 5");
    }
}
