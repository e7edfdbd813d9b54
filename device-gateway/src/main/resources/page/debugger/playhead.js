/** @import {Attachment} from "../lib/attachment.js" */
/** @import {Connection} from "../lib/connection.js" */
/** @import {MachineState, Moment} from "./api.js" */
import { CallError, pause } from "../lib/connection.js";
import { sentence } from "../lib/dom.js";
import { Screen } from "../lib/screen.js";

/** A key that is held down asks for steps faster than they come, and they must stop soon after it is let go. */
const MOST_STEPS_WAITING = 5;
const COMMIT_MS = 3000;
/** Requests are charged to their caller, so a long drag must not send them as fast as it can. */
const LEAST_GAP_MS = 80;

/**
 * Which moment of a session is in view, the present or one of its past, and the machine as it was then. It has one
 * request out at a time, and of the moments asked for meanwhile only the last counts. It fires "change" of any field,
 * "move" when it is sent elsewhere, and "commit" when the history has grown.
 */
export class Playhead extends EventTarget {
    /** The live screen, or that of the past moment. */
    screen = new Screen();
    /** Null for the present. @type {Moment | null} */
    moment = null;
    /** @type {MachineState | null} */
    state = null;
    /** Why the last move failed, or empty. */
    problem = "";

    #machine;
    /** What the next request is for: null is the present. @type {Moment | null | undefined} */
    #wanted;
    /** Steps still to take; below 0, back. */
    #steps = 0;
    /** Rises on each return to the present, which makes an answer that is on its way stale. */
    #returns = 0;
    /** @type {Promise<void> | null} */
    #working = null;
    /** @type {MachineState | null} */
    #present = null;
    #following = false;
    #committedClock = 0;

    /**
     * @param {Connection} connection
     * @param {string} sessionId
     * @param {Attachment} [machine] without it, the present is the last commit
     */
    constructor(connection, sessionId, machine) {
        super();
        this.connection = connection;
        this.sessionId = sessionId;
        this.#machine = machine;
        machine?.screen.addEventListener("change", () => this.isPast || this.screen.copy(machine.screen));
        machine?.on("saved", ({ clock }) => {
            this.#committedClock = Number(clock);
            this.dispatchEvent(new Event("commit"));
            this.#refresh();
        });
        // Whoever types, or works the machine, must see what it does.
        machine?.on("sent", ({ text, pressBreak, pressReset, debug }) => {
            if (text || pressBreak || pressReset || (debug && !debug.breakpoints)) {
                this.toNow();
            }
        });
    }

    get isPast() {
        return this.moment !== null;
    }

    /** Whether another past moment is still to be asked for. */
    get isSeeking() {
        return Boolean(this.#wanted);
    }

    /** Whether to keep `state` up with the live machine. @param {boolean} wanted */
    set following(wanted) {
        if (wanted !== this.#following) {
            this.#following = wanted;
            this.#refresh();
        }
    }

    /** @param {Moment} moment */
    seek(moment) {
        this.#wanted = moment;
        this.#steps = 0;
        return this.#move();
    }

    /** @param {1 | -1} direction */
    step(direction) {
        this.#steps = Math.max(-MOST_STEPS_WAITING, Math.min(MOST_STEPS_WAITING, this.#steps + direction));
        return this.#move();
    }

    toNow() {
        if (this.isPast || this.#working || this.problem) {
            this.#returns++;
            this.#wanted = this.#following ? null : undefined;
            this.#steps = 0;
            this.problem = "";
            this.#show(null, this.#present);
        }
        void this.#move();
    }

    /** Waits until `state` has all that the live screen shows now. History ends at the last commit, up to a second ago. */
    async catchUp() {
        if (await this.#awaitCommit()) {
            this.#refresh();
        }
        await this.#working;
    }

    /** Whether it had to wait. */
    async #awaitCommit() {
        const clock = Number(this.#machine?.status?.clock ?? 0);
        const began = Date.now();
        const isBehind = () => !this.isPast && this.#committedClock < clock;
        const waits = isBehind();
        while (isBehind() && Date.now() - began < COMMIT_MS) {
            await pause(20);
        }
        return waits;
    }

    #refresh() {
        if (this.#following && !this.isPast && this.#wanted === undefined) {
            this.#wanted = null;
            void this.#work();
        }
    }

    #move() {
        this.problem = "";
        this.dispatchEvent(new Event("move"));
        return this.#work();
    }

    #work() {
        return (this.#working ??= this.#serve());
    }

    async #serve() {
        // Let `#working` be set first.
        await Promise.resolve();
        while (this.#wanted !== undefined || this.#steps !== 0) {
            const returns = this.#returns;
            const gap = pause(LEAST_GAP_MS);
            try {
                await (this.#wanted === undefined ? this.#takeStep(returns) : this.#takeWanted(returns));
            } catch (error) {
                if (returns === this.#returns) {
                    this.#steps = 0;
                    this.problem = explain(error);
                    this.dispatchEvent(new Event("change"));
                }
            }
            await (this.isSeeking && gap);
        }
        this.#working = null;
    }

    /** @param {number} returns */
    async #takeWanted(returns) {
        const moment = this.#wanted ?? null;
        this.#wanted = undefined;
        // A commit may have asked for the present while the past was on its way.
        if (moment || !this.isPast) {
            await this.#inspect(moment, returns);
        }
    }

    /** @param {number} returns */
    async #takeStep(returns) {
        if ((await this.#awaitCommit()) || !this.state) {
            await this.#inspect(null, returns);
        }
        const direction = Math.sign(this.#steps);
        const moment = direction < 0 ? this.state?.previous : direction > 0 && this.state?.next;
        this.#steps = moment ? this.#steps - direction : 0;
        if (moment) {
            await this.#inspect(moment, returns);
        }
    }

    /**
     * @param {Moment | null} moment
     * @param {number} returns
     */
    async #inspect(moment, returns) {
        const request = { sessionId: this.sessionId, ...(moment && { moment }) };
        const state = /** @type {MachineState} */ (await this.connection.call("HistoryService/InspectMoment", request));
        if (returns === this.#returns) {
            this.problem = "";
            this.#present = state.next ? this.#present : state;
            this.#show(state.next ? moment : null, state);
        }
    }

    /**
     * @param {Moment | null} moment
     * @param {MachineState | null} state
     */
    #show(moment, state) {
        this.moment = moment;
        this.state = state;
        if (this.#machine && !moment) {
            this.screen.copy(this.#machine.screen);
        } else if (state) {
            this.screen.apply(state.frame);
        }
        this.dispatchEvent(new Event("change"));
    }
}

/** @param {unknown} error */
function explain(error) {
    if (error instanceof CallError && error.code === "OUT_OF_RANGE") {
        return "That moment is not in the history any more. Choose a later one.";
    }
    return sentence(`that moment cannot be shown: ${error instanceof Error ? error.message : error}`);
}
