package lab.sorcerer.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import com.microsoft.playwright.Page;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.SoftAssertions;

/** Runs axe on what a page shows. With {@code -Dscreenshots}, it also leaves a picture in {@code target/screenshots}. */
final class Accessibility {
    private static final String AXE = source();

    private Accessibility() {}

    private static String source() {
        try {
            return Resources.toString(Resources.getResource("axe.min.js"), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void check(Page page, String name, SoftAssertions softly) {
        if (System.getProperty("screenshots") != null) {
            page.screenshot(new Page.ScreenshotOptions().setPath(Path.of("target/screenshots", name + ".png")));
        }
        // Axe's own runner would send its half a megabyte each time, and describe every element that passes.
        if (page.evaluate("'axe' in window").equals(false)) {
            page.evaluate(AXE);
        }
        softly.assertThat((List<?>) page.evaluate("""
                async () => (await axe.run({ resultTypes: ["violations"] })).violations.flatMap(({ id, nodes }) =>
                    nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`))"""))
                .as("what axe finds in %s", name)
                .isEmpty();
        softly.assertThat(page.evaluate("document.documentElement.scrollWidth <= innerWidth"))
                .as("%s fits the window's width", name)
                .isEqualTo(true);
    }
}
