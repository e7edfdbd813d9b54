/** @import {Playhead} from "../debugger/playhead.js" */
import { Timeline } from "../debugger/timeline.js";
import { el } from "../lib/dom.js";
import { tube } from "./parts.js";

/**
 * A screen that shows the playhead's moment, over a timeline.
 *
 * @param {Playhead} playhead
 * @param {string} [span] what the timeline covers at first
 */
export function rewindableScreen(playhead, span) {
    const screen = tube(playhead.screen);
    const timeline = new Timeline(playhead, span);
    void timeline.refresh();
    playhead.addEventListener("change", () => screen.element.classList.toggle("looking-back", playhead.isPast));
    playhead.following = true;
    const close = () => {
        playhead.following = false;
        playhead.toNow();
        screen.close();
    };
    return { element: el("div", { class: "stack" }, screen.element, timeline.element), screen, close };
}
