/** @import {Message} from "../lib/api.js" */
/** @import {Attachment} from "../lib/attachment.js" */
import { toast } from "../lib/dom.js";

export const SLOW_STATEMENTS_A_SECOND = 3;
const MOST_BREAKPOINTS = 100;

/** Stops and steps the live machine. It fires "change" when the breakpoints do. */
export class Stepper extends EventTarget {
    /** Line numbers, in order. @type {number[]} */
    breakpoints = [];

    /** The last input that set them, which the status knows nothing of until it is committed. @type {Message} */
    #setting = {};

    /** @param {Attachment} machine */
    constructor(machine) {
        super();
        this.machine = machine;
        machine.on("change", () => {
            if (!machine.awaits(this.#setting)) {
                this.#showBreakpoints(machine.status?.debugger?.breakpoints ?? []);
            }
        });
    }

    get isStopped() {
        return Boolean(this.machine.status?.debugger?.stopped);
    }

    get isSlow() {
        return Boolean(this.machine.status?.debugger?.slowMotion);
    }

    /** Whether a program is under way, and nothing but its own end or a breakpoint will stop it. */
    get isGoing() {
        const { status } = this.machine;
        const isAtPrompt = !status || ["ACTIVITY_READY", "ACTIVITY_MONITOR"].includes(status.activity);
        return !isAtPrompt && !this.isStopped && status.debugger?.stopAtStatement === undefined;
    }

    /** If it is going, this stops it. */
    step() {
        this.machine.send({ debug: { step: 1 } });
    }

    goOn() {
        this.machine.send({ debug: { goOn: {} } });
    }

    /** @param {number} line */
    runTo(line) {
        this.machine.send({ debug: { runToLine: line } });
    }

    /** @param {boolean} slow */
    setSlow(slow) {
        this.machine.send({ debug: { slowMotion: slow ? SLOW_STATEMENTS_A_SECOND : 0 } });
    }

    /** @param {number} line */
    toggleBreakpoint(line) {
        const others = this.breakpoints.filter((other) => other !== line);
        this.setBreakpoints(others.length < this.breakpoints.length ? others : [...others, line]);
    }

    /** @param {number[]} wanted */
    setBreakpoints(wanted) {
        const lines = [...new Set(wanted)].sort((a, b) => a - b);
        if (lines.length > MOST_BREAKPOINTS) {
            toast(`A machine has at most ${MOST_BREAKPOINTS} breakpoints. Take some away first.`, "bad");
        } else if (this.machine.writable && String(lines) !== String(this.breakpoints)) {
            this.#setting = { debug: { breakpoints: { lines } } };
            this.machine.send(this.#setting);
            this.#showBreakpoints(lines);
        }
    }

    /** @param {number[]} lines */
    #showBreakpoints(lines) {
        if (String(lines) !== String(this.breakpoints)) {
            this.breakpoints = lines;
            this.dispatchEvent(new Event("change"));
        }
    }
}
