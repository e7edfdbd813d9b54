/** @import {Extension} from "/vendor/codemirror/state.js" */
import { history, historyKeymap, isolateHistory, standardKeymap } from "/vendor/codemirror/commands.js";
import { setDiagnostics } from "/vendor/codemirror/lint.js";
import { Compartment, EditorState, Transaction } from "/vendor/codemirror/state.js";
import { EditorView, keymap } from "/vendor/codemirror/view.js";
import { el, sentence } from "../lib/dom.js";
import { changesBetween } from "./diff.js";
import { keywordHelp } from "./help.js";
import { autoNumbering, isOnlyNumber } from "./numbering.js";
import { pointer, setPointer } from "./pointer.js";
import { colours } from "./syntax.js";
import { theme } from "./theme.js";

/** A sorcerer.v1.ListingWarning. @typedef {{line: number, column: number, length: number, message: string}} Warning */

/** Left to itself, Chromium gives text typed over a selection its colour, in a style attribute that the policy forbids. */
const typeOverSelection = EditorView.domEventHandlers({
    beforeinput({ inputType, data }, view) {
        const { state } = view;
        if (inputType !== "insertText" || data === null || state.selection.main.empty || state.readOnly) {
            return false;
        }
        view.dispatch(state.replaceSelection(data), { scrollIntoView: true, userEvent: "input.type" });
        return true;
    },
});

/** CodeMirror, set up for BASIC. It fires "edit" when its user changes the text. */
export class Editor extends EventTarget {
    element = el("div", { class: "editor" });

    #view;
    #undo = new Compartment();
    #lock = new Compartment();

    /**
     * @param {string} label
     * @param {Extension} [extensions] they come ahead of the usual ones
     */
    constructor(label, extensions = []) {
        super();
        // In a document CodeMirror would add a style element, which the content security policy forbids.
        const root = this.element.attachShadow({ mode: "open" });
        this.#view = new EditorView({
            root,
            parent: root,
            extensions: [
                extensions,
                keywordHelp,
                autoNumbering,
                keymap.of([...historyKeymap, ...standardKeymap]),
                this.#undo.of(history()),
                this.#lock.of(EditorState.readOnly.of(true)),
                typeOverSelection,
                colours,
                pointer,
                theme,
                EditorView.lineWrapping,
                EditorView.contentAttributes.of({ "aria-label": label, autocapitalize: "characters", tabindex: "0" }),
                EditorView.updateListener.of(({ transactions }) => {
                    if (transactions.some((each) => each.docChanged && !each.annotation(Transaction.remote))) {
                        this.dispatchEvent(new Event("edit"));
                    }
                }),
            ],
        });
        // Warnings that appear below take room from the editor, and must not hide the line being written.
        new ResizeObserver(() => this.#view.hasFocus && this.#view.dispatch({ scrollIntoView: true })).observe(
            this.element,
        );
    }

    get text() {
        return this.#view.state.doc.toString();
    }

    /** Shows a change from elsewhere, which undo leaves alone. The caret stays where it is. */
    set text(text) {
        if (text !== this.text) {
            this.#view.dispatch({
                changes: changesBetween(this.text, text),
                annotations: [Transaction.remote.of(true), Transaction.addToHistory.of(false)],
            });
        }
    }

    /** @param {boolean} locked */
    set readOnly(locked) {
        if (locked !== this.#view.state.readOnly) {
            this.#view.dispatch({ effects: this.#lock.reconfigure(EditorState.readOnly.of(locked)) });
        }
    }

    /** Changes the text for its user, as one step to undo. @param {string} text */
    edit(text) {
        this.#view.dispatch({ changes: changesBetween(this.text, text), annotations: isolateHistory.of("full") });
    }

    /** Shows another program, from its top, with nothing to undo. @param {string} text */
    open(text) {
        this.text = text;
        this.#view.dispatch({ effects: this.#undo.reconfigure([]) });
        this.#view.dispatch({ effects: this.#undo.reconfigure(history()), selection: { anchor: 0 } });
        this.#view.scrollDOM.scrollTop = 0;
    }

    close() {
        this.#view.destroy();
    }

    /** On a tablet, the focus would bring up a keyboard that nobody asked for. */
    focusUnlessTouch() {
        if (!matchMedia("(pointer: coarse)").matches) {
            this.#view.focus();
        }
    }

    /**
     * Underlines the warnings. A line that has only its number so far is not a mistake while the caret is in it.
     *
     * @param {Warning[]} warnings about the text as it is now
     * @returns {Warning[]} those that are worth telling
     */
    mark(warnings) {
        const { state } = this.#view;
        const caret = state.doc.lineAt(state.selection.main.head);
        const isUnfinished = (/** @type {Warning} */ { line }) => line === caret.number && isOnlyNumber(caret.text);
        const worthTelling = warnings.filter((warning) => !isUnfinished(warning));
        const placed = worthTelling.filter(({ line }) => line > 0 && line <= state.doc.lines);
        this.#view.dispatch(
            setDiagnostics(
                state,
                placed.map((each) => ({ ...this.#range(each), severity: "warning", message: sentence(each.message) })),
            ),
        );
        return worthTelling;
    }

    /**
     * Points at the line where the machine is, and scrolls to it unless somebody may be writing.
     *
     * @param {number} index from 0; -1 for none
     * @param {{from: number, length: number}} [statement] within the line
     */
    pointAt(index, statement) {
        setPointer(this.#view, { index, from: 0, length: 0, ...statement });
    }

    /** @param {Omit<Warning, "message">} place */
    select(place) {
        const { from, to } = this.#range(place);
        this.#view.focus();
        this.#view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    }

    /** @param {Omit<Warning, "message">} place */
    #range({ line, column, length }) {
        const { doc } = this.#view.state;
        const { from, to } = doc.line(Math.min(line, doc.lines));
        const start = Math.min(to, from + Math.max(0, column - 1));
        return { from: start, to: Math.min(to, start + length) };
    }
}
