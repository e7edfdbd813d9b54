// Keywords complete and explain themselves.

/** @import {CompletionContext} from "/vendor/codemirror/autocomplete.js" */
/** @import {EditorState} from "/vendor/codemirror/state.js" */
/** @import {EditorView} from "/vendor/codemirror/view.js" */
import {
    acceptCompletion,
    autocompletion,
    currentCompletions,
    selectedCompletionIndex,
    setSelectedCompletion,
} from "/vendor/codemirror/autocomplete.js";
import { hoverTooltip, keymap, showPanel } from "/vendor/codemirror/view.js";
import { el, fill } from "../lib/dom.js";
import { KEYWORDS } from "../lib/keywords.js";
import { tokensOf } from "./syntax.js";

/** @typedef {import("../lib/keywords.js").Keyword} Keyword */

const ALL = Object.values(KEYWORDS).flat();

/**
 * @param {EditorState} state
 * @param {number} position
 */
function keywordAt({ doc }, position) {
    const line = doc.lineAt(position);
    const at = position - line.from;
    const token = tokensOf(line.text).findLast(({ kind, from, to }) => kind === "keyword" && from <= at && at <= to);
    const word = token && line.text.slice(token.from, token.to).toUpperCase().replaceAll(" ", "");
    const keyword = ALL.find(([name]) => name === word);
    return token && keyword && { keyword, pos: line.from + token.from, end: line.from + token.to };
}

/** @param {Keyword} keyword */
function explanation([, example, meaning]) {
    return el("div", { class: "explanation" }, el("code", {}, example), " ", meaning);
}

/** One letter is most often a variable, so it takes two. @param {CompletionContext} context */
function complete(context) {
    const typed = context.matchBefore(context.explicit ? /[A-Z]*/i : /[A-Z]{2,}/i);
    const line = context.state.doc.lineAt(context.pos);
    const isText = ["quoted", "remark", "data"].includes(
        tokensOf(`${line.text.slice(0, context.pos - line.from)} `).find(({ to }) => to > context.pos - line.from)
            ?.kind ?? "",
    );
    if (!typed || isText || context.state.readOnly) {
        return null;
    }
    const start = typed.text.toUpperCase();
    const options = ALL.filter(([name]) => name.startsWith(start) && name !== start).map(([label, , detail]) => ({
        label,
        detail,
    }));
    return { from: typed.from, options, filter: false };
}

/** Nothing is chosen until an arrow chooses it, so that Enter after a name never makes a keyword of it. @param {EditorView} view */
function acceptFirst(view) {
    if (currentCompletions(view.state).length > 0 && selectedCompletionIndex(view.state) === null) {
        view.dispatch({ effects: setSelectedCompletion(0) });
    }
    return acceptCompletion(view);
}

/** Under the text, for a keyboard or a finger, which cannot hover. @type {import("/vendor/codemirror/view.js").PanelConstructor} */
function atCaret() {
    const dom = el("div");
    return {
        dom,
        update: ({ state, view }) => {
            const found = view.hasFocus && keywordAt(state, state.selection.main.head);
            fill(dom, found && explanation(found.keyword));
        },
    };
}

export const keywordHelp = [
    autocompletion({ override: [complete], selectOnOpen: false, icons: false, interactionDelay: 0 }),
    keymap.of([{ key: "Tab", run: acceptFirst }]),
    hoverTooltip(({ state }, position) => {
        const found = keywordAt(state, position);
        return found ? { ...found, create: () => ({ dom: explanation(found.keyword) }) } : null;
    }),
    showPanel.of(atCaret),
];
