// One piece of work, student by student, with the teacher's own mark and comment.

/** @import {Connection} from "../lib/connection.js" */
/** @import {MarkbookCell, MarkbookColumn} from "./api.js" */
import { button, count, el, fill, pane, sentence, setText, when } from "../lib/dom.js";
import { field, form } from "./parts.js";
import { score, specimen } from "./results.js";

/** @typedef {{cell: MarkbookCell, text: string, problems: string[]}} HandIn */

/** Whether the student has handed in again since the feedback. @param {MarkbookCell} cell */
export function isOutdated({ feedback, submitTime }) {
    return feedback !== undefined && feedback.submitTime !== submitTime;
}

/**
 * Opens a hand-in. What is typed is saved on moving to another student, and on closing.
 *
 * @param {Connection} connection
 * @param {Omit<MarkbookColumn, "group">} column
 * @param {{studentId: string, name: string}[]} students those who have handed it in
 * @param {number} first which of them to show
 * @param {(studentId: string) => Promise<Node>} [results] shows more than the list of problems
 */
export async function openHandIn(connection, column, students, first, results) {
    const mark = el("input", { maxlength: 12, size: 10, autocomplete: "off" });
    const comment = el("textarea", { class: "prose", maxlength: 2000, rows: 3, dir: "auto" });
    const about = el("div", { class: "row" });
    const work = el("div", { class: "halves" });
    const outdated = el("p", { class: "notice warn" });
    const saved = el("span", { class: "muted grow", role: "status" });
    let index = first;
    /** The hand-in on show, with its feedback as last saved. @type {MarkbookCell} */
    let shown;

    const isChanged = () =>
        mark.value.trim() !== (shown.feedback?.mark ?? "") || comment.value.trim() !== (shown.feedback?.comment ?? "");
    const describe = (/** @type {string} */ state) => {
        outdated.hidden = !isOutdated(shown);
        setText(
            outdated,
            `They have handed in again. Your mark and comment are about their hand-in of ${when((shown.feedback ?? shown).submitTime)}, and they are told so. Save makes them about this one.`,
        );
        setText(saved, state);
    };
    const load = async (/** @type {number} */ wanted) => {
        const { studentId, name } = students[wanted];
        /** @type {HandIn} */
        const { cell, text, problems } = (
            await connection.call("MarkbookService/GetHandIn", { studentId, columnId: column.id })
        ).handIn;
        fill(work, specimen("Program", text), results ? await results(studentId) : problemList(problems));
        index = wanted;
        shown = cell;
        fill(
            about,
            el("strong", {}, el("bdi", {}, name)),
            score(cell.score, column.outOf),
            el("span", { class: "muted grow" }, `${when(cell.submitTime)}, ${count(cell.attempts, "attempt")}`),
            el("span", { class: "muted" }, `Student ${index + 1} of ${students.length}`),
        );
        mark.value = cell.feedback?.mark ?? "";
        comment.value = cell.feedback?.comment ?? "";
        previous.disabled = index === 0;
        next.disabled = index === students.length - 1;
        describe("The student sees what you save.");
    };
    const save = async () => {
        const feedback = {
            columnId: column.id,
            mark: mark.value,
            comment: comment.value,
            submitTime: shown.submitTime,
        };
        /** @type {MarkbookCell} */
        const cell = (
            await connection.call("MarkbookService/SaveFeedback", { studentId: students[index].studentId, feedback })
        ).cell;
        if (
            cell.submitTime !== shown.submitTime &&
            feedback.mark === mark.value &&
            feedback.comment === comment.value
        ) {
            // They handed in again while the teacher was writing.
            await load(index);
        }
        shown.feedback = cell.feedback;
        describe("Saved.");
    };

    /** What follows the saving, when the form is submitted by leaving it. @type {(() => unknown) | undefined} */
    let afterwards;
    const submit = async () => {
        const then = afterwards;
        afterwards = undefined;
        if (!then || isChanged()) {
            await save();
        }
        await then?.();
    };
    const leave = (/** @type {() => unknown} */ then) => {
        afterwards = editor.ariaBusy === "true" ? undefined : then;
        editor.requestSubmit();
    };
    const step = (/** @type {number} */ by) => leave(() => load(index + by).then(() => mark.focus()));
    const previous = button("Previous", () => step(-1));
    const next = button("Next", () => step(1));
    const editor = form(
        "stack",
        submit,
        outdated,
        el("div", { class: "own-words" }, field("Your mark", mark), field("Your comment", comment)),
        el(
            "div",
            { class: "row" },
            el("button", { class: "primary" }, "Save"),
            saved,
            el("div", { class: "row" }, previous, next),
        ),
    );
    editor.addEventListener("input", () => setText(saved, "Not saved yet."));

    await load(first);
    const warn = (/** @type {Event} */ event) => isChanged() && event.preventDefault();
    const open = (/** @type {boolean} */ savesOnClosing) => {
        const dialog = pane("submission", column.title, [], about, work, editor);
        addEventListener("beforeunload", warn);
        dialog.addEventListener("close", async () => {
            try {
                await (savesOnClosing && isChanged() && save());
                removeEventListener("beforeunload", warn);
            } catch (error) {
                open(false);
                setText(
                    saved,
                    `Not saved: ${error instanceof Error ? error.message : error}. Press Save to try again, or close to give it up.`,
                );
            }
        });
    };
    open(true);
    mark.focus({ preventScroll: true });
}

/** @param {string[]} problems */
function problemList(problems) {
    return (
        problems.length > 0 &&
        el("div", { class: "cases" }, ...problems.map((problem) => el("p", { class: "notice bad" }, sentence(problem))))
    );
}
