/** @import {Message} from "../lib/api.js" */
/** @import {Desk} from "./desk.js" */
/** @import {Typing} from "./typing.js" */
import { newId } from "../lib/api.js";
import { DROP_LINE } from "./layout.js";

/** What the page's buttons do to the machine. */
export class Commands {
    #desk;

    /**
     * @param {Desk} desk
     * @param {Typing} typing
     */
    constructor(desk, typing) {
        this.#desk = desk;
        this.typing = typing;
    }

    /** Types a line at READY, coming back to READY first from wherever the machine is. @param {string} line */
    enter(line) {
        const { machine, source } = this.#desk;
        source.flush();
        if (machine.status?.activity !== "ACTIVITY_READY") {
            machine.send({ pressReset: { keepProgram: true } });
        } else if (!machine.screen.isAtLineStart() && machine.status.waiting) {
            machine.type(DROP_LINE);
        }
        machine.type(`${line}\r`);
        this.typing.focusUnlessTouch();
    }

    /**
     * Types a line at the Monitor's prompt.
     *
     * @param {string} line
     * @param {boolean} isThere whether the machine is at that prompt already
     */
    enterInMonitor(line, isThere) {
        if (!isThere) {
            this.enter("BYE");
        }
        this.#desk.machine.type(`${line}\r`);
        this.typing.focusUnlessTouch();
    }

    /**
     * Makes a call that changes this session.
     *
     * @param {string} method
     * @param {Message} [fields]
     */
    change(method, fields = {}) {
        const { connection, session } = this.#desk;
        return connection.call(method, { requestId: newId(), sessionId: session.id, ...fields });
    }
}
