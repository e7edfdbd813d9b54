// The line under the machine: what it is doing, and what to do next.

/** @import {SessionStatus} from "../lib/api.js" */
/** @import {Commands} from "./commands.js" */
/** @import {Desk} from "./desk.js" */
/** @import {ProgramTab} from "./program.js" */
import { button, byId, count, el, fill, sentence, setText } from "../lib/dom.js";
import { facts } from "../lib/facts.js";

/** @typedef {[string, () => unknown]} Action */
/** A watcher is offered `look`, but not `action`. @typedef {{tone: string, word: string, advice: string, action?: Action, look?: Action}} State */

/**
 * @param {Desk} desk
 * @param {Commands} commands
 * @param {ProgramTab} program
 */
export function mountState({ machine, tabs, playhead, stepper }, commands, program) {
    const rewindToError = async () => {
        tabs.show("debug");
        byId("panel-debug").focus();
        await playhead.step(-1);
    };

    /** @type {(status: SessionStatus) => State} */
    const atReady = ({ errorCode, errorCause, line, keysWaiting }) => {
        const where = line === undefined ? "" : ` in line ${line}`;
        if (keysWaiting > 20) {
            return { tone: "busy", word: "Typing", advice: `${count(keysWaiting, "key")} to go. None will be lost.` };
        }
        if (errorCode) {
            return {
                tone: "bad",
                word: `${errorCode} error${where}`,
                advice: sentence(errorCause || facts.errors[errorCode]),
                action: line === undefined ? undefined : ["Show the line", () => program.showLine(line)],
                look: line === undefined ? undefined : ["Go to just before it", rewindToError],
            };
        }
        if (machine.wasInterrupted) {
            const advice = "Continue goes on from there.";
            return {
                tone: "warn",
                word: `Stopped${where}`,
                advice,
                look: ["See the variables", () => tabs.show("debug")],
            };
        }
        return { tone: "good", word: "Ready", advice: 'Type a line of BASIC, such as PRINT "HELLO", and press Enter.' };
    };

    /** @type {(status: SessionStatus) => State} */
    const atTape = ({ waiting }) => {
        const deck = machine.decks.find((candidate) => candidate.motorOn);
        if (!waiting || !deck) {
            return { tone: "busy", word: "Reading the tape", advice: "" };
        }
        if (!deck.hasTape) {
            const advice = `Deck ${deck.unit} is empty. Break gives up.`;
            return {
                tone: "warn",
                word: "Waiting for a tape",
                advice,
                action: ["Choose one", () => tabs.show("tapes")],
            };
        }
        const rewind = () => commands.change("TapeService/WindTape", { unit: deck.unit, position: 0 });
        const advice = "It is still searching. Rewind, or Break to give up.";
        return { tone: "warn", word: "End of the tape", advice, action: ["Rewind", rewind] };
    };

    /** @returns {State} */
    const describe = () => {
        const { status } = machine;
        if (!status) {
            return { tone: "", word: "Switching on", advice: "" };
        }
        if (!machine.connected || machine.outage) {
            const cause = sentence(machine.outage || "the connection is lost");
            return { tone: "bad", word: "Reconnecting", advice: `${cause} What you type is kept.` };
        }
        if (playhead.isPast) {
            const advice = "This is how it was. Press Now, or type, to come back.";
            return { tone: "looking-back", word: "Looking back", advice };
        }
        if (status.hold === "HOLD_DEBUGGER") {
            const waiting = status.keysWaiting > 0 ? " Your keys wait until then." : "";
            return { tone: "warn", word: "Stopped by the debugger", advice: `Step or Continue goes on.${waiting}` };
        }
        if (
            !["HOLD_UNSPECIFIED", "HOLD_OUTPUT_RATE", "HOLD_WRITE_RATE", "HOLD_PROCESSOR_QUOTA"].includes(status.hold)
        ) {
            const advice = sentence(status.holdMessage);
            return {
                tone: "warn",
                word: "Paused",
                advice,
                action: ["Resume", () => commands.change("SessionService/ResumeSession")],
            };
        }
        switch (status.activity) {
            case "ACTIVITY_READY":
                return atReady(status);
            case "ACTIVITY_TAPE":
                return atTape(status);
            case "ACTIVITY_INPUT":
                return { tone: "warn", word: "Waiting for input", advice: "Type an answer, and press Enter." };
            case "ACTIVITY_PORT":
                return { tone: "warn", word: "Waiting for a port", advice: "A device must answer. Break gives up." };
            case "ACTIVITY_MONITOR":
                return { tone: "good", word: "In the Monitor", advice: "Type PP to go back to BASIC." };
            case "ACTIVITY_HALTED":
                return { tone: "bad", word: "Halted", advice: "Machine code ran HALT. Break or Reset goes on." };
            default:
                if (stepper.isSlow) {
                    const advice = "A few statements a second.";
                    return {
                        tone: "busy",
                        word: "Slow motion",
                        advice,
                        action: ["Full speed", () => stepper.setSlow(false)],
                    };
                }
                return {
                    tone: "busy",
                    word: "Running",
                    advice: sentence(status.holdMessage || "Break or Ctrl-C stops it"),
                };
        }
    };

    const words = el("p", { id: "status", class: "grow", role: "status" });
    const remedy = el("span", { class: "row remedies" });
    const worker = el("span", { id: "worker", class: "worker muted", title: "Where the machine is running" });
    const host = byId("state");
    fill(host, el("span", { class: "lamp" }), words, remedy, worker);
    let shown = "";
    const show = () => {
        const { tone, word, advice, action, look } = describe();
        const text = machine.writable || tone === "bad" ? advice : "";
        setText(worker, machine.status?.worker ?? "");
        if (shown !== word + text) {
            shown = word + text;
            host.className = `state ${tone}`;
            fill(words, el("strong", {}, word), " ", text);
            fill(remedy, action && button(...action, { kind: "writes" }), look && button(...look));
        }
    };
    machine.on("change", show);
    playhead.addEventListener("change", show);
    machine.screen.addEventListener("change", show);
    show();
}
