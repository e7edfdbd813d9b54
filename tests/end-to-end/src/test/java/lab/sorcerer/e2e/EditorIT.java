package lab.sorcerer.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Keyboard;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the editor and the prompt do for a beginner. */
class EditorIT {
    @RegisterExtension
    static final Chromium CHROMIUM = new Chromium();

    private final MachinePage machine =
            MachinePage.open(CHROMIUM, Platform.shared(), "", 0).isSaved();
    private final Keyboard keys = machine.page().keyboard();

    @Test
    void aProgramIsWrittenWithHelpRenumberedAndUndone() {
        machine.editor().click();
        keys.type("10 go");
        machine.has(".cm-tooltip-autocomplete", "comes back at RETURN");
        keys.press("Tab");
        machine.holds("10 GOTO").has("#listing .cm-panels", "Goes on from that line");
        keys.type(" 21\nprint co");
        machine.has(".cm-tooltip-autocomplete", "cosine");
        // Enter takes no suggestion, a number of one's own replaces the one offered, and a second Enter drops that.
        keys.type("\n21 print \"goto 21\"\n\n");
        machine.holds("10 GOTO 21\n20 print co\n21 print \"goto 21\"\n");
        keys.press("Control+Home");
        keys.press("End");
        keys.type("\ngosub 30");
        String tight = "10 GOTO 21\n15 gosub 30\n20 print co\n21 print \"goto 21\"\n";
        machine.holds(tight).has(".cm-lintRange", "30").has("#warnings", "there is no line 30");

        machine.press("Renumber").has(".toasts", "Nothing was renumbered: line 15 has GOSUB 30, but there is no line");
        machine.holds(tight).write(tight.replace("30", "20")).press("Renumber");
        machine.holds("10 GOTO 40\n20 gosub 30\n30 print co\n40 print \"goto 21\"\n");
        machine.type("50 END\n").has("#listing", "50 END").editor().press("Control+z");
        machine.holds(tight.replace("30", "20") + "50 END\n");
        keys.press("Control+Enter");
        machine.shows("RUN goto 21 READY");

        assertThat(machine.page().evaluate("""
                async () => {
                    const [{ facts }, { KEYWORDS }] = await Promise.all([import("/lib/facts.js"), import("/lib/keywords.js")]);
                    const explained = Object.values(KEYWORDS).flat().map(([word]) => word);
                    return Object.values(facts.keywords).filter((word) => !explained.includes(word)).join("");
                }"""))
                .as("the keywords that are not explained")
                .isEqualTo("+-*/^>=<");
    }

    @Test
    void upRecallsALineAtThePromptAndDownGivesBackWhatWasBegun() {
        machine.type("PRINT 1\n")
                .shows("1 READY")
                .says("Ready")
                .type("PRINT 22\n")
                .shows("22 READY")
                .says("Ready")
                .type("PRINT 3");
        for (String key : new String[] {"ArrowUp", "ArrowUp", "ArrowUp", "0", "Enter"}) {
            keys.press(key);
        }
        machine.shows("22 READY PRINT 10 10 READY").says("Ready").type("PRINT 4");
        for (String key : new String[] {"ArrowUp", "ArrowDown", "ArrowDown", "Enter"}) {
            keys.press(key);
        }
        machine.shows("10 READY PRINT 4 4 READY");
    }
}
