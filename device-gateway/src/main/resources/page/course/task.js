// A task: its hints, checking it, and what the check found.

/** @import {Desk} from "../machine/desk.js" */
/** @import {Mistake, Progress, Task} from "./api.js" */
/** @import {Runner} from "./prose.js" */
import { feedbackNote } from "../classroom/feedback.js";
import { confirmed } from "../classroom/parts.js";
import { newId } from "../lib/api.js";
import { button, el, fill, icon, sentence, when } from "../lib/dom.js";
import { replaceProgram } from "../machine/versions.js";
import { prose } from "./prose.js";

/**
 * @param {Desk} desk
 * @param {{labId: string, title: string, task: Task, run: Runner, onProgress: (progress: Progress) => void}} about
 * @param {Progress} progress as it is when the task opens
 * @returns {{body: HTMLElement, result: HTMLElement, actions: HTMLElement}}
 */
export function taskParts(desk, { labId, title, task, run, onProgress }, progress) {
    const { connection, source } = desk;
    const taskId = task.id;
    const hints = el("div", { class: "stack", "aria-live": "polite" });
    const outcome = el("div", { class: "stack", role: "status" });
    const feedback = feedbackNote(`course/${taskId}`);

    const addHint = () => {
        const number = hints.children.length + 1;
        const heading = el("h3", {}, `Hint ${number} of ${task.hints.length}`);
        hints.append(el("div", { class: "hint" }, heading, prose(task.hints[number - 1].content, run)));
        hint.hidden = number === task.hints.length;
    };
    const hint = button("Show a hint", async () => {
        addHint();
        hints.lastElementChild?.scrollIntoView({ block: "nearest" });
        await connection.call("CourseService/OpenHints", { labId, taskId, count: hints.children.length });
    });
    hint.hidden = task.hints.length === 0;
    task.hints.slice(0, progress.hintsOpened).forEach(addHint);

    const show = (/** @type {Progress} */ now) => {
        feedback.handedIn(now.submitTime);
        const praise = task.marked
            ? "Well done! It works."
            : `Handed in at ${when(now.submitTime ?? "")}. You can change it, and hand it in again.`;
        fill(
            outcome,
            ...(now.mistake
                ? explain(now.mistake, now.done)
                : [now.done && el("p", { class: "notice good" }, icon("check"), praise)]),
        );
    };
    const submit = async () => {
        fill(outcome, el("p", { class: "muted" }, task.marked ? "Checking…" : "Handing in…"));
        try {
            await source.settle();
            const request = { requestId: newId(), labId, taskId, generation: source.generation };
            progress = (await connection.call("CourseService/SubmitTask", request)).progress;
            onProgress(progress);
        } finally {
            show(progress);
        }
    };
    const restart = async () => {
        if (await confirmed("Start this task again?", "What you have now is kept under Versions.", "Start again")) {
            await replaceProgram(desk, { text: task.starter }, { kind: "REPLACEMENT_KIND_STARTER", name: title });
            desk.tabs.show("program");
        }
    };
    show(progress);
    return {
        body: el(
            "div",
            { class: "stack" },
            hints,
            el("div", {}, button("Start again", restart, { icon: "reset", kind: "quiet" })),
        ),
        // It scrolls by itself, so that the task stays in view above it.
        result: el(
            "div",
            { id: "outcome", class: "stack", tabindex: 0, role: "group", "aria-label": "The result" },
            outcome,
            feedback.element,
        ),
        actions: el(
            "div",
            { class: "row" },
            button(task.marked ? "Check my program" : "Hand in", submit, { icon: "check", kind: "primary grow" }),
            hint,
        ),
    };
}

/**
 * @param {Mistake} mistake
 * @param {boolean} done whether an earlier attempt passed
 */
function explain({ name, message, before, input, keys, after, output }, done) {
    const specimen = (/** @type {string} */ label, /** @type {string} */ text) =>
        text.trim() &&
        el(
            "div",
            { class: "specimen" },
            el("p", { class: "muted" }, label),
            el("pre", { class: "printed", translate: "no", tabindex: 0 }, text.trimEnd()),
        );
    const said =
        name === "too-many-inputs"
            ? "your program asked for more answers than this task gives it"
            : message.replace(/^(did not finish: )?it /, "your program ");
    return [
        el("p", { class: "notice warn" }, el("span", {}, el("strong", {}, "Not yet. "), sentence(said))),
        specimen("To test it, I first typed:", before.join("\n")),
        specimen("I had these answers ready:", input),
        specimen("I pressed these keys (a dot is no key):", keys),
        specimen("Your program printed:", output),
        specimen("Afterwards I typed:", after.join("\n")),
        done && el("p", { class: "muted" }, "An earlier program of yours passed, and that still counts."),
    ];
}
