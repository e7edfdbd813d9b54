/** @import {Host} from "../debugger/pane.js" */
/** @import {Commands} from "./commands.js" */
/** @import {Desk, Tab} from "./desk.js" */
/** @import {ProgramTab} from "./program.js" */
import { DebuggerPane } from "../debugger/pane.js";
import { cellPicker } from "../debugger/picker.js";
import { Timeline } from "../debugger/timeline.js";
import { byId } from "../lib/dom.js";
import { linkFields } from "../lib/identity.js";
import { openMachine } from "./machines.js";

/**
 * The debugger. While its tab is open the timeline is under the screen, and leaving it comes back to the present.
 *
 * @param {Desk} desk
 * @param {Commands} commands
 * @param {ProgramTab} program
 * @returns {Tab}
 */
export function debugTab({ machine, source, tabs, playhead, stepper }, commands, program) {
    /** @type {Host} */
    const host = {
        text: () => source.text,
        start: (command) => {
            const pressed = document.activeElement;
            commands.enter(command);
            // The next press is most likely Step again.
            /** @type {HTMLElement | null} */ (pressed)?.focus();
        },
        whileWatching: "You are watching, so you can step only through the past.",
        edit: (line) => program.showLine(line),
        onFork: linkFields().has("share") ? undefined : openMachine,
    };
    const pane = new DebuggerPane(playhead, stepper, host);
    const timeline = new Timeline(playhead);
    const canvas = /** @type {HTMLCanvasElement} */ (byId("screen"));
    const picker = cellPicker(canvas, playhead.screen, (cell) => pane.why.aboutCell(cell));
    timeline.element.hidden = picker.hidden = true;
    byId("state").before(timeline.element);
    playhead.addEventListener("change", () => byId("glass").classList.toggle("looking-back", playhead.isPast));
    source.addEventListener("text", () => picker.hidden || pane.show());

    let wasStopped = false;
    let wasAsking = false;
    const follow = () => (playhead.following = !picker.hidden || stepper.isStopped || stepper.isSlow);
    machine.on("change", () => {
        if (stepper.isStopped && !wasStopped) {
            // Whoever is writing must not lose the editor in the middle of a word.
            tabs[document.activeElement?.id === "listing" ? "flag" : "show"]("debug");
        }
        const isAsking = machine.status?.activity === "ACTIVITY_INPUT";
        if (isAsking && !wasAsking && !playhead.isPast && pane.element.contains(document.activeElement)) {
            commands.typing.focusUnlessTouch();
        }
        [wasStopped, wasAsking] = [stepper.isStopped, isAsking];
        follow();
    });
    const onShow = (/** @type {boolean} */ shown) => {
        timeline.element.hidden = picker.hidden = !shown;
        follow();
        if (!shown) {
            return playhead.toNow();
        }
        pane.show();
        return timeline.refresh();
    };
    return { id: "debug", title: "Debug", icon: "debug", panel: pane.element, onShow };
}
