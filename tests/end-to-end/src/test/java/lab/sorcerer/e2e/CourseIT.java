package lab.sorcerer.e2e;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static lab.sorcerer.e2e.MachinePage.DIALOG;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The built-in course in a real browser: from a class list, through the first lesson, to the exported markbook. */
class CourseIT {
    private static final String OWN = "10 REM MY OWN GAME\n";
    private static final String HALF_DONE = "10 PRINT \"HELLO\"\nnot a line yet";
    private static final String PASSED = "Well done";

    @RegisterExtension
    static final Chromium CHROMIUM = new Chromium();

    private final Platform platform = Platform.shared();
    private final Classroom room = Classroom.open(platform, CHROMIUM);
    private final MachinePage teacher = room.wall();
    private final SoftAssertions softly = new SoftAssertions();

    @Test
    void aClassGoesFromItsListThroughLessonOneToTheMarkbook() throws IOException {
        TeacherDesk desk = new TeacherDesk(teacher);
        Map<String, String> codes = desk.importClassList("Forename,Surname\nAnn,Lee\nSam,Roy\n");
        MachinePage ann = signIn(codes.get("Ann Lee")).write(OWN).isSaved();
        teacher.press("nav", "Wall").press("Open lesson 1");
        LessonPane lesson = new LessonPane(ann.press("Start the lesson")).isAt("Meet your computer");

        sheReadsAndRunsTheSnippets(lesson);
        eachTaskKeepsItsOwnProgram(lesson);
        sheGetsStuckAndHerTeacherSeesWhy(lesson);
        lesson.check("10 D=3\n20 S=5\n30 PRINT S*8+D*4\n", PASSED).press("Next").isAt("Draw with letters");
        ann.write("10 PRINT \":-)\"\n").finish("Hand in").has("#outcome", "Handed in");
        desk.giveFeedback("Ann Lee", "Draw with letters", "A", "Cheerful");
        ann.has("#lesson .feedback", "Cheerful")
                .press("My own machine")
                .has(".identity", "Ann Lee")
                .holds(OWN);

        assertThat(desk.exportMarkbook().lines())
                .satisfiesExactly(
                        headings -> assertThat(headings).contains("1. Hello, Sorcerer: Count the legs"),
                        row -> assertThat(row)
                                .startsWith("\"Ann Lee\",3,1,1,1,")
                                .endsWith("\"A\",\"Cheerful\""),
                        row -> assertThat(row).startsWith("\"Sam Roy\",,"));
        softly.assertAll();
    }

    private MachinePage signIn(String code) {
        return new MachinePage(CHROMIUM.open(platform, "/join")).comeBack(code);
    }

    private void sheReadsAndRunsTheSnippets(LessonPane lesson) {
        MachinePage ann = lesson.press("Run").machine().shows("HELLO, HUMAN READY");
        lesson.goTo("Be the computer").predict("5");
        ann.has(".question", "Compare yours").shows("2+3 READY").write("10 PRINT \"MINE\"\n");
        Accessibility.check(ann.page(), "course-question", softly);
        lesson.press("Next").isAt("Your first program").press("Run");
        ann.shows("ONE SMALL STEP").press("Bring it back").holds("10 PRINT \"MINE\"\n");
    }

    private void eachTaskKeepsItsOwnProgram(LessonPane lesson) {
        MachinePage ann = lesson.press("Next").isAt("Wake it up").machine().holds("10 PRINT \"HELLO\"\n");
        ann.offline(true).write(HALF_DONE).has("#saved", "Not saved").offline(false);
        lesson.goTo("A day in seconds")
                .check("10 PRINT 86400;\"SECONDS\"\n", "Not yet")
                .check("10 PRINT 60*60*24;\"seconds\"\n", PASSED)
                .goTo("Wake it up");
        ann.holds(HALF_DONE);
        lesson.check("1 ?\"Hello\":?\"I am awake\":?\"Hi\"\n", PASSED);
    }

    private void sheGetsStuckAndHerTeacherSeesWhy(LessonPane lesson) {
        lesson.goTo("Count the legs").press("Show a hint");
        for (String line : List.of("30 PRINT 52", "30 PRINT D*4", "30 PRONT D*4+S*8")) {
            lesson.check("10 D=3\n20 S=5\n" + line + "\n", "Not yet");
        }
        Page ann = lesson.machine().page();
        ann.reload();
        lesson.isAt("Count the legs").machine().has(".hint", "Hint 1").has("#outcome", "?SN ERROR in line 30");
        Accessibility.check(ann, "course-task", softly);
        ann.setViewportSize(390, 844);
        Accessibility.check(ann, "course-task-phone", softly);
        Accessibility.check(
                lesson.machine().press("Lessons").has(DIALOG, "2 of 4 tasks").page(), "course-contents", softly);
        lesson.machine().press(DIALOG, "Close");

        teacher.has(".tile.stuck", "Count the legs").has(".commonest", "?SN ERROR (1 student)");
        Accessibility.check(teacher.page(), "course-wall", softly);
        teacher.press("nav", "Course").has(".progress .stuck", "3 checks · 1 hint");
        assertThat(teacher.page().locator(".progress .done")).hasCount(2);
        Accessibility.check(teacher.page(), "course-grid", softly);
        teacher.press("1. Hello, Sorcerer").has(DIALOG, "Usual mistakes");
        Accessibility.check(teacher.page(), "course-teachers-page", softly);
        teacher.page().locator(".teacher-page .snippet > button").first().click();
        teacher.has(".practice .mirror", "I AM AWAKE").press(DIALOG, "Close").press(DIALOG, "Close");
    }
}
