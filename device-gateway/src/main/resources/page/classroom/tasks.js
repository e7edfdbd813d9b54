// A student's assignments: what to do, handing it in, and how it went.

/** @import {Desk} from "../machine/desk.js" */
/** @import {Account, Assignment, Submission} from "./api.js" */
import { fileOf, newId } from "../lib/api.js";
import { pause } from "../lib/connection.js";
import { attempt, button, count, el, fill, toast, when } from "../lib/dom.js";
import { caseList, passedCount, score } from "./results.js";

const SAVE_PATIENCE_MS = 15000;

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
        const body = el("div", { class: "stack" });
        const card = el(
            "details",
            { class: "task", open },
            el("summary", {}, el("bdi", { class: "grow" }, title), mark),
            body,
        );
        const load = async () => {
            const [{ assignment }, { submission }] = await Promise.all([
                connection.call("AssignmentService/GetAssignment", { assignmentId }),
                connection.call("AssignmentService/GetSubmission", { assignmentId }),
            ]);
            fill(body, ...this.#sheet(assignment, submission, mark));
        };
        card.addEventListener("toggle", () => card.open && !body.hasChildNodes() && attempt(load));
        return card;
    }

    /**
     * @param {Assignment} assignment
     * @param {Submission | undefined} last
     * @param {HTMLElement} mark
     */
    #sheet({ id: assignmentId, instructions, starter, cases }, last, mark) {
        const { connection, session } = this.#desk;
        const outcome = el("div", { class: "stack", role: "status" });
        const show = (/** @type {Submission | undefined} */ submission) => {
            const results = submission?.results ?? [];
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
            const program = { file: fileOf(starter) };
            await connection.call("SessionService/LoadProgram", { requestId: newId(), sessionId: session.id, program });
            toast("The starter is in your machine. What you had is kept in your library.");
        };
        const submit = async () => {
            await this.#untilSaved();
            show(
                (await connection.call("AssignmentService/SubmitAssignment", { requestId: newId(), assignmentId }))
                    .submission,
            );
        };
        show(last);
        const isOwn = session.id === this.#account.sessionId;
        return [
            instructions && el("p", { class: "instructions" }, instructions),
            isOwn
                ? el(
                      "div",
                      { class: "row" },
                      button("Submit my program", submit, {
                          icon: "check",
                          kind: "primary",
                          title: "Hands in the program that is in the machine",
                      }),
                      starter.trim() && button("Load the starter", start, { icon: "load" }),
                  )
                : el("a", { href: `/#session=${this.#account.sessionId}` }, "Go to your class machine to hand this in"),
            outcome,
        ];
    }

    /** The server marks what is committed, so every line that was typed has to have gone in first. */
    async #untilSaved() {
        const { machine } = this.#desk;
        const began = Date.now();
        const isTakingLines = () => machine.status?.activity === "ACTIVITY_READY" && machine.status.keysWaiting > 0;
        while (machine.unsaved || isTakingLines()) {
            if (Date.now() - began > SAVE_PATIENCE_MS) {
                throw new Error("your machine has not taken all that you typed yet; submit again when it has");
            }
            await pause(50);
        }
    }
}
