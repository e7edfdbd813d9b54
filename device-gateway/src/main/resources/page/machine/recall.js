/** @import {Attachment} from "../lib/attachment.js" */
import { DROP_LINE, RUB } from "./layout.js";

const MOST_LINES = 100;
const LONGEST_LINE = 255;

/** Brings back lines that were typed at READY. The machine knows nothing of it: it sees rub-outs, and then keys. */
export class LineRecall {
    #machine;
    /** Oldest first. @type {string[]} */
    #lines = [];
    /** What this page has typed on the prompt's line, and what that was before the first Up. */
    #typed = "";
    #draft = "";
    /** How many lines back the prompt is showing. */
    #back = 0;

    /** @param {Attachment} machine */
    constructor(machine) {
        this.#machine = machine;
        machine.on("sent", ({ text, pressBreak, pressReset }) => {
            if (pressBreak || pressReset) {
                this.#startLine();
            } else if (text && this.#isAtReady) {
                [...text].forEach((key) => this.#follow(key));
            }
        });
    }

    /** @param {number} by 1 for an older line, and -1 for a newer */
    move(by) {
        const machine = this.#machine;
        const back = this.#back + by;
        if (!this.#isAtReady || back < 0 || back > this.#lines.length) {
            return;
        }
        const draft = this.#back === 0 ? this.#typed : this.#draft;
        // Somebody else may have begun a line, or this page before it was reloaded.
        const isBegun = this.#typed === "" && !machine.unsaved && !machine.screen.isAtLineStart();
        const clear = isBegun ? DROP_LINE : RUB.repeat(this.#typed.length);
        machine.type(clear + (back === 0 ? draft : this.#lines.at(-back)));
        this.#draft = draft;
        this.#back = back;
    }

    get #isAtReady() {
        return this.#machine.status?.activity === "ACTIVITY_READY";
    }

    /** Does with a key what the machine's line editor does. @param {string} key */
    #follow(key) {
        if (key === "\r" && this.#typed.trim() && this.#typed !== this.#lines.at(-1)) {
            this.#lines = [...this.#lines, this.#typed].slice(-MOST_LINES);
        }
        if (["\r", "@", "\x03", DROP_LINE].includes(key)) {
            this.#startLine();
        } else if (key === RUB || key === "\b") {
            this.#typed = this.#typed.slice(0, -1);
        } else {
            this.#typed = (this.#typed + key).slice(0, LONGEST_LINE);
        }
    }

    #startLine() {
        this.#typed = "";
        this.#back = 0;
    }
}
