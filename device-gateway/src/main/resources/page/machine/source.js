// The machine's one program, as text. The server has it; this keeps the editor and the server in step.

/** @import {Message, Session, SessionStatus} from "../lib/api.js" */
/** @import {Attachment} from "../lib/attachment.js" */
/** @import {Inspector} from "./inspector.js" */
import { newId } from "../lib/api.js";
import { pause } from "../lib/connection.js";
import { toast } from "../lib/dom.js";
import { facts } from "../lib/facts.js";
import { recall, remember, remembered } from "../lib/identity.js";
import { throttled } from "../lib/timing.js";

const SEND_MS = 300;
const SETTLE_MS = 15000;
/** A connection that has just come back takes a moment to reach the machine again. */
const REATTACH_MS = 4000;

/** A sorcerer.v1.EditProgram. @typedef {{before: string, after: string, generation: string}} Edit */

/**
 * Edits go out on the machine's own stream, so they count once, in order with its keys, and the server merges them with
 * whatever else has changed. The server's text comes back whenever no edit is on its way. It fires "change", and
 * "text" when the text has come from the server.
 */
export class Source extends EventTarget {
    /** What the editor shows. */
    text = "";
    /** Why the machine cannot hold it, or empty. */
    problem = "";
    /** Rises when the whole program is replaced. Empty until the server's text has come. */
    generation = "";

    #machine;
    #inspector;
    #storageKey;
    /** The text as of the last edit that was sent, and as of the last that was committed. */
    #sent = "";
    #committed = "";
    /** The inputs that are on their way, each with what to do once it is committed. @type {Map<Message, () => void>} */
    #out = new Map();
    /** The revision that the text came from, and the newest that is known to be committed. */
    #revision = -1;
    #newest = 0;
    /** Whether the text holds edits that were made since it came. */
    #edited = false;
    #sendSoon = throttled(() => this.#out.size === 0 && this.flush(), SEND_MS);

    /**
     * @param {Session} session
     * @param {Attachment} machine
     * @param {Inspector} inspector
     */
    constructor(session, machine, inspector) {
        super();
        this.#machine = machine;
        this.#inspector = inspector;
        this.#storageKey = `unsent.${session.id}.${newId()}`;
        machine.on("saved", (status) => {
            this.expect(status);
            this.#acknowledge();
        });
        machine.on("refused", () => {
            this.#out.clear();
            this.#sent = this.#committed;
            this.#sendSoon();
        });
        inspector.onLook(() => this.#follow());
        this.#sendLeftovers(session);
    }

    /** Whether the server lacks something that was typed in the editor. */
    get unsaved() {
        return this.text !== this.#sent || this.#out.size > 0;
    }

    /** Whether the editor shows just what the server has. */
    get settled() {
        return !this.unsaved && this.#revision >= this.#newest;
    }

    get tooLong() {
        return this.text !== this.#sent && this.text.length > facts.longestProgram;
    }

    /** Takes what the editor holds now. @param {string} text */
    edit(text) {
        this.text = text;
        this.#edited = true;
        this.#keepInBrowser();
        this.#sendSoon();
        this.#tell("change");
    }

    /** Takes note of a commit, whose text the editor is to show. @param {SessionStatus} status */
    expect(status) {
        this.#newest = Math.max(this.#newest, Number(status.programRevision));
    }

    /** Sends the editor's changes now, so that they are ahead of the next key. */
    flush() {
        if (this.text !== this.#sent && !this.tooLong && this.#machine.writable) {
            const edit = { before: this.#sent, after: this.text, generation: this.generation };
            this.#sent = this.text;
            this.#send(edit, () => (this.#committed = edit.after));
        }
    }

    /** Waits until the server has all that was typed, in the editor and on the screen, and the editor shows the result. */
    async settle() {
        this.flush();
        const machine = this.#machine;
        const began = Date.now();
        // A machine that is paused takes no keys, however long it is given.
        const isTakingLines = () =>
            machine.status?.activity === "ACTIVITY_READY" &&
            machine.status.keysWaiting > 0 &&
            !["HOLD_PAUSED", "HOLD_OUTPUT_QUOTA", "HOLD_STORAGE_QUOTA"].includes(machine.status.hold);
        while (!this.settled || machine.unsaved || isTakingLines()) {
            if (this.tooLong || Date.now() - began > (machine.connected ? SETTLE_MS : REATTACH_MS)) {
                throw new Error("the server does not have all that you typed yet; try again when the page says Saved");
            }
            await pause(30);
        }
    }

    /**
     * @param {Edit} editProgram
     * @param {() => void} done
     */
    #send(editProgram, done) {
        const input = { editProgram };
        this.#out.set(input, done);
        this.#machine.send(input);
    }

    #acknowledge() {
        for (const [input, done] of this.#out) {
            if (this.#machine.writable && !this.#machine.awaits(input)) {
                this.#out.delete(input);
                done();
                this.#keepInBrowser();
            }
        }
        if (this.unsaved) {
            this.#sendSoon();
        }
        this.#follow();
    }

    #follow() {
        const program = this.#inspector.latest?.program;
        if (program && !this.unsaved && Number(program.revision) >= this.#newest) {
            const replaced = this.#edited && program.generation !== this.generation && program.text !== this.text;
            if (replaced) {
                toast("The program was replaced while you were typing. What you typed is kept under Versions.", "bad");
            }
            this.#edited = false;
            this.#revision = Number(program.revision);
            this.generation = program.generation;
            this.problem = program.problem;
            this.text = this.#sent = this.#committed = program.text;
            this.#tell("text");
        }
        this.#tell("change");
    }

    /** What the server lacks outlives the tab. */
    #keepInBrowser() {
        const edit = { before: this.#committed, after: this.text, generation: this.generation };
        remember(this.#storageKey, this.unsaved ? JSON.stringify(edit) : "");
    }

    /** Sends what earlier tabs could not. An edit that did arrive changes nothing when it comes again. @param {Session} session */
    #sendLeftovers(session) {
        for (const key of this.#machine.writable ? remembered(`unsent.${session.id}.`) : []) {
            const edit = JSON.parse(recall(key) || "{}");
            if (edit.after?.length <= facts.longestProgram) {
                this.#send(edit, () => remember(key, ""));
            }
        }
        // Release 0.1.0 kept a draft in the browser alone.
        const key = `draft.${session.id}`;
        const { text, agreed } = JSON.parse(recall(key) || "{}");
        if (this.#machine.writable && agreed && text.length <= facts.longestProgram) {
            this.#send({ before: agreed.listing, after: text, generation: "0" }, () => remember(key, ""));
        }
    }

    /** @param {"change" | "text"} name */
    #tell(name) {
        this.dispatchEvent(new Event(name));
    }
}
