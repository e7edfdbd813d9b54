/** @import {SessionStatus} from "../lib/api.js" */
/** @import {Attachment} from "../lib/attachment.js" */
/** @import {Desk} from "./desk.js" */

/** @typedef {{status: SessionStatus, listing: string, variables: {name: string, value: string}[]}} Inspection */

/** Keeps up with the machine's program and variables, looking after each commit that can have changed what is shown. */
export class Inspector {
    /** @type {Inspection | null} */
    latest = null;
    /** Whether to look after every commit of a running program too. */
    eager = false;

    #desk;
    /** @type {((seen: Inspection) => void)[]} */
    #listeners = [];
    #output = "";
    #clock = "";
    #passedOver = false;
    #looking = false;
    #again = false;

    /** @param {Desk} desk */
    constructor(desk) {
        this.#desk = desk;
        desk.machine.on("output", (text) => {
            this.#output = this.#output === "line" || text.includes("\n") ? "line" : "part";
            // Output can reach a busy page after the commit that has it.
            if (this.#output === "line" && this.#passedOver) {
                void this.#lookSoon();
            }
        });
        desk.machine.on("saved", (status) => {
            const before = this.latest?.status;
            const moved = status.activity !== before?.activity || status.hold !== before.hold;
            const onlyTyped =
                this.#output === "part" && status.activity === "ACTIVITY_READY" && status.clock !== this.#clock;
            this.#clock = status.clock;
            this.#passedOver = onlyTyped;
            if (moved || (!onlyTyped && (status.waiting || this.eager))) {
                void this.#lookSoon();
            }
            this.#output = onlyTyped ? "" : this.#output;
        });
    }

    /** @param {(seen: Inspection) => void} listener */
    onLook(listener) {
        this.#listeners.push(listener);
    }

    /** Looks now. */
    async look() {
        this.#output = "";
        this.#passedOver = false;
        const { connection, session } = this.#desk;
        const seen = /** @type {Inspection} */ (
            await connection.call("DeviceService/InspectMachine", { sessionId: session.id })
        );
        if (Number(seen.status.version) >= Number(this.latest?.status.version ?? 0)) {
            this.latest = seen;
            this.#listeners.forEach((listener) => listener(seen));
        }
        return seen;
    }

    async #lookSoon() {
        this.#again = true;
        while (this.#again && !this.#looking) {
            this.#again = false;
            this.#looking = true;
            // A lost connection is shown elsewhere, and its return brings another commit.
            await this.look().catch(() => {});
            this.#looking = false;
        }
    }
}

/**
 * Whether STOP or Break cut the run short. The status is the same after END, so only the screen's message tells.
 *
 * @param {Attachment} machine
 */
export function wasInterrupted({ status, screen }) {
    const stopped = status?.activity === "ACTIVITY_READY" && status.canContinue;
    return stopped && String.fromCharCode(...screen.cells).includes(`BREAK IN ${status.line}`);
}

/**
 * Where a BASIC line is among a listing's lines; -1 if it is not there.
 *
 * @param {string[]} lines
 * @param {number | undefined} number
 */
export function indexOfLine(lines, number) {
    return lines.findIndex((line) => Number(/^\s*(\d+)/.exec(line)?.[1] ?? NaN) === number);
}
