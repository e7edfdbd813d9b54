// The printer's paper and the transcript. Both are read from the session's events, so they are the same on any computer.

/** @import {Message} from "../lib/api.js" */
/** @import {Call} from "../lib/connection.js" */
/** @import {Desk, Tab} from "./desk.js" */
import { isPassing, pause } from "../lib/connection.js";
import { button, el, fill, menu, saveFile, when } from "../lib/dom.js";
import { plainText } from "../lib/facts.js";
import { recall, remember } from "../lib/identity.js";
import { throttled } from "../lib/timing.js";
import { download } from "./files.js";

const EVENTS_BACK = 5000;
const MOST_CHARACTERS = 100000;
const MOST_PIECES = 2000;
const REDRAW_MS = 200;

/** Follows a session's events while a tab is in view, from a little before the present. */
class Follower {
    #desk;
    #take;
    #after = 0;
    #turn = 0;
    /** @type {Call | null} */
    #call = null;

    /**
     * @param {Desk} desk
     * @param {(event: Message) => void} take
     */
    constructor(desk, take) {
        this.#desk = desk;
        this.#take = take;
    }

    /** @param {boolean} wanted */
    async follow(wanted) {
        const turn = ++this.#turn;
        const { connection, session, machine } = this.#desk;
        this.#call?.cancel();
        this.#after = Math.max(this.#after, Number((machine.status ?? session.status).lastSequence) - EVENTS_BACK);
        while (wanted && turn === this.#turn) {
            const selection = {
                sessionId: session.id,
                afterSequence: this.#after,
                follow: true,
                includeUnarchived: true,
            };
            this.#call = connection.stream("TranscriptService/ReadTranscript", { selection }, ({ events }) => {
                for (const event of events) {
                    this.#after = Number(event.sequence);
                    this.#take(event);
                }
            });
            await this.#call.done.catch((error) => isPassing(error) || Promise.reject(error));
            await pause(1000);
        }
    }
}

/**
 * Changes what a scrolling element holds, and keeps its end in view if it was.
 *
 * @param {HTMLElement} roll
 * @param {(Node | string)[]} content
 */
function unroll(roll, content) {
    const atEnd = roll.scrollHeight - roll.scrollTop - roll.clientHeight < 40;
    fill(roll, ...content);
    if (atEnd) {
        roll.scrollTop = roll.scrollHeight;
    }
}

/**
 * @param {Desk} desk
 * @returns {Tab}
 */
function printerTab(desk) {
    const roll = el("div", { id: "paper", class: "roll paper", tabindex: 0, role: "region", "aria-label": "Paper" });
    const tornOff = `torn.${desk.session.id}`;
    let printed = "";
    let last = 0;
    const draw = throttled(() => {
        const hint = 'Nothing is printed yet.\n\nTry  LPRINT "HELLO"  or  LLIST';
        unroll(roll, [el("pre", { class: !printed && "blank" }, printed ? plainText(printed) : hint)]);
    }, REDRAW_MS);
    const follower = new Follower(desk, (event) => {
        if (event.printed && Number(event.sequence) > Number(recall(tornOff))) {
            last = Number(event.sequence);
            printed = (printed + event.printed.text).slice(-MOST_CHARACTERS);
            draw();
        }
    });
    const tearOff = () => {
        if (printed) {
            remember(tornOff, String(last));
            printed = "";
            draw();
        }
    };
    desk.machine.on("printed", () => desk.tabs.flag("printer"));
    draw();
    const tools = el(
        "div",
        { class: "row" },
        button("Download", () => saveFile("printout.txt", [plainText(printed)]), { icon: "download" }),
        button("Tear off", tearOff, { icon: "close" }),
    );
    const panel = el("div", { class: "rolled" }, tools, roll);
    return { id: "printer", title: "Printer", icon: "printer", panel, onShow: (shown) => follower.follow(shown) };
}

/**
 * @param {Desk} desk
 * @returns {Tab}
 */
function transcriptTab(desk) {
    const roll = el("pre", {
        id: "transcript",
        class: "roll log",
        tabindex: 0,
        role: "region",
        "aria-label": "Transcript",
    });
    /** @type {{kind: string, text: string}[]} */
    const pieces = [];
    let length = 0;
    const draw = throttled(() => {
        unroll(
            roll,
            pieces.map(({ kind, text }) => el("span", { class: kind }, kind === "run" ? text : plainText(text))),
        );
    }, REDRAW_MS);
    /** @type {(kind: string, text: string) => void} */
    const add = (kind, text) => {
        const open = pieces.at(-1);
        if (open?.kind === kind && kind !== "run" && (open.text.length < 4096 || open.text.endsWith("\r"))) {
            open.text += text;
        } else {
            pieces.push({ kind, text });
        }
        for (length += text.length; length > MOST_CHARACTERS || pieces.length > MOST_PIECES;) {
            length -= pieces.shift()?.text.length ?? length;
        }
        draw();
    };
    const follower = new Follower(desk, ({ output, runStarted, run, time }) => {
        if (output) {
            add(output.source.replace("OUTPUT_SOURCE_", "from-").toLowerCase(), output.text);
        } else if (runStarted) {
            add("run", `Run ${run}${runStarted.continued ? ", continued" : ""} · ${when(time)}`);
        }
    });
    const choices = [
        ["Text (.txt)", "TEXT", "txt"],
        ["Replay (asciicast)", "ASCIICAST", "cast"],
        ["Events (JSON lines)", "JSON_LINES", "jsonl"],
    ].map(([label, format, ending]) => {
        const request = {
            selection: { sessionId: desk.session.id, includeUnarchived: true },
            format: `TRANSCRIPT_FORMAT_${format}`,
        };
        return button(label, () =>
            download(desk, "TranscriptService/ExportTranscript", request, `transcript.${ending}`),
        );
    });
    const tools = el(
        "div",
        { class: "row" },
        menu("Download", choices, { icon: "download" }),
        el("p", { class: "muted grow" }, "The latest output. A download has all of it."),
    );
    const panel = el("div", { class: "rolled" }, tools, roll);
    return {
        id: "transcript",
        title: "Transcript",
        icon: "transcript",
        panel,
        onShow: (shown) => follower.follow(shown),
    };
}

/** @param {Desk} desk */
export function paperTabs(desk) {
    return [printerTab(desk), transcriptTab(desk)];
}
