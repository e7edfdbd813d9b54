// The list of a lab's students, with what a teacher does for one of them.

/** @import {Staff, Student} from "./api.js" */
/** @import {View} from "./lab.js" */
import { ask, button, el, fill, when } from "../lib/dom.js";
import { bigCode, confirmed } from "./parts.js";
import { openTranscript } from "./replay.js";

/**
 * @param {Staff} staff
 * @returns {View}
 */
export function rosterView({ connection }) {
    const element = el("section", { class: "roster card" });
    const reissue = async (/** @type {Student} */ { id: studentId, name }) => {
        const consequence = "The old code stops working, and they are signed out everywhere. Their work stays.";
        if (await confirmed(`A new personal code for ${name}?`, consequence, "Make a new code")) {
            const { personalCode } = await connection.call("LabService/ReissuePersonalCode", { studentId });
            await ask(
                `The new code for ${name}`,
                [bigCode(personalCode), el("p", {}, "They type it on the join page, under “Been here before?”")],
                [],
            );
        }
    };
    const remove = async (/** @type {Student} */ { id: studentId, name }) => {
        if (
            await confirmed(
                `Remove ${name}?`,
                "Their machine, programs, tapes, transcripts and marks go for good.",
                "Remove",
            )
        ) {
            await connection.call("LabService/RemoveStudent", { studentId });
        }
    };
    const row = (/** @type {Student} */ student) =>
        el(
            "tr",
            {},
            el("td", { class: "who" }, el("bdi", {}, student.name)),
            el(
                "td",
                {},
                el("span", { class: `badge ${student.present ? "good" : ""}` }, student.present ? "here" : "away"),
            ),
            el("td", { class: "muted" }, when(student.joinTime)),
            el(
                "td",
                { class: "deeds" },
                button("Transcript", () => openTranscript(connection, student.name, student.id, student.sessionId), {
                    icon: "transcript",
                    kind: "quiet",
                }),
                button("New code", () => reissue(student), { icon: "reset", kind: "quiet" }),
                button("Remove", () => remove(student), { icon: "delete", kind: "quiet danger" }),
            ),
        );
    let drawn = "";
    /** @type {View["show"]} */
    const show = ({ students }) => {
        const wanted = JSON.stringify(students.map(({ id, present }) => [id, present]));
        if (wanted !== drawn) {
            drawn = wanted;
            const heading = el("tr", {}, ...["Student", "Now", "Joined"].map((title) => el("th", {}, title)), el("td"));
            fill(
                element,
                students.length === 0
                    ? el("p", { class: "empty" }, "Nobody has joined yet.")
                    : el("table", {}, el("thead", {}, heading), el("tbody", {}, ...students.map(row))),
            );
        }
    };
    return { element, show };
}
