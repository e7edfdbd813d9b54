// Adding students from a class list: what was understood is shown first, and can be put right.

/** @import {Lab, Staff, Student} from "./api.js" */
import { base64Of, fileOf, newId } from "../lib/api.js";
import { button, chooseFile, count, el, fill, pane, sentence, setText } from "../lib/dom.js";
import { issueCards } from "./code-cards.js";
import { field, form } from "./parts.js";

/** @typedef {{row: number, name: string, inLab: boolean, repeatsRow: number, problem: string}} Entry */
/** @typedef {{entries: Entry[], columns: string[], nameColumns: number[], encoding: string, notes: string[]}} Understood */
/** @typedef {{file: string, nameColumns?: number[], encoding?: string}} Reading */

/** One more than the server takes, so that it can refuse in its own words. */
const FILE_BYTES = 2 ** 20 + 1;

const ENCODINGS = [
    ["windows-1252", "Western European"],
    ["x-MacRoman", "Western European, from a Mac"],
    ["IBM850", "Western European, from MS-DOS"],
    ["windows-1250", "Central European"],
    ["windows-1257", "Baltic"],
    ["windows-1251", "Cyrillic"],
    ["windows-1253", "Greek"],
    ["windows-1254", "Turkish"],
    ["windows-1255", "Hebrew"],
    ["windows-1256", "Arabic"],
    ["GB18030", "Chinese, simplified"],
    ["Big5", "Chinese, traditional"],
    ["windows-31j", "Japanese"],
    ["x-windows-949", "Korean"],
];

/**
 * @param {Staff} staff
 * @param {Lab} lab
 */
export function importClassList(staff, lab) {
    const { connection } = staff;
    const pasted = el("textarea", { class: "prose", rows: 10, required: true, spellcheck: "false" });
    /** What the form reads in place of the text, once. @type {File | undefined} */
    let chosen;

    const read = async (/** @type {Reading} */ reading) => {
        const understood = /** @type {Understood} */ (
            await connection.call("ClassListService/ReadClassList", { labId: lab.id, ...reading })
        );
        const focused = document.activeElement?.id ?? "";
        const reread = (/** @type {Partial<Reading>} */ change) => read({ ...reading, ...change });
        fill(
            step,
            preview(understood, reread, add, () => fill(step, start)),
        );
        (document.getElementById(focused) ?? step.querySelector("button"))?.focus();
    };
    const requestId = newId();
    const add = async (/** @type {string[]} */ names) => {
        /** @type {Student[]} */
        const added = (await connection.call("ClassListService/AddStudents", { requestId, labId: lab.id, names }))
            .students;
        if (added.length > 0) {
            await issueCards(staff, lab, added);
        }
        dialog.close();
    };
    const submit = async () => {
        const bytes = chosen?.slice(0, FILE_BYTES);
        chosen = undefined;
        await read({ file: bytes ? base64Of(new Uint8Array(await bytes.arrayBuffer())) : fileOf(pasted.value) });
    };
    const take = (/** @type {File | undefined} */ file) => {
        chosen = file;
        if (file) {
            start.dispatchEvent(new Event("submit", { cancelable: true }));
        }
    };
    const start = form(
        "stack",
        submit,
        field("Paste the names, one on each line, or cells from a spreadsheet", pasted),
        el(
            "div",
            { class: "row" },
            el("button", { class: "primary" }, "Check the list"),
            button("Choose a CSV file…", async () => take(await chooseFile()), { icon: "open" }),
        ),
        el("p", { class: "muted" }, "You see who will be added first. Only names are kept."),
    );
    const step = el("div", {}, start);
    const dialog = pane("class-list", "Add a class list", [], step);
    dialog.addEventListener("dragover", (event) => event.preventDefault());
    dialog.addEventListener("drop", (event) => {
        if (event.dataTransfer?.files.length) {
            event.preventDefault();
            fill(step, start);
            take(event.dataTransfer.files[0]);
        }
    });
    pasted.focus();
}

/**
 * @param {Understood} understood
 * @param {(change: Partial<Reading>) => Promise<void>} reread
 * @param {(names: string[]) => Promise<void>} add
 * @param {() => void} back
 */
function preview(understood, reread, add, back) {
    const { entries, notes } = understood;
    const boxes = entries.map(({ name, inLab, repeatsRow, problem }) =>
        inLab || problem
            ? undefined
            : el("input", { type: "checkbox", checked: !repeatsRow, "aria-label": `Add ${name}` }),
    );
    const names = () => entries.filter((_, index) => boxes[index]?.checked).map(({ name }) => name);
    const go = el("button", { class: "primary" });
    const left = el("span", { class: "muted" });
    const recount = () => {
        const { length } = names();
        go.disabled = length === 0;
        setText(go, length > 0 ? `Add ${count(length, "student")}` : "Nobody to add");
        setText(left, length < entries.length ? `${count(entries.length - length, "row")} left out` : "");
    };
    const row = (/** @type {Entry} */ entry, /** @type {number} */ index) =>
        el(
            "tr",
            {},
            el("td", {}, boxes[index]),
            el("td", { class: "muted" }, String(entry.row)),
            el("td", { class: "who" }, el("bdi", {}, entry.name)),
            el("td", {}, remark(entry)),
        );
    const heading = el("tr", {}, ...["Add", "Row", "Name", "Note"].map((title) => el("th", {}, title)));
    recount();
    return el(
        "div",
        { class: "stack" },
        ...notes.map((note) => el("p", { class: "notice warn" }, sentence(note))),
        corrections(understood, reread),
        form(
            "stack",
            () => add(names()),
            el(
                "div",
                { class: "entries", tabindex: 0, role: "group", "aria-label": "The list", onchange: recount },
                el("table", {}, el("thead", {}, heading), el("tbody", {}, ...entries.map(row))),
            ),
            el("div", { class: "row" }, go, button("Back", back, { kind: "quiet" }), left),
        ),
    );
}

/** @param {Entry} entry */
function remark({ inLab, repeatsRow, problem }) {
    if (problem) {
        return el("span", { class: "remark bad" }, sentence(problem));
    }
    if (inLab) {
        return el("span", { class: "muted" }, "Already in the lab");
    }
    return (
        repeatsRow > 0 &&
        el("span", { class: "remark warn" }, `The same as row ${repeatsRow}. Tick it if this is another student.`)
    );
}

/**
 * The choices that were made in reading the list, for the teacher to change.
 *
 * @param {Understood} understood
 * @param {(change: Partial<Reading>) => Promise<void>} reread
 */
function corrections({ columns, nameColumns, encoding }, reread) {
    const select = (/** @type {string} */ id, /** @type {string[][]} */ options, /** @type {string} */ now) =>
        el("select", { id }, ...options.map(([value, text]) => el("option", { value, selected: value === now }, text)));
    const labelled = columns.map((label, index) => [String(index + 1), `Column ${index + 1}: ${label}`]);
    const first = select("first-name-column", labelled, String(nameColumns[0]));
    const last = select("last-name-column", [["", "None"], ...labelled], String(nameColumns[1]));
    const letters = select("list-encoding", ENCODINGS, encoding);
    const swap = () => {
        [first.value, last.value] = [last.value, first.value];
        choices.requestSubmit();
    };
    const choices = form(
        "row ends",
        () => reread({ nameColumns: [first.value, last.value].filter(Boolean).map(Number), encoding: letters.value }),
        columns.length > 1 && field("Name, or first name", first),
        columns.length > 1 && field("Last name", last),
        nameColumns.length === 2 && button("Swap", swap, { title: "Exchanges first and last names" }),
        encoding && field("Letters", letters),
    );
    choices.addEventListener("change", () => choices.requestSubmit());
    return (columns.length > 1 || encoding) && choices;
}
