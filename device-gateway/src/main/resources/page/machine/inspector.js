/** @import {SessionStatus} from "../lib/api.js" */
/** @import {Attachment} from "../lib/attachment.js" */
/** @import {Desk} from "./desk.js" */
import { pause } from "../lib/connection.js";

/** @typedef {{text: string, revision: string, generation: string, problem: string}} ProgramText */
/** @typedef {{status: SessionStatus, listing: string, program: ProgramText, variables: {name: string, value: string}[]}} Inspection */

const RETRY_MS = 1000;

/** Keeps up with the machine's program and variables, looking after each commit that has changed what is shown. */
export class Inspector {
    /** @type {Inspection | null} */
    latest = null;
    /** Whether to look after every commit, and not only after those that change the program. */
    eager = false;

    #desk;
    /** @type {((seen: Inspection) => void)[]} */
    #listeners = [];
    #looking = false;
    #again = false;

    /** @param {Pick<Desk, "connection" | "machine" | "session">} desk */
    constructor(desk) {
        this.#desk = desk;
        desk.machine.on("saved", (status) => {
            if (this.eager || status.programRevision !== this.latest?.program.revision) {
                void this.#lookSoon();
            }
        });
    }

    /** @param {(seen: Inspection) => void} listener */
    onLook(listener) {
        this.#listeners.push(listener);
    }

    /** Looks now. */
    async look() {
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
            await this.look().catch(async () => {
                await pause(RETRY_MS);
                // A lost connection is shown elsewhere, and its return brings another commit.
                this.#again ||= this.#desk.machine.connected;
            });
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
