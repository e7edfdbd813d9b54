/** @import {Connection} from "../lib/connection.js" */
/** @import {Student} from "./api.js" */
import { Attachment } from "../lib/attachment.js";
import { el, fill, icon, setText } from "../lib/dom.js";
import { liveScreen } from "./parts.js";

/** The server takes a watcher at this rate for a thumbnail, of which a student is not told each time. */
const THUMBNAIL_RATE = 4;

/**
 * What a machine is doing, as a state and in a word or two.
 *
 * @param {Attachment} machine
 * @returns {[string, string]}
 */
export function condition({ status, connected, outage }) {
    if (!status || !connected || outage) {
        return ["lost", status ? "Reconnecting" : ""];
    }
    if (status.hold === "HOLD_PAUSED") {
        return ["paused", "Paused"];
    }
    if (status.hold === "HOLD_DEBUGGER") {
        return ["running", "Debugging"];
    }
    if (["HOLD_OUTPUT_QUOTA", "HOLD_STORAGE_QUOTA", "HOLD_SET_ASIDE"].includes(status.hold)) {
        return ["error", "Held"];
    }
    switch (status.activity) {
        case "ACTIVITY_READY":
            return status.errorCode
                ? ["error", `${status.errorCode} error${status.line === undefined ? "" : ` in ${status.line}`}`]
                : ["ready", ""];
        case "ACTIVITY_INPUT":
        case "ACTIVITY_PORT":
            return ["waiting", "Waiting"];
        case "ACTIVITY_TAPE":
            return status.waiting ? ["waiting", "Needs a tape"] : ["running", "Running"];
        case "ACTIVITY_MONITOR":
            return ["ready", "Monitor"];
        case "ACTIVITY_HALTED":
            return ["error", "Halted"];
        default:
            return ["running", "Running"];
    }
}

/** One student's screen on the wall. */
export class Tile {
    #screen;
    #name = el("bdi", { class: "name" });
    #state = el("span", { class: "doing" });
    #place = el("span", { class: "whereabouts", hidden: true });
    #flags = el("span", { class: "flags" });

    /**
     * @param {Connection} connection
     * @param {string} sessionId
     * @param {() => void} onOpen
     * @param {() => void} onChange
     */
    constructor(connection, sessionId, onOpen, onChange) {
        const machine = new Attachment(connection, sessionId, { framesPerSecond: THUMBNAIL_RATE, omitOutput: true });
        this.#screen = liveScreen(machine, false);
        this.#screen.element.append(this.#state, this.#place);
        this.element = el(
            "button",
            { class: "tile", type: "button", onclick: onOpen },
            this.#screen.element,
            el("span", { class: "label" }, el("span", { class: "lamp" }), this.#name, this.#flags),
        );
        machine.on("change", () => {
            const [state, words] = condition(machine);
            setText(this.#state, words);
            if (this.element.dataset.state !== state) {
                this.element.dataset.state = state;
                onChange();
            }
        });
    }

    /**
     * @param {Student} student
     * @param {number} place in the queue of raised hands, from 1; 0 if they are not in it
     * @param {boolean} shown to the class
     */
    show(student, place, shown) {
        setText(this.#name, student.name);
        this.element.title = student.name;
        this.element.classList.toggle("hand", place > 0);
        this.element.classList.toggle("away", !student.present);
        const flag = (/** @type {string} */ picture, /** @type {string} */ meaning, text = "") =>
            el("span", { title: meaning }, icon(picture), el("span", { class: "unseen" }, meaning), text);
        fill(
            this.#flags,
            !student.present && el("span", { class: "unseen" }, "away"),
            student.visitors.some((visitor) => visitor.guest) && flag("link", "A guest is on this machine"),
            shown && flag("eye", "Shown to the class"),
            student.handRaiseTime && flag("hand", "Hand raised", place > 0 ? String(place) : ""),
        );
    }

    /**
     * @param {string} place in the course, or empty
     * @param {boolean} stuck
     */
    showPlace(place, stuck) {
        this.#place.hidden = !place;
        setText(this.#place, stuck ? `Stuck: ${place}` : place);
        this.element.classList.toggle("stuck", stuck);
    }

    /** @param {string} state */
    is(state) {
        return this.element.dataset.state === state || this.element.classList.contains(state);
    }

    close() {
        this.#screen.close();
        this.element.remove();
    }
}
