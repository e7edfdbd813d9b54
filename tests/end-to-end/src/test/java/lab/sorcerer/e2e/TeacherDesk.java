package lab.sorcerer.e2e;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static lab.sorcerer.e2e.MachinePage.DIALOG;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.options.FilePayload;
import java.io.IOException;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.Map;

/** The class list, the code cards and the markbook, as a teacher uses them on a page that shows a lab. */
record TeacherDesk(MachinePage teacher) {
    /** Adds everyone in a CSV file, and gives each name's personal code, as read off the cards. */
    Map<String, String> importClassList(String csv) {
        Map<String, String> codes =
                choose("class.csv", csv.getBytes(UTF_8)).add().cards();
        teacher.press(DIALOG, "Close");
        return codes;
    }

    TeacherDesk choose(String name, byte[] file) {
        teacher.press("nav", "Students").press("Add a class list");
        teacher.page()
                .waitForFileChooser(() -> teacher.press("Choose a CSV file…"))
                .setFiles(new FilePayload(name, "application/octet-stream", file));
        return this;
    }

    TeacherDesk add() {
        teacher.page().locator(".class-list form:has(.entries) .primary").click();
        assertThat(teacher.page().locator(".class-list")).hasCount(0);
        return this;
    }

    /** The personal codes on the cards that are on show, by name. */
    Map<String, String> cards() {
        teacher.has(".cards", "Print these now");
        Map<String, String> codes = new LinkedHashMap<>();
        for (Locator card : teacher.page().locator(".cards .code-card").all()) {
            codes.put(
                    card.locator(".owner > bdi").textContent(),
                    card.locator(".secret").textContent());
        }
        return codes;
    }

    /** A result in the markbook, whose group must be open. */
    Locator result(String student, String column) {
        return teacher.press("nav", "Markbook")
                .page()
                .locator(".markbook .entry")
                .filter(new Locator.FilterOptions().setHasText(student + ", " + column + ": "));
    }

    TeacherDesk giveFeedback(String student, String column, String mark, String comment) {
        result(student, column).click();
        teacher.page().getByLabel("Your mark").fill(mark);
        teacher.page().getByLabel("Your comment").fill(comment);
        teacher.press(DIALOG, "Save").has(DIALOG, "Saved.").press(DIALOG, "Close");
        return this;
    }

    String exportMarkbook() throws IOException {
        teacher.press("nav", "Markbook");
        return Files.readString(teacher.page()
                .waitForDownload(() -> teacher.press("Export the markbook"))
                .path());
    }
}
