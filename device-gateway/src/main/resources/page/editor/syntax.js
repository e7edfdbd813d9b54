// The parts of a line of BASIC, and their colours.

import { Decoration, EditorView } from "/vendor/codemirror/view.js";
import { facts } from "../lib/facts.js";

/** @typedef {{kind: "number" | "quoted" | "remark" | "data" | "keyword", from: number, to: number}} Token */

/** As in BASIC itself, a keyword is one wherever it stands, inside a name too. */
const KEYWORDS = ["LPRINT", "LLIST", "GO +TO"].concat(
    Object.values(facts.keywords)
        .filter((keyword) => /^[A-Z]/.test(keyword))
        .map((keyword) => keyword.replace(/[$(]/g, "\\$&")),
);
const TOKENS = new RegExp(
    [
        "(?<number>^\\s*\\d+)",
        "(?<remark>(?<=REM).+)",
        '(?<data>(?<=DATA)(?:"[^"]*"?|[^:"])+|(?<=CLOAD|CSAVE).+)',
        '(?<quoted>"[^"]*"?)',
        `(?<keyword>${KEYWORDS.join("|")})`,
    ].join("|"),
    "gi",
);

/**
 * @param {string} line
 * @returns {Token[]} what lies between them is names, numbers and signs
 */
export function tokensOf(line) {
    return [...line.matchAll(TOKENS)].map(({ groups = {}, index, 0: text }) => ({
        kind: /** @type {Token["kind"]} */ (Object.keys(groups).find((name) => groups[name])),
        from: index,
        to: index + text.length,
    }));
}

export const colours = EditorView.decorations.of(({ state: { doc }, viewport }) => {
    const marks = [];
    for (let at = viewport.from; at < viewport.to; at = doc.lineAt(at).to + 1) {
        const line = doc.lineAt(at);
        for (const { kind, from, to } of tokensOf(line.text)) {
            marks.push(Decoration.mark({ class: kind }).range(line.from + from, line.from + to));
        }
    }
    return Decoration.set(marks);
});
