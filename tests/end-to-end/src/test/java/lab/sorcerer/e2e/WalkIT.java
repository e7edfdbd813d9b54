package lab.sorcerer.e2e;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.util.stream.Collectors.joining;
import static lab.sorcerer.e2e.MachinePage.DIALOG;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lab.sorcerer.proto.v1.AssignmentServiceGrpc;
import lab.sorcerer.proto.v1.SessionServiceGrpc;
import lab.sorcerer.proto.v1.Submission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * A student's seeded random walk through all that can happen to a program. After every step, what stood under Saved is
 * in the editor or among the page's versions, so is what the step typed, and Submit marks what the editor shows.
 * {@code -Dsteps} and {@code -Dseed} choose the walk; by default it takes each kind of step once.
 */
class WalkIT {
    @RegisterExtension
    static final Chromium CHROMIUM = new Chromium();

    private static final Pattern LINE = Pattern.compile("(?i)(\\d+) print \"(\\w+)\"");
    private static final String STARTER = "10 print 0";
    /** A student may hand one assignment in 500 times. */
    private static final int STEPS_FOR_AN_ASSIGNMENT = 400;
    /** A restart takes as long as twenty other steps, so most rounds leave it out. */
    private static final int ROUNDS_FOR_A_RESTART = 15;

    private final Platform platform = Platform.shared();
    private final Random random = new Random(Long.getLong("seed", 1978));
    private final Classroom room = Classroom.open(platform, CHROMIUM);
    private final Person.Pupil pupil = room.join("Sam");
    private final Map<String, Runnable> kinds = new LinkedHashMap<>();
    /** The words that this step has typed. */
    private final List<String> typed = new ArrayList<>();

    private MachinePage page;
    private String assignment = "";
    private int words;

    @Test
    @Timeout(value = 4, unit = TimeUnit.HOURS)
    void nothingThatWasSavedIsLostAndSubmitMarksWhatIsShown() {
        defineSteps();
        pupil.as().call(SessionServiceGrpc.getSetSessionSpeedMethod(), "{'sessionId':'%s','speed':0}", pupil.session());
        page = room.computerOf(pupil);
        Deque<String> deck = new ArrayDeque<>(List.of("edit", "another computer"));
        Map<String, Integer> taken = new TreeMap<>();
        int steps = Integer.getInteger("steps", kinds.size() + deck.size());
        for (int step = 0, round = 0; step < steps; step++) {
            if (step % STEPS_FOR_AN_ASSIGNMENT == 0) {
                setAssignment("Task " + step);
            }
            if (deck.isEmpty()) {
                List<String> shuffled = new ArrayList<>(kinds.keySet());
                Collections.shuffle(shuffled, random);
                if (round++ % ROUNDS_FOR_A_RESTART != 0) {
                    shuffled.remove("restart");
                }
                deck.addAll(shuffled);
            }
            if (step > 0 && step % 100 == 0) {
                System.out.println("The walk has taken " + step + " steps");
            }
            String kind = deck.remove();
            taken.merge(kind, 1, Integer::sum);
            try {
                take(kinds.get(kind));
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("step " + step + ", " + kind + ": " + e.getMessage(), e);
            }
        }
        System.out.println("The walk took " + steps + " steps: " + taken);
    }

    private void defineSteps() {
        kinds.put("edit", () -> addLine(page));
        kinds.put("note", () -> page.write(text() + "\nnote " + word()));
        kinds.put("write over", () -> page.write(line() + "\n"));
        kinds.put("type a line", () -> page.type(line() + "\n"));
        kinds.put("edit and type", () -> addLine(page).type(line() + "\n"));
        kinds.put("delete a line", () -> page.type(number() + "\n"));
        kinds.put("run", this::run);
        kinds.put("new", () -> maybeEdit().type("NEW\n"));
        kinds.put("reset", this::reset);
        kinds.put("hand-out", () -> {
            maybeEdit();
            handOut();
        });
        kinds.put(
                "starter",
                () -> maybeEdit().tab("class").finish("Load the starter").holds(STARTER));
        kinds.put("get back", this::getBack);
        kinds.put("second tab", this::secondTab);
        kinds.put("reload", () -> {
            maybeEdit().page().reload();
        });
        kinds.put("offline", this::offline);
        kinds.put(
                "sign out",
                () -> maybeEdit().tab("class").press("#panel-class", "Sign out").comeBack(pupil.personalCode()));
        kinds.put("another computer", this::anotherComputer);
        kinds.put("restart", this::restart);
    }

    private void take(Runnable step) {
        String before = saved();
        typed.clear();
        step.run();
        String after = saved();

        if (!holds(after, before)) {
            findInVersions(version -> holds(version, before), before);
        }
        for (String word : typed) {
            if (!after.contains(word)) {
                findInVersions(version -> version.contains(word), word);
            }
        }
        assertThat(platform.query("select count(*) from (select p.latest, count(*) as kept from programs p"
                                + " join program_revisions r on r.program_id = p.id where owner = '" + pupil.id()
                                + "' group by p.id) counted where kept <> latest")
                        .get(0)
                        .get(0))
                .as("programs that have lost a version")
                .isEqualTo("0");
        submit(after);
    }

    private static boolean holds(String text, String earlier) {
        return text.lines()
                .toList()
                .containsAll(earlier.lines().filter(line -> !line.isBlank()).toList());
    }

    /** Looks through the newest versions, as the student would. */
    private void findInVersions(Predicate<String> wanted, String what) {
        page.tab("program").press("Versions");
        Locator rows = page.page().locator(".version-list > button");
        Locator preview = page.page().locator("#preview");
        assertThat(page.page().locator(DIALOG)).isVisible();
        boolean found = false;
        for (int row = 0; row < Math.min(rows.count(), 8) && !found; row++) {
            rows.nth(row).click();
            assertThat(preview).not().isEmpty();
            found = wanted.test(preview.textContent());
        }
        assertThat(found).as("the page has a way back to %s", what).isTrue();
        page.press(DIALOG, "Close");
    }

    private void submit(String text) {
        if (!text.lines().anyMatch(line -> line.matches("\\d+ .*"))) {
            return;
        }
        page.tab("class").finish("Submit my program");
        Submission marked = room.teacher()
                .call(
                        AssignmentServiceGrpc.getGetSubmissionMethod(),
                        "{'assignmentId':'%s','studentId':'%s'}",
                        assignment,
                        pupil.id())
                .getSubmission();
        assertThat(marked.getResults(0).getOutput().strip().replaceAll("\\s+", " "))
                .isEqualTo(output(text));
        assertThat(marked.getText()).isEqualTo(text);
    }

    /** What the text prints, worked out here: each line prints one word, and the last with a number counts. */
    private static String output(String text) {
        Map<Integer, String> lines = new TreeMap<>();
        for (String line : text.lines().toList()) {
            Matcher printing = LINE.matcher(line);
            if (printing.matches()) {
                lines.put(Integer.valueOf(printing.group(1)), printing.group(2));
            } else if (line.equalsIgnoreCase(STARTER)) {
                lines.put(10, "0");
            }
        }
        return lines.values().stream().collect(joining(" "));
    }

    private void run() {
        String marker = "run" + words++;
        maybeEdit().type("REM " + marker + "\n").shows(marker + " READY").press("Run");
        page.shows((marker + " READY RUN " + output(text()) + " READY").replace("  ", " "));
    }

    private void reset() {
        maybeEdit().press("Reset");
        if (random.nextBoolean()) {
            // The page acts only once its dialog has closed, and until then it still says Saved.
            page.press("Wipe everything").holds("");
        } else {
            page.press("Keep the program");
        }
    }

    private String handOut() {
        String listing = number() + " print \"handout" + words++ + "\"";
        room.handOut("Sheet", listing, true);
        return listing;
    }

    private void getBack() {
        String own = addLine(page).isSaved().text();
        page.holds(handOut());
        maybeEdit().tab("class").finish("Get back what I had before").holds(own);
    }

    private void secondTab() {
        MachinePage second = new MachinePage(page.page().context().newPage());
        second.page().navigate(page.page().url());
        addLine(second.isSaved());
        addLine(page).isSaved();
        second.isSaved();
        Launcher.eventually().until(() -> second.text().equals(text()));
        second.page().close();
    }

    private void offline() {
        addLine(page.offline(true)).has("#saved", "Not saved");
        switch (random.nextInt(3)) {
            case 0 -> handOut();
            case 1 -> page.type(line() + "\n");
            default -> addLine(page);
        }
        page.offline(false);
    }

    private void anotherComputer() {
        String text = saved();
        Page old = page.page();
        page = room.computerOf(pupil);
        assertThat(page.text()).as("the program on another computer").isEqualTo(text);
        CHROMIUM.close(old.context());
    }

    private void restart() {
        addLine(page);
        if (random.nextBoolean()) {
            assertThat(platform.stop()).isZero();
        } else {
            String worker = page.page().locator("#worker").textContent();
            platform.signal("KILL", worker.isEmpty() ? "worker-1" : worker)
                    .onExit()
                    .join();
            platform.signal("KILL", "gateway").onExit().join();
        }
        addLine(page);
        Platform.shared();
    }

    private void setAssignment(String title) {
        if (!assignment.isEmpty()) {
            room.teacher().call(AssignmentServiceGrpc.getDeleteAssignmentMethod(), "{'assignmentId':'%s'}", assignment);
        }
        assignment = room.assign(title, "'starter':'" + STARTER + "','cases':[{'expectedOutput':'anything'}]");
        page.has(".task > summary", title);
    }

    /** The text once the page says Saved, and has what the server has: a hand-out may be on its way to it. */
    private String saved() {
        Launcher.eventually().until(() -> {
            String shown = page.isSaved().text();
            String stored = room.teacher()
                    .call(SessionServiceGrpc.getExportSnapshotMethod(), "{'sessionId':'%s'}", pupil.session())
                    .getText();
            return stored.equals(shown) || !stored.contains("handout");
        });
        return text();
    }

    private String text() {
        return page.text();
    }

    /** Half of the time, the next thing happens straight after an edit that is not saved yet. */
    private MachinePage maybeEdit() {
        return random.nextBoolean() ? addLine(page) : page;
    }

    private MachinePage addLine(MachinePage tab) {
        tab.tab("program").editor().press("Control+End");
        tab.page().keyboard().insertText("\n" + line());
        return tab;
    }

    private String line() {
        return number() + " print \"" + word() + "\"";
    }

    private int number() {
        return 10 * (1 + random.nextInt(6));
    }

    private String word() {
        String word = "w" + words++ + "x";
        typed.add(word);
        return word;
    }
}
