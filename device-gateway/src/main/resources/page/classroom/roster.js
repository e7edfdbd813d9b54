// The list of a lab's students, with what a teacher does for one of them.

/** @import {Lab, Staff, Student} from "./api.js" */
/** @import {View} from "./lab.js" */
import { ask, askName, button, el, fill, toast, when } from "../lib/dom.js";
import { importClassList } from "./class-list.js";
import { chooseCards, showCards } from "./code-cards.js";
import { confirmed, field } from "./parts.js";
import { openTranscript } from "./replay.js";

/**
 * @param {Staff} staff
 * @returns {View}
 */
export function rosterView(staff) {
    const { connection } = staff;
    /** @type {Lab} */
    let lab;
    const list = el("div");
    const cards = button("Code cards", () => chooseCards(staff, lab, everyone), { icon: "printer" });
    const element = el(
        "section",
        { class: "roster card stack" },
        el(
            "div",
            { class: "row" },
            el("h2", { class: "grow" }, "Students"),
            cards,
            button("Add a class list", () => importClassList(staff, lab), { icon: "add", kind: "primary" }),
        ),
        list,
    );
    const reissue = async (/** @type {Student} */ { id: studentId, name }) => {
        const consequence = "The old code stops working, and they are signed out everywhere. Their work stays.";
        if (await confirmed(`A new personal code for ${name}?`, consequence, "Make a new code")) {
            const { personalCode } = await connection.call("LabService/ReissuePersonalCode", { studentId });
            await showCards(staff, lab, [{ name, personalCode }]);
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
    const rename = async (/** @type {Student} */ { id: studentId, name: old }) => {
        const name = await askName(`Rename ${old}`, old, "Rename");
        if (name) {
            await connection.call("LabService/RenameStudent", { studentId, name });
        }
    };
    const merge = async (/** @type {Student} */ { id: studentId, name }) => {
        const others = everyone.filter((other) => other.id !== studentId);
        const likely = others.find((other) => name.toLowerCase().startsWith(other.name.toLowerCase()));
        const choice = el(
            "select",
            { required: true },
            el("option", { value: "" }, "Choose"),
            ...others.map((other) => el("option", { value: other.id, selected: other === likely }, other.name)),
        );
        const consequence = `All the machines, programs, tapes and hand-ins of ${name} become theirs, and ${name} leaves the list. Whoever is signed in as either stays signed in. The newer personal code goes on working. This cannot be undone.`;
        const body = [field("Is the same person as", choice), el("p", {}, consequence)];
        if (await ask(`Merge ${name}`, body, ["Merge"])) {
            await connection.call("LabService/MergeStudents", { studentId, intoStudentId: choice.value });
            toast("They are one student now. Both machines are under My machines.");
        }
    };
    /** @type {Student[]} */
    let everyone = [];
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
            el("td", { class: "muted" }, student.invited ? "not yet" : when(student.joinTime)),
            el(
                "td",
                { class: "deeds" },
                button(
                    "Transcript",
                    () => openTranscript(connection, student.name, student.id, student.currentSessionId),
                    {
                        icon: "transcript",
                        kind: "quiet",
                    },
                ),
                button("Rename", () => rename(student), { icon: "text", kind: "quiet" }),
                everyone.length > 1 && button("Merge", () => merge(student), { icon: "people", kind: "quiet" }),
                button("New code", () => reissue(student), { icon: "reset", kind: "quiet" }),
                button("Remove", () => remove(student), { icon: "delete", kind: "quiet danger" }),
            ),
        );
    let drawn = "";
    /** @type {View["show"]} */
    const show = ({ lab: now, students }) => {
        lab = now;
        cards.disabled = students.length === 0;
        const wanted = JSON.stringify(
            students.map((each) => [each.id, each.name, each.present, each.invited, each.currentSessionId]),
        );
        if (wanted !== drawn) {
            drawn = wanted;
            everyone = students;
            const heading = el("tr", {}, ...["Student", "Now", "Joined"].map((title) => el("th", {}, title)), el("td"));
            fill(
                list,
                students.length === 0
                    ? el(
                          "p",
                          { class: "empty" },
                          "Nobody has joined yet. Show the join code, or add a class list and print its cards.",
                      )
                    : el("table", {}, el("thead", {}, heading), el("tbody", {}, ...students.map(row))),
            );
        }
    };
    return { element, show };
}
