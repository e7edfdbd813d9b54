/** @import {Deck, Message, SessionStatus} from "./api.js" */
/** @import {Call, CallError, Connection} from "./connection.js" */
import { newId } from "./api.js";
import { pause } from "./connection.js";
import { Screen } from "./screen.js";

const KEYS_PER_INPUT = 4096;
const LONGEST_PAUSE_MS = 3000;
const FINAL = ["UNAUTHENTICATED", "PERMISSION_DENIED", "NOT_FOUND", "INVALID_ARGUMENT"];

/**
 * What `on` can be told of: `change` of any field, live `output` and `printed` bytes, a commit (`saved`), input that
 * was `sent` or `refused`, and the end for good (`failed`).
 *
 * @typedef {{change: undefined, output: string, printed: string, saved: SessionStatus, sent: Message, refused: CallError, failed: CallError}} Events
 */

/** A live session. It attaches again by itself, and sends each input until it is acknowledged, so each counts once. */
export class Attachment {
    screen = new Screen();
    /** @type {SessionStatus | null} */
    status = null;
    /** @type {Deck[]} */
    decks = [];
    connected = false;
    /** What keeps the platform from serving the session, or empty. */
    outage = "";

    #connection;
    #start;
    #events = new EventTarget();
    /** @type {Message[]} */
    #pending = [];
    #acknowledged = 0;
    /** @type {Call | null} */
    #call = null;
    #closed = false;

    /**
     * @param {Connection} connection
     * @param {string} sessionId
     * @param {{write?: boolean, framesPerSecond?: number, omitOutput?: boolean}} [options] with `write`, it goes on as a
     *     watcher if the token may only watch
     */
    constructor(connection, sessionId, { write = false, framesPerSecond = 0, omitOutput = false } = {}) {
        this.#connection = connection;
        this.#start = { sessionId, writer: write ? newId() : "", framesPerSecond, omitOutput };
        void this.#stayAttached();
    }

    get writable() {
        return this.#start.writer !== "" && !this.#closed;
    }

    /** Whether some input is not yet committed. */
    get unsaved() {
        return this.#pending.length > 0;
    }

    /** Whether STOP or Break cut the run short. The status is the same after END, so only the screen's message tells. */
    get wasInterrupted() {
        const { status, screen } = this;
        const stopped = status?.activity === "ACTIVITY_READY" && status.canContinue;
        return stopped && String.fromCharCode(...screen.cells).includes(`BREAK IN ${status.line}`);
    }

    /** Whether this input, which was sent, is not yet committed. @param {Message} input */
    awaits(input) {
        return this.#pending.includes(input);
    }

    /**
     * @template {keyof Events} Name
     * @param {Name} name
     * @param {(detail: Events[Name]) => void} listener
     */
    on(name, listener) {
        this.#events.addEventListener(name, (event) => listener(/** @type {CustomEvent} */ (event).detail));
    }

    /** @param {string} keys each character is the byte of that value, and "\r" is RETURN */
    type(keys) {
        for (let at = 0; at < keys.length; at += KEYS_PER_INPUT) {
            this.send({ text: keys.slice(at, at + KEYS_PER_INPUT) });
        }
    }

    /** @param {Message} input a sorcerer.v1.Input */
    send(input) {
        if (this.writable) {
            this.#pending.push(input);
            if (this.connected) {
                this.#call?.send({ input: { number: this.#acknowledged + this.#pending.length, input } });
            }
            this.#tell("sent", input);
            this.#tell("change", undefined);
        }
    }

    close() {
        this.#closed = true;
        this.#call?.cancel();
    }

    async #stayAttached() {
        for (let wait = 100; !this.#closed; wait = Math.min(2 * wait, LONGEST_PAUSE_MS)) {
            const began = Date.now();
            this.#call = this.#connection.open("DeviceService/Attach", (update) => this.#update(update));
            this.#call.send({ start: this.#start });
            /** @type {CallError | void} */
            const error = await this.#call.done.catch((thrown) => thrown);
            if (error) {
                this.#broken(error);
            }
            this.connected = false;
            this.#tell("change", undefined);
            wait = Date.now() - began > LONGEST_PAUSE_MS ? 100 : wait;
            await pause(Math.max(wait * (0.5 + Math.random() / 2), error?.retryMs ?? 0));
        }
    }

    /** @param {CallError} error */
    #broken(error) {
        if (error.code === "PERMISSION_DENIED" && this.writable) {
            this.#start.writer = "";
            this.#pending = [];
        } else if (FINAL.includes(error.code)) {
            this.#closed = true;
            this.#tell("failed", error);
        } else if (this.unsaved && error.reason === "INPUT_REFUSED") {
            // Sending it again would keep Break waiting behind it for good.
            this.#start.writer = newId();
            this.#pending = [];
            this.#acknowledged = 0;
            this.#tell("refused", error);
        } else {
            // Whatever is pending stays, and is sent once there is room.
            this.outage = error.code === "RESOURCE_EXHAUSTED" ? error.message : "";
        }
    }

    /** @param {Message} update */
    #update({ frame, output, printed, saved, status, decks, outage }) {
        if (frame) {
            this.screen.apply(frame);
        } else if (output) {
            this.#tell("output", output.output.text);
        } else if (printed) {
            this.#tell("printed", printed.text);
        } else {
            if (saved) {
                this.#saved(Number(saved.acknowledged), saved.status);
            }
            this.status = status ?? this.status;
            this.decks = decks?.decks ?? this.decks;
            this.outage = outage?.message ?? this.outage;
            this.#tell("change", undefined);
        }
    }

    /**
     * @param {number} acknowledged
     * @param {SessionStatus} status
     */
    #saved(acknowledged, status) {
        // A server that has forgotten an idle writer counts from 0 again, and the numbers here follow it.
        this.#pending.splice(0, Math.max(0, acknowledged - this.#acknowledged));
        this.#acknowledged = acknowledged;
        const live = this.status;
        if (!this.connected || !live || status.epoch !== live.epoch || Number(status.clock) >= Number(live.clock)) {
            this.status = status;
        } else {
            // The live status is ahead of this commit, except in what only commits tell.
            const { version, lastSequence, worker } = status;
            this.status = { ...live, version, lastSequence, worker };
        }
        if (!this.connected) {
            this.connected = true;
            this.outage = "";
            this.#pending.forEach((input, index) => {
                this.#call?.send({ input: { number: acknowledged + 1 + index, input } });
            });
        }
        this.#tell("saved", status);
    }

    /**
     * @template {keyof Events} Name
     * @param {Name} name
     * @param {Events[Name]} detail
     */
    #tell(name, detail) {
        this.#events.dispatchEvent(new CustomEvent(name, { detail }));
    }
}
