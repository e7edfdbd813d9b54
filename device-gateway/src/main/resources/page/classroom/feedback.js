// The teacher's own marks and comments, as a student sees them.

/** @import {Connection} from "../lib/connection.js" */
/** @import {Feedback} from "./api.js" */
import { el, fill, when } from "../lib/dom.js";

/** By column. @type {Map<string, Feedback>} */
let given = new Map();
/** What redraws the newest note of each column. @type {Map<string, () => void>} */
const notes = new Map();
let asked = 0;

/**
 * Brings every note up to date.
 *
 * @param {Connection} connection
 * @returns {Promise<boolean>} whether any feedback is new
 */
export async function refreshFeedback(connection) {
    const turn = ++asked;
    /** @type {Feedback[]} */
    const all = (await connection.call("MarkbookService/ListFeedback")).feedback;
    if (turn !== asked) {
        return false;
    }
    const isNews = all.some((each) => JSON.stringify(each) !== JSON.stringify(given.get(each.columnId)));
    given = new Map(all.map((each) => [each.columnId, each]));
    notes.forEach((draw) => draw());
    return isNews;
}

/**
 * The feedback on one piece of work, and a badge that says there is some. Both are hidden while there is none.
 *
 * @param {string} columnId
 */
export function feedbackNote(columnId) {
    const element = el("div", { class: "feedback" });
    const badge = el("span", { class: "badge own-mark" });
    let latest = "";
    const draw = () => {
        const feedback = given.get(columnId);
        element.hidden = badge.hidden = !feedback;
        if (feedback) {
            const { mark, comment, submitTime } = feedback;
            fill(badge, el("span", { class: "unseen" }, "From your teacher: "), el("bdi", {}, mark || "comment"));
            fill(
                element,
                el(
                    "p",
                    { class: "row" },
                    el("strong", { class: "grow" }, "From your teacher"),
                    mark && el("bdi", { class: "badge own-mark" }, mark),
                ),
                comment && el("p", { class: "instructions", dir: "auto" }, comment),
                latest &&
                    latest !== submitTime &&
                    el(
                        "p",
                        { class: "muted" },
                        `This is about what you handed in at ${when(submitTime)}. Your teacher has not marked your newer program yet.`,
                    ),
            );
        }
    };
    /** Call it with the time of the student's latest hand-in. @param {string | undefined} submitTime */
    const handedIn = (submitTime) => {
        latest = submitTime ?? "";
        draw();
    };
    notes.set(columnId, draw);
    draw();
    return { element, badge, handedIn };
}
