// Breakpoints in an editor's margin.

/** @import {ViewUpdate} from "/vendor/codemirror/view.js" */
/** @import {Stepper} from "./stepper.js" */
import { StateEffect, Transaction } from "/vendor/codemirror/state.js";
import { EditorView, gutter, GutterMarker, keymap, ViewPlugin } from "/vendor/codemirror/view.js";
import { indexOfLine, isLineNumber, numberOf } from "../editor/numbering.js";
import { el } from "../lib/dom.js";

/** @type {import("/vendor/codemirror/state.js").StateEffectType<null>} */
const redraw = StateEffect.define();

/** A breakpoint, or the place for one. */
class Dot extends GutterMarker {
    /** @param {boolean} isSet */
    constructor(isSet) {
        super();
        this.toDOM = () =>
            el("span", {
                class: isSet ? "dot breakpoint" : "dot",
                title: isSet ? "A breakpoint: click to take it away" : "Click to stop the program before this line",
            });
    }
}

const [SET, UNSET] = [new Dot(true), new Dot(false)];

/** @param {Stepper} stepper */
export function breakpointMargin(stepper) {
    /** @type {(view: EditorView, position: number) => number} */
    const numberAt = (view, position) => numberOf(view.state.doc.lineAt(position).text);
    /** @type {(view: EditorView, position: number) => boolean} */
    const toggle = (view, position) => {
        if (isLineNumber(numberAt(view, position))) {
            stepper.toggleBreakpoint(numberAt(view, position));
        }
        return true;
    };
    return [
        gutter({
            lineMarker: (view, { from }) => {
                const number = numberAt(view, from);
                const mayBeSet = isLineNumber(number) && stepper.machine.writable;
                return stepper.breakpoints.includes(number) ? SET : mayBeSet ? UNSET : null;
            },
            lineMarkerChange: ({ transactions }) => transactions.some(({ effects }) => effects[0]?.is(redraw)),
            domEventHandlers: { click: (view, { from }) => toggle(view, from) },
        }),
        keymap.of([{ key: "F9", run: (view) => toggle(view, view.state.selection.main.head) }]),
        ViewPlugin.define((view) => {
            stepper.addEventListener("change", () => view.dispatch({ effects: redraw.of(null) }));
            return {};
        }),
        EditorView.updateListener.of((update) => followNumbers(stepper, update)),
    ];
}

/**
 * A breakpoint stays with its line when the line gets another number: by hand, by Renumber, or by undoing either.
 *
 * @param {Stepper} stepper
 * @param {ViewUpdate} update
 */
function followNumbers(stepper, { docChanged, startState, state, transactions }) {
    const isOwn = docChanged && !transactions.some((each) => each.annotation(Transaction.remote));
    if (isOwn && stepper.breakpoints.length > 0 && startState.doc.lines === state.doc.lines) {
        const [before, after] = [startState.doc.toJSON(), state.doc.toJSON()];
        const moved = stepper.breakpoints.map((number) => {
            const now = numberOf(after[indexOfLine(before, number)] ?? "");
            return isLineNumber(now) ? now : number;
        });
        stepper.setBreakpoints(moved);
    }
}
