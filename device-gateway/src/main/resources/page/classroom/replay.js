// A transcript, to read or to play back.

/** @import {Message} from "../lib/api.js" */
/** @import {Connection} from "../lib/connection.js" */
/** @import {Recording} from "./teletype.js" */
import { Playhead } from "../debugger/playhead.js";
import { bytesOf } from "../lib/api.js";
import { attempt, button, el, fill, pane, saveFile, setText, when } from "../lib/dom.js";
import { plainText } from "../lib/facts.js";
import { fileName } from "./api.js";
import { rewindableScreen } from "./rewindable.js";
import { Teletype } from "./teletype.js";

/** The page holds this much of a transcript, from its end. The download has all of it. */
const MOST_BYTES = 300000;

/**
 * @param {Connection} connection
 * @param {Message} selection
 * @returns {Promise<Recording>}
 */
async function read(connection, selection) {
    /** @type {{text: string, time: number}[]} */
    const pieces = [];
    let bytes = 0;
    let cut = false;
    await connection.stream("TranscriptService/ReadTranscript", { selection }, ({ events, missing }) => {
        cut ||= Number(missing) > 0;
        for (const { output, time } of events) {
            if (output) {
                pieces.push({ text: output.text, time: Date.parse(time) });
                bytes += output.text.length;
            }
        }
        while (bytes > MOST_BYTES) {
            bytes -= pieces.shift()?.text.length ?? 0;
            cut = true;
        }
    }).done;
    let at = 0;
    const marks = pieces.map(({ text, time }) => ({ at: (at += text.length) - text.length, time }));
    return { text: pieces.map((piece) => piece.text).join(""), marks, cut };
}

/**
 * @param {Connection} connection
 * @param {string} sessionId
 * @param {string} [time] where to stand at first, if not at the end
 */
function rewind(connection, sessionId, time) {
    const playhead = new Playhead(connection, sessionId);
    const player = rewindableScreen(playhead, "Everything");
    void (time && playhead.seek({ time }));
    return player;
}

/** @param {Message} run */
function runLabel({ run, startTime, ended }) {
    const error = ended?.errorCode ? `, ${ended.errorCode} error` : "";
    return `Run ${run} at ${when(startTime)}${ended ? error : ", still going"}`;
}

/**
 * @param {Connection} connection
 * @param {string} name whose it is
 * @param {string} owner whose other transcripts may be chosen
 * @param {string} sessionId the one to begin with
 */
export async function openTranscript(connection, name, owner, sessionId) {
    const transcripts = await connection.list("TranscriptService/ListTranscripts", "transcripts", { owner });
    const others = transcripts.filter((each) => each.sessionId !== sessionId);
    const which = el(
        "select",
        { "aria-label": "Machine", hidden: others.length === 0 },
        el("option", { value: sessionId }, "Class machine"),
        ...others.map((each) => el("option", { value: each.sessionId }, `Another, begun ${when(each.createTime)}`)),
    );
    const runs = el("select", { "aria-label": "Run" });
    const paper = el("pre", { class: "listing", tabindex: 0, role: "region", "aria-label": "The transcript" });
    const holder = el("div");
    let closePlayer = () => {};
    /** When each run began. @type {Map<number, string>} */
    let starts = new Map();
    const selection = () => ({ sessionId: which.value, run: Number(runs.value), includeUnarchived: true });

    const showRun = async () => {
        const asked = selection();
        const [recording, { first }] = await Promise.all([
            read(connection, asked),
            connection.call("HistoryService/ListMoments", { sessionId: asked.sessionId, pageSize: 1 }),
        ]);
        if (JSON.stringify(asked) === JSON.stringify(selection())) {
            const note = recording.cut ? "[Earlier output is left out here. The download has all that is kept.]\n" : "";
            setText(paper, note + (plainText(recording.text) || "Nothing has been typed yet."));
            paper.scrollTop = paper.scrollHeight;
            const start = starts.get(asked.run);
            const hasHistory = first && !(start && Date.parse(start) < Date.parse(first.time));
            closePlayer();
            const player = hasHistory ? rewind(connection, asked.sessionId, start) : new Teletype(recording);
            closePlayer = () => player.close();
            fill(holder, player.element);
        }
    };
    const showMachine = async () => {
        const all = await connection.list("TranscriptService/ListRuns", "runs", { sessionId: which.value });
        starts = new Map(all.map(({ run, startTime }) => [Number(run), startTime]));
        fill(
            runs,
            el("option", { value: 0 }, "Everything"),
            ...all.reverse().map((each) => el("option", { value: each.run }, runLabel(each))),
        );
        await showRun();
    };
    const download = async () => {
        /** @type {BlobPart[]} */
        const parts = [];
        await connection.stream("TranscriptService/ExportTranscript", { selection: selection() }, ({ data }) =>
            parts.push(bytesOf(data)),
        ).done;
        saveFile(`${fileName(name)}-transcript.txt`, parts);
    };
    which.addEventListener("change", () => attempt(showMachine));
    runs.addEventListener("change", () => attempt(showRun));
    pane(
        "close-up replay",
        `Transcript of ${name}`,
        [which, runs, button("Download", download, { icon: "download" })],
        el("div", { class: "halves" }, holder, el("div", { class: "stack" }, paper)),
    ).addEventListener("close", () => closePlayer());
    await showMachine();
}
