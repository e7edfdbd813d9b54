// One screen of the wall, large: to watch, rewind, debug or type on, or to show to the class.

/** @import {Session} from "../lib/api.js" */
/** @import {LabState, Staff} from "./api.js" */
import { DebuggerPane } from "../debugger/pane.js";
import { cellPicker } from "../debugger/picker.js";
import { Playhead } from "../debugger/playhead.js";
import { Stepper } from "../debugger/stepper.js";
import { newId } from "../lib/api.js";
import { Attachment } from "../lib/attachment.js";
import { ask, button, el, fill, icon, pane, sentence, setText, toast } from "../lib/dom.js";
import { throttled } from "../lib/timing.js";
import { DROP_LINE } from "../machine/layout.js";
import { Typing } from "../machine/typing.js";
import { openTranscript } from "./replay.js";
import { rewindableScreen } from "./rewindable.js";
import { condition } from "./tile.js";

/**
 * @param {Staff} staff
 * @param {LabState} atFirst
 * @param {string} sessionId a student's, or the teacher's own
 * @returns {(state: LabState) => void} keeps it up to date
 */
export function openCloseUp({ connection }, atFirst, sessionId) {
    const studentId = atFirst.students.find((each) => each.currentSessionId === sessionId)?.id;
    const studentIn = (/** @type {LabState} */ state) => state.students.find((each) => each.id === studentId);
    const student = studentIn(atFirst);
    const title = student?.name ?? "My machine";
    const holder = el("div", { class: "holder" });
    const doing = el("p", { class: "notice", role: "status" });
    const side = el("div", { class: "stack" });
    let program = { text: "", revision: "" };
    /** @type {DebuggerPane} */
    let debug;
    let { lab } = atFirst;
    let detach = () => {};
    /** @type {Attachment} */
    let machine;

    const list = throttled(async () => {
        const seen = await connection.call("DeviceService/InspectMachine", { sessionId }).catch(() => undefined);
        program = seen?.program ?? program;
        debug.show();
    }, 300);
    const describe = () => {
        const [state, words] = condition(machine);
        const why = state === "error" ? machine.status?.holdMessage || machine.status?.errorCause : "";
        doing.className = `notice ${{ error: "bad", lost: "bad", waiting: "warn", paused: "warn" }[state] ?? "good"}`;
        setText(doing, `${words || "Ready"}. ${why ? sentence(why) : ""}`);
        resume.hidden = state !== "paused" && words !== "Held";
    };
    const attach = (/** @type {boolean} */ write) => {
        detach();
        const attached = new Attachment(connection, sessionId, { write, omitOutput: true });
        const playhead = new Playhead(connection, sessionId, attached);
        const { element, screen, close } = rewindableScreen(playhead);
        machine = attached;
        debug = new DebuggerPane(playhead, new Stepper(attached), {
            text: () => program.text,
            start: (command) => attached.type(`${attached.screen.isAtLineStart() ? "" : DROP_LINE}${command}\r`),
            whileWatching: "To step the live machine too, press Type here.",
            onFork: offerCopy,
        });
        cellPicker(screen.canvas, playhead.screen, (cell) => debug.why.aboutCell(cell));
        detach = () => {
            close();
            debug.close();
            // Keys that are still on their way go in first.
            attached.on("change", () => attached.unsaved || attached.close());
            return attached.unsaved || attached.close();
        };
        fill(holder, element);
        fill(side, doing, debug.element);
        attached.on("change", describe);
        attached.on("saved", (status) => status.programRevision !== program.revision && list());
        attached.on("failed", () => dialog.close());
        fill(keyboard, icon("keyboard"), write ? "Stop typing" : "Type here");
        keyboard.classList.toggle("primary", write);
        interrupt.hidden = !write;
        if (write) {
            const typing = new Typing(attached);
            typing.onListing = () => toast("That listing cannot be typed as it is. Load it in the full page.", "bad");
            screen.element.append(typing.input);
            screen.element.addEventListener("click", () => typing.focus());
            typing.focus();
        }
    };

    const keyboard = button("Type here", () => attach(!machine.writable));
    const interrupt = button("Break", () => machine.send({ pressBreak: {} }), { icon: "break" });
    const resume = button(
        "Resume this one",
        () => connection.call("SessionService/ResumeSession", { requestId: newId(), sessionId }),
        { icon: "run" },
    );
    const lower = button("Lower the hand", () => connection.call("StudentService/SetHand", { studentId }), {
        icon: "hand",
        kind: "hand",
    });
    const stage = button("Show to the class", () =>
        connection.call("LabService/ShowScreen", {
            labId: lab.id,
            sessionId: lab.shownSessionId === sessionId ? "" : sessionId,
        }),
    );
    const dialog = pane(
        "close-up",
        title,
        [
            lower,
            resume,
            interrupt,
            student && keyboard,
            stage,
            button("Transcript", () => openTranscript(connection, title, student?.id ?? lab.teacherId, sessionId), {
                icon: "transcript",
            }),
            el(
                "a",
                {
                    class: "button",
                    href: `/#session=${sessionId}`,
                    target: "_blank",
                    title: "With the editor, tapes and printer",
                },
                icon("expand"),
                "Full page",
            ),
        ],
        el("div", { class: "halves" }, holder, side),
    );
    dialog.addEventListener("close", () => detach());
    lower.setAttribute("aria-pressed", "true");
    resume.hidden = true;
    attach(!student);

    const show = (/** @type {LabState} */ state) => {
        lab = state.lab;
        const shown = lab.shownSessionId === sessionId;
        lower.hidden = !studentIn(state)?.handRaiseTime;
        fill(stage, icon("eye"), shown ? "Stop showing" : "Show to the class");
        stage.classList.toggle("primary", shown);
    };
    show(atFirst);
    return show;
}

/** A link, since a browser opens no tab by itself so long after a click. @param {Session} copy */
function offerCopy(copy) {
    const link = el(
        "a",
        { class: "button primary", href: `/#session=${copy.id}`, target: "_blank" },
        `Open ${copy.name}`,
    );
    return ask("The copy is ready", [el("p", {}, "It is yours. The original has not changed."), link], []);
}
