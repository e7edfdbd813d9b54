// Plays back a transcript's output, where there is no history to replay.

import { button, el, fill, icon, setText, when } from "../lib/dom.js";
import { COLUMNS, ROWS, Screen } from "../lib/screen.js";
import { tube } from "./parts.js";

const LONGEST_WAIT_MS = 700;
const TICK_MS = 40;
/** About what the original printed in a tick. */
const BYTES_PER_TICK = 40;

/** Output, and when each piece of it began. @typedef {{text: string, marks: {at: number, time: number}[], cut: boolean}} Recording */

/**
 * The cells of a screen on which this output has been printed. What a program POKEs there is in no transcript.
 *
 * @param {string} output
 */
function cellsAfter(output) {
    const cells = new Uint8Array(COLUMNS * ROWS).fill(32);
    let at = 0;
    for (const byte of output.slice(-4 * cells.length)) {
        if (byte >= " " && byte !== "\x7f") {
            cells[at++] = byte.charCodeAt(0);
        } else if (byte === "\r") {
            at -= at % COLUMNS;
        } else if (byte === "\n") {
            at += COLUMNS;
        } else if (byte === "\b" && at > 0) {
            cells[--at] = 32;
        } else if (byte === "\f") {
            cells.fill(32);
            at = 0;
        }
        if (at >= cells.length) {
            cells.copyWithin(0, COLUMNS).fill(32, -COLUMNS);
            at -= COLUMNS;
        }
    }
    cells[at] = "_".charCodeAt(0);
    return cells;
}

/** A screen with a play button and a slider. */
export class Teletype {
    #screen = new Screen();
    #tube = tube(this.#screen, false);
    #slider = el("input", { class: "grow", type: "range", min: 0, "aria-label": "Place in the transcript" });
    #clock = el("span", { class: "muted" });
    #speed = el(
        "select",
        { "aria-label": "Speed" },
        ...[1, 4, 16].map((value) => el("option", { value }, `${value}×`)),
    );
    #toggle = button("Replay", () => this.#playOrPause(), { kind: "primary" });
    #recording;
    #timer = 0;

    element = el(
        "div",
        { class: "stack" },
        this.#tube.element,
        el("div", { class: "row" }, this.#toggle, this.#slider, this.#clock, this.#speed),
    );

    /** @param {Recording} recording */
    constructor(recording) {
        this.#slider.addEventListener("input", () => this.#seek(this.#slider.valueAsNumber));
        this.#stop();
        this.#recording = recording;
        this.#slider.max = String(recording.text.length);
        this.#seek(recording.text.length);
    }

    close() {
        this.#stop();
        this.#tube.close();
    }

    #playOrPause() {
        if (this.#timer) {
            return this.#stop();
        }
        if (this.#slider.valueAsNumber >= this.#recording.text.length) {
            this.#seek(0);
        }
        fill(this.#toggle, icon("pause"), "Pause");
        this.#step();
    }

    /** Prints a little, and where a piece ends waits as long as the student did, up to a limit. */
    #step() {
        const { text, marks } = this.#recording;
        const from = this.#slider.valueAsNumber;
        const speed = Number(this.#speed.value);
        const next = marks.findIndex((mark) => mark.at > from);
        const to = Math.min(from + BYTES_PER_TICK * speed, marks[next]?.at ?? text.length);
        this.#seek(to);
        if (to >= text.length) {
            return this.#stop();
        }
        const wait =
            to === marks[next]?.at
                ? Math.min(marks[next].time - marks[next - 1].time, LONGEST_WAIT_MS) / speed
                : TICK_MS;
        this.#timer = setTimeout(() => this.#step(), wait);
    }

    #stop() {
        clearTimeout(this.#timer);
        this.#timer = 0;
        fill(this.#toggle, icon("run"), "Replay");
    }

    /** @param {number} at */
    #seek(at) {
        const { text, marks } = this.#recording;
        const mark = marks.filter((each) => each.at <= at).at(-1);
        this.#slider.value = String(at);
        setText(this.#clock, mark ? when(new Date(mark.time).toISOString()) : "");
        this.#screen.cells.set(cellsAfter(text.slice(0, at)));
        this.#screen.dispatchEvent(new Event("change"));
    }
}
