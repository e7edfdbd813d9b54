// The mark on the line where the machine is, and on its statement.

import { StateEffect, StateField } from "/vendor/codemirror/state.js";
import { Decoration, EditorView } from "/vendor/codemirror/view.js";

/** A line's index, from 0 and -1 for none, and the part of it that is the statement. @typedef {{index: number, from: number, length: number}} Place */

/** @type {import("/vendor/codemirror/state.js").StateEffectType<Place>} */
const moved = StateEffect.define();
const currentLine = Decoration.line({ class: "current" });
const currentStatement = Decoration.mark({ class: "statement" });
/** What is kept in view around the statement. */
const MARGIN_PIXELS = 24;

export const pointer = StateField.define({
    create: () => ({ index: -1, from: 0, length: 0 }),
    update: (place, { effects }) => effects.find((effect) => effect.is(moved))?.value ?? place,
    provide: (field) =>
        EditorView.outerDecorations.compute([field, "doc"], (state) => {
            const { index, from, length } = state.field(field);
            if (index < 0 || index >= state.doc.lines) {
                return Decoration.none;
            }
            const line = state.doc.line(index + 1);
            const [start, end] = [from, from + length].map((at) => Math.min(line.to, line.from + at));
            const marks = start < end ? [currentStatement.range(start, end)] : [];
            return Decoration.set([currentLine.range(line.from), ...marks], true);
        }),
});

/**
 * @param {EditorView} view
 * @param {Place} place
 */
export function setPointer(view, place) {
    if (JSON.stringify(place) !== JSON.stringify(view.state.field(pointer))) {
        view.dispatch({ effects: moved.of(place) });
        if (place.index >= 0 && view.state.readOnly) {
            reveal(view, view.state.doc.line(place.index + 1).from);
        }
    }
}

/**
 * CodeMirror's own way would scroll the page too, which on a phone may be showing the screen.
 *
 * @param {EditorView} view
 * @param {number} position
 */
function reveal(view, position) {
    view.requestMeasure({
        read: () => view.lineBlockAt(Math.min(position, view.state.doc.length)),
        write: ({ top, bottom }, { scrollDOM, documentPadding }) => {
            const lowest = bottom + documentPadding.top + MARGIN_PIXELS - scrollDOM.clientHeight;
            scrollDOM.scrollTop = Math.min(top - MARGIN_PIXELS, Math.max(scrollDOM.scrollTop, lowest));
        },
    });
}
