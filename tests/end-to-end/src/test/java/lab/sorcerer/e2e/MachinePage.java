package lab.sorcerer.e2e;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.JSHandle;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The machine page, as a person uses it. */
record MachinePage(Page page) {
    static final String DIALOG = "dialog[open]:last-of-type";

    /** A browser that is told to go offline leaves its open sockets working, so {@link #offline} closes them. */
    static final String TRACK_SOCKETS = """
            window.sockets = [];
            window.WebSocket = class extends WebSocket {
                constructor(address) {
                    super(address);
                    sockets.push(this);
                }
            };""";

    /** A new machine with a listing in its memory, opened by the operator. Speed 0 is flat out. */
    static MachinePage open(InstalledBrowser browser, Platform platform, String listing, double speed) {
        try (TestSession session = TestSession.create(platform.remote(), listing, speed)) {
            return new MachinePage(browser.open(platform, "/#token=" + platform.token() + "&session=" + session.id))
                    .shows("READY");
        }
    }

    String sessionId() {
        return page.url().replaceAll(".*session=(\\w+).*", "$1");
    }

    MachinePage type(String keys) {
        page.locator("#keys").focus();
        page.keyboard().type(keys);
        return this;
    }

    MachinePage paste(String text) {
        page.locator("#keys").evaluate("""
                (box, text) => {
                    const clipboardData = new DataTransfer();
                    clipboardData.setData("text/plain", text);
                    box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
                }""", text);
        return this;
    }

    MachinePage drop(String selector, String name, byte[] content) {
        JSHandle files =
                page.evaluateHandle("""
                ([name, content]) => {
                    const files = new DataTransfer();
                    files.items.add(new File([Uint8Array.from(atob(content), (c) => c.charCodeAt(0))], name));
                    return files;
                }""", List.of(name, Base64.getEncoder().encodeToString(content)));
        page.dispatchEvent(selector, "drop", Map.of("dataTransfer", files));
        return this;
    }

    MachinePage press(String button) {
        return press("body", button);
    }

    /** Presses a button, or opens a menu, inside some part of the page. */
    MachinePage press(String within, String name) {
        Locator part = page.locator(within);
        Locator menu = part.locator("summary:visible")
                .filter(new Locator.FilterOptions().setHasText(Pattern.compile("^" + name + "$")));
        part.getByRole(
                        AriaRole.BUTTON,
                        new Locator.GetByRoleOptions().setName(name).setExact(true))
                .or(menu)
                .click();
        return this;
    }

    /** Replaces the editor's text, without a key on the screen. */
    MachinePage write(String text) {
        tab("program").editor().press("ControlOrMeta+a");
        page.keyboard().insertText(text);
        return this;
    }

    MachinePage holds(String text) {
        Launcher.eventually().until(this::text, text::equals);
        return this;
    }

    MachinePage offline(boolean offline) {
        page.context().setOffline(offline);
        if (offline) {
            page.context()
                    .pages()
                    .forEach(tab -> tab.evaluate("sockets.splice(0).forEach((socket) => socket.close())"));
            says("Reconnecting");
        }
        return this;
    }

    /** Presses a button, and waits until what it does is done. */
    MachinePage finish(String button) {
        press(button);
        assertThat(page.locator("[aria-busy=true]")).hasCount(0);
        return this;
    }

    /** Signs in on the join page. */
    MachinePage comeBack(String personalCode) {
        page.getByLabel("Personal code").fill(personalCode);
        return press("Back to my machine").isSaved();
    }

    MachinePage tab(String id) {
        page.click("#tab-" + id);
        return this;
    }

    Path download(String within, String choice) {
        return page.waitForDownload(() -> press(within, "Download").press(within, choice))
                .path();
    }

    Locator editor() {
        return page.locator("#listing .cm-content");
    }

    /** The editor's whole text, of which the page holds only the lines in view. */
    String text() {
        return (String) editor().evaluate("""
                async (content) => {
                    const { EditorView } = await import("/vendor/codemirror/view.js");
                    return EditorView.findFromDOM(content).state.doc.toString();
                }""");
    }

    /** Waits for this on the screen, where any run of spaces and line ends counts as one space. */
    MachinePage shows(String text) {
        return has("#mirror", text);
    }

    MachinePage says(String status) {
        return has("#status", status);
    }

    MachinePage has(String selector, String text) {
        assertThat(page.locator(selector)).containsText(text);
        return this;
    }

    MachinePage isSaved() {
        assertThat(page.locator("#saved")).hasText(Pattern.compile("^Saved$"));
        return this;
    }

    /** The eight rows of dots that the canvas has in one cell, read from the middle of each dot. */
    List<?> dots(int row, int column) {
        return (List<?>) page.locator("#screen").evaluate("""
                (canvas, [row, column]) => {
                    // A dot's first pixel is fully lit, and its neighbour's edge is not.
                    const lit = (x, y) => canvas.getContext("2d").getImageData(
                        Math.round((8 * column + x) * canvas.width / 512), Math.round((8 * row + y) * canvas.height / 240),
                        1, 1).data[3] === 255;
                    const eight = [0, 1, 2, 3, 4, 5, 6, 7];
                    return eight.map((y) => eight.reduce((dots, x) => 2 * dots + lit(x, y), 0));
                }""", List.of(row, column));
    }
}
