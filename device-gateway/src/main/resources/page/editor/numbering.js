// Giving numbers to the lines that have none.

/** @import {EditorView} from "/vendor/codemirror/view.js" */
import { EditorState } from "/vendor/codemirror/state.js";
import { keymap } from "/vendor/codemirror/view.js";
import { toast } from "../lib/dom.js";

const HIGHEST = 65529;
const STEP = 10;

/** NaN if it has none. @param {string} line */
export function numberOf(line) {
    return Number(/^\s*(\d+)/.exec(line)?.[1] ?? NaN);
}

/** @param {number} number */
export function isLineNumber(number) {
    return number <= HIGHEST;
}

/** @param {string} line */
export function isOnlyNumber(line) {
    return /^\s*\d+\s*$/.test(line);
}

/** Blank lines, escapes, code fences and a script's first line need no number. @param {string} line */
export function lacksNumber(line) {
    return !/^\s*($|\d|#!|\{[#$]|```|~~~)/.test(line);
}

/**
 * Where a BASIC line is among a listing's lines, of which the last with its number counts; -1 if it is not there.
 *
 * @param {string[]} lines
 * @param {number | undefined} number
 */
export function indexOfLine(lines, number) {
    return lines.findLastIndex((line) => numberOf(line) === number);
}

/**
 * How far apart to number new lines that follow line `from`; 0 if there is no room for them.
 *
 * @param {number[]} taken
 * @param {number} from
 * @param {number} newLines
 */
function stepAfter(taken, from, newLines) {
    const next = taken.reduce((lowest, number) => (number > from && number < lowest ? number : lowest), HIGHEST + 1);
    return Math.max(0, Math.min(STEP, Math.floor((next - from) / (newLines + 1))));
}

/**
 * Numbers each line that lacks a number between its neighbours. Where no number is free there, it is left as it is.
 *
 * @param {string} text
 */
export function numberLines(text) {
    const lines = text.split("\n");
    const numbers = lines.map(numberOf);
    let last = 0;
    for (let start = 0; start < lines.length; start++) {
        const gap = [];
        for (; start < lines.length && Number.isNaN(numbers[start]); start++) {
            gap.push(...(lacksNumber(lines[start]) ? [start] : []));
        }
        const from = last;
        const step = gap.length > 0 ? stepAfter(numbers, from, gap.length) : 0;
        if (step > 0) {
            gap.forEach((at, index) => (lines[at] = `${from + (index + 1) * step} ${lines[at].trimStart()}`));
        }
        last = numbers[start];
    }
    return lines.join("\n");
}

/** At the end of a numbered line, starts the next. On a line with only its number, takes that away. @param {EditorView} view */
function startNextLine(view) {
    const { doc, selection, readOnly } = view.state;
    const { head, empty } = selection.main;
    const line = doc.lineAt(head);
    const number = numberOf(line.text);
    if (readOnly || !empty || Number.isNaN(number) || doc.sliceString(head, line.to).trim()) {
        return false;
    }
    const step = stepAfter(doc.toString().split("\n").map(numberOf), number, 1);
    const [from, insert] = isOnlyNumber(line.text) ? [line.from, ""] : [head, step ? `\n${number + step} ` : "\n"];
    if (insert === "\n") {
        toast(`No number is free after ${number}. Renumber makes room.`);
    }
    view.dispatch({
        changes: { from, to: line.to, insert },
        selection: { anchor: from + insert.length },
        scrollIntoView: true,
        userEvent: "input",
    });
    return true;
}

/** Whoever copies from a book types the number too, and "20 20 PRINT" would be line 2020. */
const ownNumberWins = EditorState.transactionFilter.of((transaction) => {
    const { doc, selection } = transaction.startState;
    const line = doc.lineAt(selection.main.head);
    const atOfferedNumber = selection.main.from === line.to && /^\d+ $/.test(line.text);
    const replaced =
        atOfferedNumber &&
        transaction.isUserEvent("input") &&
        /^\d/.test(transaction.newDoc.sliceString(line.to, line.to + 1));
    return replaced ? [transaction, { changes: { from: line.from, to: line.to }, sequential: true }] : transaction;
});

export const autoNumbering = [keymap.of([{ key: "Enter", run: startNextLine }]), ownNumberWins];
