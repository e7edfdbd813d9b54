package lab.sorcerer.e2e;

/** The lesson beside the machine, as a learner uses it. */
record LessonPane(MachinePage machine) {
    /** Goes to a step of this lesson by its dot, and waits for its machine. */
    LessonPane goTo(String title) {
        machine.page().locator(".dots").getByTitle(title).click();
        return isAt(title);
    }

    LessonPane isAt(String title) {
        machine.has("#step-title", title).isSaved();
        return this;
    }

    LessonPane press(String button) {
        machine.press("#lesson", button);
        return this;
    }

    /** Answers "What will this print?". */
    LessonPane predict(String output) {
        machine.page().locator(".question textarea").fill(output);
        return press("Run it and see");
    }

    /** Writes a program, has it checked, and waits for this in what the check says. */
    LessonPane check(String program, String outcome) {
        machine.write(program).finish("Check my program").has("#outcome", outcome);
        return this;
    }
}
