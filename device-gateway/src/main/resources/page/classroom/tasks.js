// A student's assignments: what to do, handing it in, and how it went.

/** @import {Desk} from "../machine/desk.js" */
/** @import {Account, Assignment, Submission} from "./api.js" */
import { newId } from "../lib/api.js";
import { attempt, button, count, el, fill, toast, when } from "../lib/dom.js";
import { replaceProgram } from "../machine/versions.js";
import { feedbackNote } from "./feedback.js";
import { caseList, passedCount, score } from "./results.js";

export class Tasks {
    element = el("section", { class: "stack" });

    #desk;
    #account;
    /** By id and revision, so that a change to one leaves the others as they are. @type {Map<string, HTMLDetailsElement>} */
    #cards = new Map();

    /**
     * @param {Desk} desk
     * @param {Account} account
     */
    constructor(desk, account) {
        this.#desk = desk;
        this.#account = account;
    }

    async refresh() {
        /** @type {Assignment[]} */
        const all = (
            await this.#desk.connection.call("AssignmentService/ListAssignments", { labId: this.#account.labId })
        ).assignments;
        this.#cards = new Map(
            all.map((named, index) => {
                const key = `${named.id} ${named.revision}`;
                return [key, this.#cards.get(key) ?? this.#card(named, index === 0)];
            }),
        );
        const none = el(
            "p",
            { class: "empty" },
            "No assignments yet. Click the screen, type PRINT 6*7 and press Enter.",
        );
        fill(this.element, el("h3", {}, "Assignments"), ...(all.length > 0 ? this.#cards.values() : [none]));
    }

    /**
     * @param {Assignment} named
     * @param {boolean} open
     */
    #card({ id: assignmentId, title }, open) {
        const { connection } = this.#desk;
        const mark = el("span");
        const note = feedbackNote(assignmentId);
        const body = el("div", { class: "stack" });
        const card = el(
            "details",
            { class: "task", open },
            el("summary", {}, el("bdi", { class: "grow" }, title), note.badge, mark),
            body,
        );
        const load = async () => {
            const [{ assignment }, { submission }] = await Promise.all([
                connection.call("AssignmentService/GetAssignment", { assignmentId }),
                connection.call("AssignmentService/GetSubmission", { assignmentId }),
            ]);
            fill(body, ...this.#sheet(assignment, submission, mark, note));
        };
        card.addEventListener("toggle", () => card.open && !body.hasChildNodes() && attempt(load));
        return card;
    }

    /**
     * @param {Assignment} assignment
     * @param {Submission | undefined} last
     * @param {HTMLElement} mark
     * @param {ReturnType<typeof feedbackNote>} note
     */
    #sheet({ id: assignmentId, title, instructions, starter, cases }, last, mark, note) {
        const { connection, session, source } = this.#desk;
        const outcome = el("div", { class: "stack", role: "status" });
        const show = (/** @type {Submission | undefined} */ submission) => {
            const results = submission?.results ?? [];
            note.handedIn(submission?.submitTime);
            fill(mark, submission && score(passedCount(results), results.length));
            fill(
                outcome,
                submission &&
                    el(
                        "p",
                        { class: "muted" },
                        `Handed in at ${when(submission.submitTime)}, after ${count(submission.attempts, "attempt")}. Your latest counts.`,
                    ),
                caseList(cases, results),
            );
        };
        const start = async () => {
            await replaceProgram(this.#desk, { text: starter }, { kind: "REPLACEMENT_KIND_STARTER", name: title });
            toast("The starter is in your machine. What you had is kept under Versions.");
        };
        const submit = async () => {
            await source.settle();
            const request = { requestId: newId(), assignmentId, sessionId: session.id, generation: source.generation };
            show((await connection.call("AssignmentService/SubmitAssignment", request)).submission);
        };
        show(last);
        return [
            instructions && el("p", { class: "instructions" }, instructions),
            el(
                "div",
                { class: "row" },
                button("Submit my program", submit, {
                    icon: "check",
                    kind: "primary",
                    title: "Hands in what the Program tab shows",
                }),
                starter.trim() && button("Load the starter", start, { icon: "load" }),
            ),
            note.element,
            outcome,
        ];
    }
}
