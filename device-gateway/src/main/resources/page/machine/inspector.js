/** @import {SessionStatus} from "../lib/api.js" */
/** @import {Desk} from "./desk.js" */
import { pause } from "../lib/connection.js";

/** @typedef {{text: string, revision: string, generation: string, problem: string}} ProgramText */
/** @typedef {{status: SessionStatus, program: ProgramText}} Inspection */

const RETRY_MS = 1000;

/** Keeps up with the machine's program, looking after each commit that has changed it. */
export class Inspector {
    /** @type {Inspection | null} */
    latest = null;

    #desk;
    /** @type {((seen: Inspection) => void)[]} */
    #listeners = [];
    #looking = false;
    #again = false;

    /** @param {Pick<Desk, "connection" | "machine" | "session">} desk */
    constructor(desk) {
        this.#desk = desk;
        desk.machine.on("saved", (status) => {
            if (status.programRevision !== this.latest?.program.revision) {
                void this.#lookSoon();
            }
        });
    }

    /** @param {(seen: Inspection) => void} listener */
    onLook(listener) {
        this.#listeners.push(listener);
    }

    async #look() {
        const { connection, session } = this.#desk;
        const seen = /** @type {Inspection} */ (
            await connection.call("DeviceService/InspectMachine", { sessionId: session.id })
        );
        if (Number(seen.status.version) >= Number(this.latest?.status.version ?? 0)) {
            this.latest = seen;
            this.#listeners.forEach((listener) => listener(seen));
        }
    }

    async #lookSoon() {
        this.#again = true;
        while (this.#again && !this.#looking) {
            this.#again = false;
            this.#looking = true;
            await this.#look().catch(async () => {
                await pause(RETRY_MS);
                // A lost connection is shown elsewhere, and its return brings another commit.
                this.#again ||= this.#desk.machine.connected;
            });
            this.#looking = false;
        }
    }
}
