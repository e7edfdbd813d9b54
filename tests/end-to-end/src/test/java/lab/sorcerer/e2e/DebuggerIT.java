package lab.sorcerer.e2e;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static lab.sorcerer.e2e.MachinePage.DIALOG;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.options.BoundingBox;
import lab.sorcerer.proto.v1.SessionServiceGrpc;
import lab.sorcerer.proto.v1.ShareServiceGrpc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Stepping both ways, the timeline and "why", for a student and for a teacher. */
class DebuggerIT {
    @RegisterExtension
    static final Chromium CHROMIUM = new Chromium();

    /** It draws a slope of stars, and goes round once too often. */
    private static final String SLOPE = """
            10 print chr$(12):dim h(5)
            20 for i=0 to 6
            30 h(i)=2*i:gosub 60
            40 next i
            50 end
            60 r=10+i:poke -3968+64*r+h(i),42:return
            """;

    private final Classroom room = Classroom.open(Platform.shared(), CHROMIUM);
    private final Person.Pupil sam = room.join("Sam");

    @Test
    void aStudentStepsBackFromAnErrorAsksWhyAndGoesOnFromThere() {
        MachinePage page = room.computerOf(sam).write(SLOPE).press("Run").says("BS error in line 30");
        page.press("Go to just before it").says("Looking back");
        isAt(page, "H(I)=2*I").has("#variables", "I 6").has("#variables", "Array H(0 to 5)");
        assertThat(page.page().locator("#mirror")).not().containsText("?BS");
        page.has("#variables .changed", "I 6").press("Step back");
        isAt(page, "NEXT I").has("#variables", "I 5").has("#variables li", "FOR I … TO 6 of line 20");

        clickCell(page, 13, 6).has("#why", "Why is * in row 13, column 6? Line 60 put it there");
        isAt(page, "POKE -3968+64*R+H(I),42").has("#variables", "I 3").has("#variables", "GOSUB of line 30");
        hasStars(page, 3);
        hasStars(page.press("Step"), 4);
        page.page().getByLabel("H(2) 4").click();
        isAt(page.has("#why", "Why is H(2) 4? Line 30 set it"), "H(I)=2*I").has("#variables", "I 2");

        page.press("Go on from here").press(DIALOG, "Make it").has("#identity", "From ");
        isAt(page.says("Stopped by the debugger"), "H(I)=2*I").press("Step").has("#variables .changed", "H(2) 4");
        assertThat(page.sessionId()).isNotEqualTo(sam.session());
        assertThat(sam.as()
                        .call(SessionServiceGrpc.getGetSessionMethod(), "{'sessionId':'%s'}", sam.session())
                        .getSession()
                        .getStatus()
                        .getErrorCode())
                .isEqualTo("BS");
    }

    @Test
    void aBreakpointStopsTheLiveProgramAndFollowsItsLine() {
        MachinePage page =
                room.computerOf(sam).write("1 a=1:b=2\n2 print a+b\n3 a=a+1:if a<4 then 2\n4 print \"done\"");
        page.page().locator("#listing .dot").nth(1).click();
        page.press("Renumber").has("#listing", "20 print").press("Run").says("Stopped by the debugger");
        isAt(page, "PRINT A+B").has("#variables .changed", "B 2").press("Step").shows("RUN 3");
        isAt(page.press("Step"), "IF A<4 THEN 20").press("Go");
        isAt(page, "PRINT A+B").has("#variables", "A 2").isSaved();

        page.write(page.text().replace("done", "over")).tab("debug").has("#why", "This run still has the old lines");
        page.press("Clear breakpoints")
                .page()
                .locator(".debugger .cm-line")
                .nth(3)
                .click();
        isAt(page.press("Run to 40"), "PRINT \"done\"")
                .press("Go")
                .shows("RUN 3 4 5 done READY")
                .says("Ready");
        page.press("Run").shows("RUN 3 4 5 over READY");
        assertThat(page.isSaved().page().locator(".shapes .run")).hasCount(2);
        page.page().locator(".track input").press("ArrowLeft");
        page.has(".caption", "The run ");

        page.write("10 a=a+1:goto 10")
                .isSaved()
                .tab("debug")
                .has("#next", "Now")
                .press("Slow")
                .says("Slow motion");
        page.has("#next", "Next in line 10").press("Pause").says("Stopped by the debugger");
        page.press("Go").press("Full speed").says("Running").press("Break").says("Stopped in line 10");
    }

    @Test
    void aTeacherDragsTheTimelineWhichAsksForOneMomentAtATime() {
        sam.as().load(sam.session(), SLOPE);
        MachinePage student = room.computerOf(sam).press("Run").says("BS error");
        MachinePage teacher = room.wall();
        teacher.page().click(".tile");
        teacher.has("#next", "BS error in line 30");
        assertThat(teacher.page().locator(".shapes .error")).hasCount(1);
        teacher.page().locator(".track input").evaluate("""
                async (slider) => {
                    window.asked = 0;
                    const send = WebSocket.prototype.send;
                    WebSocket.prototype.send = function (text) {
                        asked += text.includes("InspectMoment");
                        send.call(this, text);
                    };
                    for (let value = 9000; value >= 0; value -= 50) {
                        slider.value = value;
                        slider.dispatchEvent(new Event("input"));
                        await Promise.resolve();
                    }
                }""");
        hasStars(teacher.has("#next", "The past No program is running"), 0);
        assertThat((Integer) teacher.page().evaluate("asked"))
                .as("requests for 181 places")
                .isBetween(1, 4);
        teacher.press("Replay").has("#next", "Now BS error").press("Step back");
        hasStars(isAt(teacher, "H(I)=2*I"), 6);

        teacher.press("Type here").has("#next", "Now").press("Step");
        isAt(student.says("Stopped by the debugger"), "PRINT CHR$(12)");
        isAt(teacher.press("Step"), "DIM H(5)");
        student.press("Break").says("Stopped in line 10");
        student.press("Step back")
                .says("Looking back")
                .type("PRINT 6*7\n")
                .shows("PRINT 6*7 42")
                .has("#next", "Now");
    }

    @Test
    void aGuestLooksBackThroughALostConnectionAndIsToldWhatHasExpired() {
        String token = sam.as()
                .call(ShareServiceGrpc.getCreateShareMethod(), "{'sessionId':'%s'}", sam.session())
                .getToken();
        MachinePage student = room.computerOf(sam).write(SLOPE).press("Run").says("BS error");
        MachinePage guest = new MachinePage(CHROMIUM.open(room.platform(), "/share#" + token));
        isAt(guest.press("Go to just before it"), "H(I)=2*I");
        assertThat(guest.page().getByText("Go on from here")).isHidden();
        isAt(guest.offline(true).press("Step back").offline(false), "NEXT I");

        student.isSaved();
        room.platform().query("delete from history where session_id = '" + sam.session() + "' returning 1");
        isAt(guest.press("Step back").has("#why", "not in the history any more"), "NEXT I")
                .press("Now")
                .shows("?BS ERROR");

        // With no history, the transcript's own output is played.
        MachinePage teacher = room.wall().press("Students").press("Transcript");
        teacher.has(".replay", "?BS ERROR").press("Replay");
        assertThat(teacher.page().getByLabel("Place in the transcript")).isVisible();
    }

    private static MachinePage isAt(MachinePage page, String statement) {
        assertThat(page.page().locator(".debugger .statement")).hasText(statement);
        return page;
    }

    private static void hasStars(MachinePage page, int stars) {
        Locator mirror = page.page().locator(".mirror").last();
        Launcher.eventually()
                .until(() -> mirror.textContent().chars().filter(c -> c == '*').count() == stars);
    }

    private static MachinePage clickCell(MachinePage page, int row, int column) {
        Locator canvas = page.page().locator("#screen");
        BoundingBox box = canvas.boundingBox();
        double wide = Double.parseDouble(canvas.getAttribute("width")) / 64;
        double high = Double.parseDouble(canvas.getAttribute("height")) / 30;
        page.page()
                .mouse()
                .click(box.x + box.width / 2 + (column - 31.5) * wide, box.y + box.height / 2 + (row - 14.5) * high);
        return page;
    }
}
