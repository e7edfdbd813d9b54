// The markbook: every student against every piece of marked work, in groups that fold up into their totals.

/** @import {MarkbookCell, MarkbookColumn, Lab, Staff} from "./api.js" */
/** @import {View} from "./lab.js" */
import { attempt, button, el, fill, icon } from "../lib/dom.js";
import { fileName, saveStream } from "./api.js";
import { isOutdated, openHandIn } from "./hand-in.js";
import { score } from "./results.js";

/** @typedef {{studentId: string, name: string, cells: MarkbookCell[]}} Row */
/** @typedef {{title: string, columns: MarkbookColumn[], open: boolean}} Group */

/** With more columns than this, only the last group that has hand-ins starts open. */
const COLUMNS_IN_SIGHT = 10;

/**
 * @param {Staff} staff
 * @returns {View}
 */
export function markbookView({ connection }) {
    const grid = el("div", { class: "grid", tabindex: 0, role: "group", "aria-label": "Marks" });
    /** The groups that the teacher has opened or folded. @type {Map<string, boolean>} */
    const chosen = new Map();
    /** @type {MarkbookColumn[]} */
    let columns = [];
    /** @type {Row[]} */
    let rows = [];
    /** @type {Lab} */
    let lab;

    const groups = () => {
        const latest = columns.filter((column) => rows.some((row) => cellOf(row, column))).at(-1) ?? columns[0];
        return [...new Set(columns.map(({ group }) => group))].map((title) => ({
            title,
            columns: columns.filter(({ group }) => group === title),
            open: chosen.get(title) ?? (columns.length <= COLUMNS_IN_SIGHT || title === latest.group),
        }));
    };
    const groupHeading = (/** @type {Group} */ { title, columns: own, open }) => {
        const fold = () => {
            chosen.set(title, !open);
            draw();
        };
        return el(
            "th",
            { scope: "col", colspan: open ? own.length : 1, class: "group" },
            el(
                "button",
                { id: `group ${title}`, class: "quiet", "aria-expanded": String(open), onclick: fold },
                el("bdi", {}, title),
            ),
        );
    };
    const entry = (/** @type {Row} */ row, /** @type {MarkbookColumn} */ column) => {
        const cell = cellOf(row, column);
        const look = () => {
            const students = rows.filter((each) => cellOf(each, column));
            return openHandIn(connection, column, students, students.indexOf(row));
        };
        const opener = cell && button(`${row.name}, ${column.title}: `, look, { kind: "quiet entry" });
        if (opener) {
            opener.id = `${row.studentId} ${column.id}`;
            opener.firstElementChild?.classList.add("unseen");
            opener.append(score(cell.score, column.outOf), ...ownMarks(cell));
        }
        return el("td", {}, opener);
    };
    const draw = () => {
        if (columns.length === 0 || rows.length === 0) {
            fill(
                grid,
                el("p", { class: "empty" }, "Marks appear here once the lab has students, and work to hand in."),
            );
            return;
        }
        const all = groups();
        const line = (/** @type {Row} */ row) =>
            el(
                "tr",
                {},
                el("th", { scope: "row" }, el("bdi", {}, row.name)),
                ...all.flatMap((group) =>
                    group.open ? group.columns.map((each) => entry(row, each)) : total(row, group),
                ),
            );
        const titles = all.flatMap(({ columns: own, open }) => (open ? own.map(({ title }) => title) : "Total"));
        const heading = el(
            "thead",
            {},
            el("tr", {}, el("th", { scope: "col", rowspan: 2, class: "corner" }, "Student"), ...all.map(groupHeading)),
            el("tr", {}, ...titles.map((title) => el("th", { scope: "col" }, el("bdi", {}, title)))),
        );
        const bands = all.map(({ columns: own, open }) => el("colgroup", { span: open ? own.length : 1 }));
        const focused = grid.contains(document.activeElement) ? document.activeElement?.id : "";
        fill(grid, el("table", {}, el("colgroup"), ...bands, heading, el("tbody", {}, ...rows.map(line))));
        document.getElementById(focused ?? "")?.focus({ preventScroll: true });
    };

    let wanted = "";
    let drawn = "";
    let loading = false;
    // A class hands in all at once, so changes that come during one reading share the next.
    const refresh = async () => {
        loading = true;
        try {
            while (drawn !== wanted) {
                const version = wanted;
                ({ columns, rows } = await connection.call("MarkbookService/GetMarkbook", { labId: lab.id }));
                drawn = version;
                draw();
            }
        } finally {
            loading = false;
        }
    };
    const download = () =>
        saveStream(connection, "MarkbookService/ExportMarkbook", lab.id, `${fileName(lab.name)}-markbook.csv`);
    const heading = el(
        "div",
        { class: "row" },
        el(
            "div",
            { class: "grow" },
            el("h2", {}, "Markbook"),
            el("p", { class: "muted" }, "Choose a result to read the program, and to add your own mark and comment."),
        ),
        button("Export the markbook", download, { icon: "download" }),
    );

    /** @type {View["show"]} */
    const show = (state, inSight) => {
        lab = state.lab;
        wanted = inSight ? state.marksVersion : wanted;
        if (inSight && !loading) {
            void attempt(refresh);
        }
    };
    return { element: el("section", { class: "markbook card stack" }, heading, grid), show };
}

/**
 * @param {Row} row
 * @param {MarkbookColumn} column
 */
function cellOf(row, column) {
    return row.cells.find(({ columnId }) => columnId === column.id);
}

/** @param {MarkbookCell} cell */
function ownMarks(cell) {
    const { feedback } = cell;
    const words = feedback?.mark
        ? [el("bdi", {}, feedback.mark)]
        : [icon("text"), el("span", { class: "unseen" }, "comment")];
    return [
        ...(feedback ? [el("span", { class: "badge own-mark" }, ...words)] : []),
        ...(isOutdated(cell) ? [el("small", { class: "remark warn" }, "handed in again")] : []),
    ];
}

/**
 * @param {Row} row
 * @param {Group} group
 */
function total(row, { columns }) {
    const cells = columns.flatMap((column) => cellOf(row, column) ?? []);
    const sum = (/** @type {number[]} */ numbers) => numbers.reduce((a, b) => a + b, 0);
    return el(
        "td",
        {},
        cells.length > 0 && score(sum(cells.map((cell) => cell.score)), sum(columns.map(({ outOf }) => outOf))),
        cells.some(isOutdated) && el("small", { class: "remark warn" }, "handed in again"),
    );
}
