/** @import {Session} from "../lib/api.js" */
/** @import {MachineState} from "./api.js" */
/** @import {Playhead} from "./playhead.js" */
/** @import {Stepper} from "./stepper.js" */
import { EditorView } from "/vendor/codemirror/view.js";
import { Editor } from "../editor/editor.js";
import { indexOfLine, isLineNumber, numberOf } from "../editor/numbering.js";
import { button, el, fill, sentence, setText } from "../lib/dom.js";
import { breakpointMargin } from "./margin.js";
import { Transport } from "./transport.js";
import { Values } from "./values.js";
import { Why } from "./why.js";

/**
 * What the debugger needs of the page that it is in.
 *
 * @typedef {object} Host
 * @property {() => string} text the program as its editor has it
 * @property {(command: "RUN" | "CONT") => unknown} start enters that at READY
 * @property {(copy: Session) => unknown} [onFork] absent for whoever may make no machine
 * @property {string} whileWatching what to say while the live machine cannot be stepped from here
 * @property {(line: number) => unknown} [edit] opens the editor at a line
 */

/** The debugger's buttons, the program with its current statement, and the variables. */
export class DebuggerPane {
    #playhead;
    #stepper;
    #host;
    #code;
    #values = new Values((name) => this.why.aboutVariable(name));
    #headline = el("p", { id: "next", class: "headline" });
    #note = el("p", { id: "why", class: "notice", role: "status" });
    #lineTools = el("div", { class: "row line-tools" });
    /** The line that was clicked. */
    #line = NaN;

    /**
     * @param {Playhead} playhead
     * @param {Stepper} stepper
     * @param {Host} host
     */
    constructor(playhead, stepper, host) {
        this.#playhead = playhead;
        this.#stepper = stepper;
        this.#host = host;
        this.why = new Why(playhead);
        this.transport = new Transport(playhead, stepper, host);
        this.#code = new Editor("The program, to step through", [
            breakpointMargin(stepper),
            EditorView.contentAttributes.of({ inputmode: "none" }),
            EditorView.updateListener.of(({ selectionSet, state }) => {
                if (selectionSet) {
                    this.#line = numberOf(state.doc.lineAt(state.selection.main.head).text);
                    this.#showLineTools();
                }
            }),
        ]);
        this.element = el(
            "div",
            { class: "debugger" },
            this.transport.element,
            this.#headline,
            this.#code.element,
            this.#lineTools,
            this.#note,
            this.#values.element,
        );
        playhead.addEventListener("change", () => this.show());
        this.why.addEventListener("change", () => this.#showNote());
        stepper.addEventListener("change", () => this.#showLineTools());
    }

    close() {
        this.#code.close();
    }

    show() {
        const { state, isPast } = this.#playhead;
        // At the prompt, the machine has not taken in the editor's text yet.
        const isOwnProgram = state && (isPast || state.statement);
        const lines = isOwnProgram ? state.lines.map(({ text }) => text) : this.#host.text().split("\n");
        this.#code.text = lines.join("\n");
        const place = state?.statement;
        const isCutShort = state?.status.errorCode || (!isPast && this.#stepper.machine.wasInterrupted);
        const stoppedAt = isCutShort ? state?.status.line : undefined;
        this.#code.pointAt(
            indexOfLine(lines, place ? place.line : stoppedAt),
            place && { from: place.before.length, length: place.text.length },
        );
        if (state) {
            this.#values.show(state);
            fill(this.#headline, ...this.#describe(state));
        }
        this.#headline.ariaLive = this.#stepper.isGoing && !isPast ? "off" : "polite";
        this.element.classList.toggle("past", isPast);
        this.#showNote();
        this.#showLineTools();
    }

    /** @param {MachineState} state */
    #describe({ statement, status }) {
        const { isPast } = this.#playhead;
        const badge = el("span", { class: "badge" }, isPast ? "The past" : "Now");
        const where = (/** @type {number | undefined} */ line) => (line === undefined ? "" : ` in line ${line}`);
        if (statement) {
            const doing = status.activity === "ACTIVITY_RUNNING" ? "Next" : "Waiting";
            return [badge, ` ${doing}${where(statement.line)}: `, el("code", {}, statement.text.trim())];
        }
        if (status.errorCode) {
            return [badge, ` ${status.errorCode} error${where(status.line)}.${isPast ? "" : " Step back to see why."}`];
        }
        if (!isPast && this.#stepper.machine.wasInterrupted) {
            return [badge, ` Stopped${where(status.line)}.`];
        }
        const mayStart = !isPast && this.#stepper.machine.writable;
        return [badge, mayStart ? " Step runs the program, one statement at a time." : " No program is running."];
    }

    #showNote() {
        const { state, problem, isPast } = this.#playhead;
        const isEdited = !isPast && state?.programEdited && state.statement;
        const warning =
            problem ||
            (state?.notice && sentence(state.notice)) ||
            (isEdited ? "This run still has the old lines. Your changes count from the next Run." : "");
        const hint = "Click a variable, or a character on the screen, to find out why it is so.";
        this.#note.className = `notice ${problem ? "bad" : this.why.answer ? "answer" : warning ? "warn" : "hint"}`;
        setText(this.#note, problem || this.why.answer || warning || hint);
    }

    #showLineTools() {
        const stepper = this.#stepper;
        const { edit } = this.#host;
        const line = this.#line;
        const { isPast } = this.#playhead;
        const isChosen = isLineNumber(line) && indexOfLine(this.#code.text.split("\n"), line) >= 0;
        const isSet = stepper.breakpoints.includes(line);
        const shown = JSON.stringify([line, isChosen, isSet, isPast, stepper.breakpoints.length > 0]);
        if (!stepper.machine.writable) {
            return fill(this.#lineTools, el("span", { class: "muted" }, this.#host.whileWatching));
        }
        if (shown === this.#lineTools.dataset.shown) {
            return;
        }
        this.#lineTools.dataset.shown = shown;
        const hadFocus = [...this.#lineTools.children].findIndex((each) => each === document.activeElement);
        const clear = () => stepper.setBreakpoints([]);
        const tools = isChosen
            ? [
                  button(`${isSet ? "Do not stop" : "Always stop"} at ${line}`, () => stepper.toggleBreakpoint(line)),
                  !isPast && button(`Run to ${line}`, () => this.transport.runTo(line)),
                  edit && button(`Edit ${line}`, () => edit(line)),
              ]
            : [el("span", { class: "muted grow" }, "Click a line to run to it, or its dot to set a breakpoint.")];
        fill(
            this.#lineTools,
            ...tools,
            stepper.breakpoints.length > 0 && button("Clear breakpoints", clear, { kind: "quiet" }),
        );
        /** @type {HTMLElement | undefined} */ (this.#lineTools.children[hadFocus])?.focus();
    }
}
