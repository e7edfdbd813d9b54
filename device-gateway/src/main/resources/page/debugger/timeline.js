/** @import {Moment} from "./api.js" */
/** @import {Axis, Stop} from "./axis.js" */
/** @import {Playhead} from "./playhead.js" */
import { pause } from "../lib/connection.js";
import { button, el, fill, relabel, setText, setUsable, when } from "../lib/dom.js";
import { throttled } from "../lib/timing.js";
import { describeMark, Marks, SPANS } from "./marks.js";

const NOTCHES = 10000;
/** How near to a mark a drag must come to land on it. */
const SNAP_PIXELS = 5;
/** Marks of one kind that are closer than one such part of the line are drawn as one. */
const DRAWN_PARTS = 300;
const REFRESH_MS = 1000;
const FRAME_MS = 150;
const LONGEST_WAIT_MS = 1500;

/** @type {Record<string, string>} */
const SHAPES = { MARK_KIND_RUN: "run", MARK_KIND_TYPED: "typed", MARK_KIND_ERROR: "error" };

/** A session's history as a line to drag along, or to replay. */
export class Timeline {
    #playhead;
    #marks;
    /** @type {Axis | null} */
    #axis = null;
    #slider = el("input", { type: "range", min: 0, max: NOTCHES, value: NOTCHES, "aria-label": "Timeline" });
    #drawing = el("div", { class: "shapes", "aria-hidden": "true" });
    #caption = el("span", { class: "caption grow" });
    #span = el("select", { "aria-label": "What the timeline covers" }, ...SPANS.map((name) => el("option", {}, name)));
    #replay = button("Replay", () => void this.#replayOrPause(), { icon: "run" });
    #now = button("Now", () => this.#playhead.toNow(), { icon: "now", title: "Back to the present" });
    /** The moment that was last chosen here, and where. @type {{moment?: Moment, place: number}} */
    #chosen = { place: 1 };
    #isDragged = false;
    /** The replay that is under way. @type {object | null} */
    #playing = null;
    #refreshing = Promise.resolve();
    #isStale = false;
    /** The line must not shift under a drag or a replay. @type {() => void} */
    #refreshSoon = throttled(() => {
        if (this.element.offsetParent) {
            void (this.#isDragged || this.#playing ? this.#refreshSoon() : this.refresh());
        }
    }, REFRESH_MS);

    element = el(
        "div",
        { class: "timeline", role: "group", "aria-label": "History" },
        this.#replay,
        el("div", { class: "track" }, this.#drawing, this.#slider),
        this.#now,
        el(
            "div",
            { class: "row below" },
            this.#caption,
            el(
                "span",
                { class: "legend", "aria-hidden": "true" },
                ...Object.values(SHAPES).map((shape) => el("span", {}, el("i", { class: shape }), shape)),
            ),
            this.#span,
        ),
    );

    /**
     * @param {Playhead} playhead
     * @param {string} [span] one of SPANS
     */
    constructor(playhead, span = "Last hour") {
        this.#playhead = playhead;
        this.#marks = new Marks(playhead.connection, playhead.sessionId);
        this.#span.value = span;
        this.#span.addEventListener("change", () => this.refresh());
        this.#slider.addEventListener("input", () => this.#goTo(this.#snapped(this.#slider.valueAsNumber / NOTCHES)));
        this.#slider.addEventListener("keydown", (event) => this.#hop(event));
        this.#slider.addEventListener("pointerdown", () => (this.#isDragged = true));
        for (const name of ["pointerup", "pointercancel", "blur"]) {
            this.#slider.addEventListener(name, () => (this.#isDragged = false));
        }
        playhead.addEventListener("change", () => this.#showPlace());
        playhead.addEventListener("move", () => this.#setPlaying(null));
        playhead.addEventListener("commit", () => this.#refreshSoon());
        this.#showPlace();
    }

    /** Reads what is new in the history. However often it is called, one read is out, and one waits. */
    refresh() {
        if (!this.#isStale) {
            this.#isStale = true;
            this.#refreshing = this.#refreshing.then(async () => {
                this.#isStale = false;
                // A lost connection is shown elsewhere, and its return brings another commit.
                this.#axis = await this.#marks.read(this.#span.value).catch(() => this.#axis);
                this.#chosen = { place: 1 };
                this.#draw();
                this.#showPlace();
            });
        }
        return this.#refreshing;
    }

    /** @param {number} place */
    #snapped(place) {
        const distance = (/** @type {Stop} */ stop) => Math.abs(stop.place - place) * this.#slider.clientWidth;
        const near = this.#axis?.stops.filter((stop) => distance(stop) <= SNAP_PIXELS) ?? [];
        const error = near.findLast(({ mark }) => mark?.kind === "MARK_KIND_ERROR");
        return place === 1 ? 1 : ((error ?? near.sort((a, b) => distance(a) - distance(b))[0])?.place ?? place);
    }

    /** The arrows go from mark to mark. @param {KeyboardEvent} event */
    #hop(event) {
        const direction = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
        const axis = this.#axis;
        if (direction && axis) {
            event.preventDefault();
            const here = this.#slider.valueAsNumber;
            const beyond = axis.stops.filter(
                (stop) => !axis.isPresent(stop) && (Math.round(stop.place * NOTCHES) - here) * direction > 0,
            );
            const next = beyond.at(direction > 0 ? 0 : -1);
            if (next) {
                this.#goTo(next.place);
            }
        }
    }

    /** @param {number} place */
    #goTo(place) {
        this.#slider.value = String(Math.round(place * NOTCHES));
        if (place >= 1 || !this.#axis) {
            return this.#playhead.toNow();
        }
        const moment =
            this.#axis.stops.find((stop) => stop.place === place)?.mark?.moment ?? this.#axis.momentAt(place);
        this.#chosen = { moment, place };
        this.element.classList.add("seeking");
        return this.#playhead.seek(moment);
    }

    async #replayOrPause() {
        if (this.#playing) {
            return this.#setPlaying(null);
        }
        const turn = {};
        let place = this.#playhead.isPast ? this.#slider.valueAsNumber / NOTCHES : 0;
        do {
            const began = performance.now();
            // Every move ends a replay, this one too.
            const shown = this.#goTo(place);
            this.#setPlaying(place < 1 ? turn : null);
            await Promise.all([shown, pause(FRAME_MS)]);
            place = this.#axis?.advance(place, performance.now() - began, LONGEST_WAIT_MS) ?? 1;
        } while (this.#playing === turn && !this.#playhead.problem && this.element.offsetParent);
        if (this.#playing === turn) {
            this.#setPlaying(null);
        }
    }

    /** @param {object | null} turn */
    #setPlaying(turn) {
        this.#playing = turn;
        relabel(this.#replay, turn ? "Pause" : "Replay", turn ? "pause" : "run");
    }

    #draw() {
        const stops = this.#axis?.stops ?? [];
        /** @type {Map<string, HTMLElement>} */
        const shapes = new Map();
        /** @type {Stop | undefined} */
        let end = stops.at(-1);
        for (const stop of stops.toReversed()) {
            const shape = SHAPES[stop.mark?.kind ?? ""];
            const key = `${shape} ${Math.round(stop.place * DRAWN_PARTS)}`;
            if (shape && !shapes.has(key)) {
                const drawn = el("i", { class: shape });
                drawn.style.left = `${100 * stop.place}%`;
                drawn.style.width = shape === "run" ? `${100 * ((end?.place ?? 1) - stop.place)}%` : "";
                shapes.set(key, drawn);
            }
            end = ["MARK_KIND_END", "MARK_KIND_ERROR", "MARK_KIND_RESET"].includes(stop.mark?.kind ?? "") ? stop : end;
        }
        fill(this.#drawing, ...shapes.values());
    }

    #showPlace() {
        const { moment, state, isPast, problem } = this.#playhead;
        const axis = this.#axis;
        const isChosen = JSON.stringify(moment) === JSON.stringify(this.#chosen.moment);
        const place = !isPast || !state || !axis ? 1 : isChosen ? this.#chosen.place : axis.placeOf(state.point);
        if (!this.#isDragged && !this.#playhead.isSeeking) {
            this.#slider.value = String(Math.round(place * NOTCHES));
        }
        let words = axis ? "Drag the dot to look back in time" : "No history yet";
        if (isPast && state) {
            const mark = isChosen && axis?.stops.find((stop) => stop.place === place)?.mark;
            const line = state.statement?.line;
            const what = mark ? describeMark(mark) : line === undefined ? "At the prompt" : `Line ${line}`;
            words = `${when(state.point.time, "medium")} · ${what}`;
        }
        setText(this.#caption, problem || words);
        this.#slider.setAttribute("aria-valuetext", isPast ? words : "Now");
        this.#slider.disabled = this.#replay.disabled = !axis;
        this.#now.classList.toggle("primary", isPast);
        setUsable(this.#now, isPast);
        this.element.classList.toggle("past", isPast);
        this.element.classList.toggle("seeking", this.#playhead.isSeeking);
    }
}
