// A lab's assignments, and the table of marks for the one that is chosen.

/** @import {Assignment, Lab, Staff, Submission} from "./api.js" */
/** @import {View} from "./lab.js" */
import { bytesOf } from "../lib/api.js";
import { attempt, button, count, el, fill, icon, saveFile, when } from "../lib/dom.js";
import { fileName } from "./api.js";
import { assignmentEditor } from "./assignment-editor.js";
import { openHandIn } from "./hand-in.js";
import { confirmed } from "./parts.js";
import { caseList, caseName, score, VERDICTS } from "./results.js";

/** @typedef {{studentId: string, name: string, passed: number, verdicts: string[], attempts: number, submitTime?: string}} Mark */

/**
 * @param {Staff} staff
 * @param {string} labId
 * @returns {View}
 */
export function assignmentsView(staff, labId) {
    const { connection } = staff;
    const list = el("div", { class: "choices" });
    const detail = el("div", { class: "card stack" });
    /** @type {Lab} */
    let lab;
    let chosen = "";
    let editing = false;
    let version = "";
    let queue = Promise.resolve();

    const draw = async () => {
        /** @type {Assignment[]} */
        const all = (await connection.call("AssignmentService/ListAssignments", { labId })).assignments;
        chosen = (all.find(({ id }) => id === chosen) ?? all[0])?.id ?? "";
        fill(
            list,
            ...all.map(({ id, title }) => {
                const choice = button(title, () => choose(id), { kind: "quiet" });
                choice.setAttribute("aria-current", String(id === chosen));
                return choice;
            }),
        );
        const parts = chosen
            ? await marksOf(staff, chosen, edit)
            : [
                  el(
                      "p",
                      { class: "empty" },
                      "An assignment is a task to hand in. Give it cases (what is typed, and what should be printed), and it is marked at once.",
                  ),
              ];
        if (!editing) {
            fill(detail, ...parts);
        }
    };
    // One at a time, so that an older answer never replaces a newer.
    const refresh = () => (queue = queue.then(() => attempt(draw)));
    const choose = (/** @type {string} */ id) => {
        chosen = id || chosen;
        editing = sidebar.inert = false;
        scrollTo(0, 0);
        return refresh();
    };
    const edit = (/** @type {Assignment | undefined} */ assignment) => {
        editing = sidebar.inert = true;
        fill(detail, assignmentEditor(staff, lab, assignment, choose));
        detail.querySelector("input")?.focus();
    };
    const sidebar = el(
        "div",
        { class: "stack" },
        button("New assignment", () => edit(undefined), { icon: "add", kind: "primary" }),
        list,
    );

    /** @type {View["show"]} */
    const show = (state, inSight) => {
        lab = state.lab;
        if (inSight && state.marksVersion !== version) {
            version = state.marksVersion;
            void refresh();
        }
    };
    return { element: el("section", { class: "assignments" }, sidebar, detail), show };
}

/**
 * @param {Staff} staff
 * @param {string} assignmentId
 * @param {(assignment: Assignment) => void} edit
 */
async function marksOf({ connection }, assignmentId, edit) {
    /** @type {Assignment} */
    const assignment = (await connection.call("AssignmentService/GetAssignment", { assignmentId })).assignment;
    /** @type {Mark[]} */
    const marks = (await connection.call("AssignmentService/ListMarks", { assignmentId })).marks;
    const { title, cases } = assignment;

    const download = async () => {
        const { csv } = await connection.call("AssignmentService/ExportMarks", { assignmentId });
        saveFile(`${fileName(title)}-marks.csv`, [bytesOf(csv)]);
    };
    const remove = async () => {
        if (await confirmed(`Delete ${title}?`, "Its marks go for good. Students keep their programs.", "Delete")) {
            await connection.call("AssignmentService/DeleteAssignment", { assignmentId });
        }
    };
    const handedIn = marks.filter((mark) => mark.attempts > 0);
    const results = async (/** @type {string} */ studentId) => {
        /** @type {Submission} */
        const submission = (await connection.call("AssignmentService/GetSubmission", { assignmentId, studentId }))
            .submission;
        return caseList(cases, submission.results);
    };
    const column = { id: assignmentId, title, outOf: cases.length };
    const inspect = (/** @type {Mark} */ mark) =>
        openHandIn(connection, column, handedIn, handedIn.indexOf(mark), results);
    const cell = (/** @type {string | undefined} */ verdict) => {
        const [word, tone, picture] = VERDICTS[verdict ?? ""] ?? [];
        return el(
            "td",
            { class: "outcome" },
            word &&
                el(
                    "span",
                    { class: `verdict ${tone}`, title: word },
                    icon(picture),
                    el("span", { class: "unseen" }, word),
                ),
        );
    };
    const row = (/** @type {Mark} */ mark) =>
        el(
            "tr",
            {},
            el("td", { class: "who" }, el("bdi", {}, mark.name)),
            el(
                "td",
                {},
                mark.attempts > 0 ? score(mark.passed, cases.length) : el("span", { class: "muted" }, "not yet"),
            ),
            ...cases.map((_, index) => cell(mark.verdicts[index])),
            el(
                "td",
                { class: "muted" },
                mark.submitTime && `${when(mark.submitTime)}, ${count(mark.attempts, "attempt")}`,
            ),
            el("td", { class: "deeds" }, mark.attempts > 0 && button("Look", () => inspect(mark), { kind: "quiet" })),
        );
    const heading = el(
        "tr",
        {},
        el("th", {}, "Student"),
        el("th", {}, cases.length > 0 ? "Passed" : "State"),
        ...cases.map((each, index) =>
            el(
                "th",
                { class: "outcome" },
                el("bdi", {}, caseName(each, index)),
                each.hidden && el("small", {}, "hidden"),
            ),
        ),
        el("th", {}, "Submitted"),
        el("td"),
    );
    const complete = handedIn.filter((mark) => mark.passed === cases.length);
    return [
        el(
            "div",
            { class: "row" },
            el(
                "div",
                { class: "grow" },
                el("h2", {}, title),
                el(
                    "p",
                    { class: "muted" },
                    `${handedIn.length} of ${marks.length} have submitted${cases.length > 0 ? `; ${complete.length} passed every case` : ""}.`,
                ),
            ),
            button("Export marks", download, { icon: "download" }),
            button("Edit", () => edit(assignment), { icon: "text" }),
            button("Delete the assignment", remove, { icon: "delete", bare: true }),
        ),
        el("div", { class: "marks" }, el("table", {}, el("thead", {}, heading), el("tbody", {}, ...marks.map(row)))),
    ];
}
