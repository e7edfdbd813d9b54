// The mark on the line where the machine is.

import { StateEffect, StateField } from "/vendor/codemirror/state.js";
import { Decoration, EditorView } from "/vendor/codemirror/view.js";

/** @type {import("/vendor/codemirror/state.js").StateEffectType<number>} */
const moved = StateEffect.define();
const currentLine = Decoration.line({ class: "current" });

/** The line's index, from 0; -1 for none. */
export const pointer = StateField.define({
    create: () => -1,
    update: (index, { effects }) => effects.find((effect) => effect.is(moved))?.value ?? index,
    provide: (field) =>
        EditorView.decorations.compute([field, "doc"], (state) => {
            const line = state.field(field) + 1;
            return Decoration.set(
                line > 0 && line <= state.doc.lines ? currentLine.range(state.doc.line(line).from) : [],
            );
        }),
});

/**
 * @param {EditorView} view
 * @param {number} index
 */
export function setPointer(view, index) {
    if (index !== view.state.field(pointer)) {
        view.dispatch({ effects: moved.of(index) });
    }
}
