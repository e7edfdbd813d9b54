// Running snippets on the practice machine, which holds none of the student's tasks.

/** @import {Message} from "../lib/api.js" */
/** @import {Connection} from "../lib/connection.js" */
/** @import {Desk} from "../machine/desk.js" */
/** @import {Lesson, Snippet} from "./api.js" */
/** @import {Runner} from "./prose.js" */
import { liveScreen } from "../classroom/parts.js";
import { newId } from "../lib/api.js";
import { Attachment } from "../lib/attachment.js";
import { pause } from "../lib/connection.js";
import { button, byId, el, fill, pane, toast } from "../lib/dom.js";
import { keysOf } from "../lib/facts.js";
import { DROP_LINE } from "../machine/layout.js";
import { Typing } from "../machine/typing.js";
import { replaceProgram } from "../machine/versions.js";

const LOOK_MS = 50;
const STARTS_A_RUN = /^ *(RUN|CONT|GOTO|GOSUB)/i;

/** Counts the snippets that were started, so that one which is still typing gives way to the next. */
let turn = 0;

/** @typedef {{connection: Connection, sessionId: string, machine: Attachment}} Target */

/**
 * Sets the machine up as `sorcerer courses check` has it, and types the snippet.
 *
 * @param {Target} target
 * @param {Snippet} snippet
 * @param {string} kept a program that is to stay in the machine, or empty
 */
async function play({ connection, sessionId, machine }, snippet, kept) {
    const mine = ++turn;
    /** @type {(method: string, fields?: Message) => Promise<unknown>} */
    const change = (method, fields) => connection.call(method, { requestId: newId(), sessionId, ...fields });
    if (machine.status?.hold === "HOLD_PAUSED") {
        throw new Error("the machine is paused");
    }
    if (!snippet.continues) {
        await change("SessionService/ResetSession");
        if (machine.decks.some((deck) => deck.unit === 1 && deck.hasTape)) {
            await change("TapeService/EjectTape", { unit: 1 });
        }
        const text = snippet.program ? `${snippet.text}\n` : kept;
        if (text) {
            await change("SessionService/LoadProgram", { program: { text }, replacement: { name: "a snippet" } });
        }
    } else if (machine.status?.activity !== "ACTIVITY_READY") {
        machine.send({ pressReset: { keepProgram: true } });
    } else if (!machine.screen.isAtLineStart()) {
        machine.type(DROP_LINE);
    }
    void typeLines(machine, snippet, () => mine === turn && machine.writable);
}

/**
 * A line after a run waits for READY, or an INPUT would take it.
 *
 * @param {Attachment} machine
 * @param {Snippet} snippet
 * @param {() => boolean} goesOn
 */
async function typeLines(machine, { program, text, question }, goesOn) {
    const isReady = () => !machine.unsaved && machine.status?.activity === "ACTIVITY_READY" && machine.status.waiting;
    let running = false;
    for (const line of program ? ["RUN"] : text.split("\n").filter((each) => each.trim())) {
        while (running && goesOn() && !isReady()) {
            await pause(LOOK_MS);
        }
        running = STARTS_A_RUN.test(line);
        if (goesOn()) {
            machine.type(keysOf(`${line}\n${running ? (question?.input ?? "") : ""}`).keys);
        }
    }
}

/** The lines of a text, without their spacing. @param {string} text */
function linesOf(text) {
    return text.toUpperCase().replace(/[ \t]/g, "").split("\n").filter(Boolean);
}

/**
 * For a page that shows the practice machine. A program of the student's own stays unless the snippet needs its place,
 * and can then be brought back with one press.
 *
 * @param {Desk} desk
 * @param {Lesson} lesson
 * @returns {Runner}
 */
export function runOnDesk(desk, lesson) {
    const { connection, session, machine, source } = desk;
    const fromSnippets = new Set(
        lesson.steps.flatMap((step) => step.content).flatMap(({ snippet }) => linesOf(snippet?.text ?? "")),
    );
    return async (snippet, note) => {
        await source.settle();
        const own = linesOf(source.text).some((line) => !fromSnippets.has(line)) ? source.text : "";
        const displaces = !snippet.continues && /^\s*(\d|NEW|CLOAD|LIST|RUN)/im.test(snippet.text);
        await play({ connection, sessionId: session.id, machine }, snippet, displaces ? "" : own);
        const bringBack = async () => {
            await replaceProgram(desk, { text: own }, { name: "your own program" });
            fill(note);
        };
        if (own && displaces) {
            fill(
                note,
                el("span", { class: "muted" }, "The program that was here is kept under Versions."),
                button("Bring it back", bringBack, { kind: "quiet" }),
            );
        }
        byId("glass").scrollIntoView({ block: "nearest" });
        if (!matchMedia("(pointer: coarse)").matches) {
            byId("keys").focus();
        }
    };
}

/**
 * For any other page: the practice machine opens in a window.
 *
 * @param {Connection} connection
 * @param {string} labId
 * @returns {Runner}
 */
export function runInWindow(connection, labId) {
    return async (snippet) => {
        const { sessionId } = await connection.call("CourseService/OpenStep", { labId });
        const machine = new Attachment(connection, sessionId, { write: true });
        const screen = liveScreen(machine);
        const typing = new Typing(machine);
        typing.input.removeAttribute("id");
        typing.onListing = () => toast("That listing cannot be typed as it is.", "bad");
        screen.element.append(typing.input);
        screen.element.addEventListener("click", () => typing.focus());
        const stop = () => machine.send({ pressBreak: {} });
        const dialog = pane(
            "stage practice",
            "The practice machine",
            [button("Break", stop, { icon: "break" })],
            screen.element,
        );
        dialog.addEventListener("close", async () => {
            await stopRunning(machine);
            screen.close();
        });
        typing.focusUnlessTouch();
        while (dialog.open && !machine.connected) {
            await pause(LOOK_MS);
        }
        if (dialog.open) {
            await play({ connection, sessionId, machine }, snippet, "");
        }
    };
}

/** Keeps a program from running on for ever in a machine that nobody is looking at. @param {Attachment} machine */
export async function stopRunning(machine) {
    if (machine.status?.activity === "ACTIVITY_RUNNING") {
        machine.send({ pressBreak: {} });
    }
    while (machine.unsaved && machine.connected && !machine.outage) {
        await pause(LOOK_MS);
    }
}
