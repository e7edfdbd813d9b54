// The wall: every screen of a lab, live, and what a teacher does to all of them at once.

/** @import {ClassProgress} from "../course/class-progress.js" */
/** @import {Lab, LabState, Staff} from "./api.js" */
/** @import {View} from "./lab.js" */
import { button, el, fill, icon, setText } from "../lib/dom.js";
import { recall, remember } from "../lib/identity.js";
import { openCloseUp } from "./close-up.js";
import { handOut, reportFailures } from "./handout.js";
import { Tile } from "./tile.js";

const GAP = 10;
/** The height of a tile's frame and label, and the width of its frame. */
const [TRIM_HEIGHT, TRIM_WIDTH] = [34, 8];
const [NARROWEST, WIDEST, LARGE] = [124, 520, 420];

/** What the counts above the wall say, by the state that they count. */
const COUNTED = {
    hand: "with a hand up",
    stuck: "stuck",
    error: "with an error",
    waiting: "waiting for input",
    away: "away",
};

/**
 * The number of columns that makes the tiles largest, with all in sight if they can be.
 *
 * @param {number} tiles
 * @param {number} width
 * @param {number} height
 */
function columnsFor(tiles, width, height) {
    const most = Math.max(1, Math.floor((width + GAP) / (NARROWEST + GAP)));
    for (let columns = Math.min(most, Math.ceil(width / WIDEST)); columns < most; columns++) {
        const tileHeight = ((width + GAP) / columns - GAP - TRIM_WIDTH) * 0.75 + TRIM_HEIGHT;
        if (Math.ceil(tiles / columns) * (tileHeight + GAP) - GAP <= height) {
            return columns;
        }
    }
    return most;
}

/**
 * @param {Staff} staff
 * @param {ClassProgress} progress
 * @param {() => unknown} openInvitation
 * @returns {View}
 */
export function wallView(staff, progress, openInvitation) {
    const { connection } = staff;
    /** By session. @type {Map<string, Tile>} */
    const tiles = new Map();
    const grid = el("div", { class: "tiles" });
    const counts = el("p", { class: "counts grow" });
    const commonest = el("p", { class: "commonest", hidden: true });
    const firstLesson = button("Open lesson 1", () => progress.setOpen(progress.lessons[0].id, true), {
        icon: "library",
        title: "The Course view has every lesson",
    });
    const empty = el(
        "div",
        { class: "empty stack" },
        "Each student's screen appears here as they join.",
        el("div", {}, button("Show how to join", openInvitation, { kind: "primary" })),
    );
    /** @type {Lab} */
    let lab;
    /** @type {(state: LabState) => void} */
    let showCloseUp = () => {};
    /** @type {LabState} */
    let latest;

    const layOut = () => {
        const width = grid.clientWidth;
        const height = innerHeight - grid.offsetTop - 14;
        const large = recall("wall") === "large";
        const columns = large ? Math.max(1, Math.round(width / LARGE)) : columnsFor(tiles.size, width, height);
        grid.style.gridTemplateColumns = `repeat(${columns}, minmax(0, 1fr))`;
        zoom.setAttribute("aria-pressed", String(large));
    };
    const recount = () => {
        const all = [...tiles.values()];
        const badges = Object.entries(COUNTED).flatMap(([state, words]) => {
            const number = all.filter((tile) => tile.is(state)).length;
            return number > 0
                ? [el("span", { class: `count ${state}` }, el("strong", {}, String(number)), ` ${words}`)]
                : [];
        });
        fill(
            counts,
            el(
                "span",
                { class: "count" },
                el("strong", {}, String(all.length)),
                all.length === 1 ? " student" : " students",
            ),
            ...badges,
        );
    };
    const open = (/** @type {string} */ sessionId) => {
        showCloseUp = openCloseUp(staff, latest, sessionId);
    };
    const togglePause = async () => {
        reportFailures((await connection.call("LabService/PauseLab", { labId: lab.id, paused: !lab.paused })).failures);
    };
    const toggleZoom = () => {
        remember("wall", recall("wall") ? "" : "large");
        layOut();
    };
    const pause = button("Pause everyone", togglePause);
    const stopShowing = button("Stop showing", () => connection.call("LabService/ShowScreen", { labId: lab.id }), {
        kind: "primary",
    });
    const zoom = button("Larger screens", toggleZoom, { icon: "expand", bare: true });
    const toolbar = el(
        "div",
        { class: "row toolbar" },
        counts,
        stopShowing,
        firstLesson,
        button("My machine", () => open(lab.sessionId), { icon: "monitor" }),
        button("Hand out…", () => handOut(staff, lab), { icon: "program" }),
        pause,
        zoom,
    );
    addEventListener("resize", layOut);

    const showProgress = () => {
        latest.students.forEach((student) =>
            tiles.get(student.currentSessionId)?.showPlace(progress.where(student), progress.isStuck(student)),
        );
        const [mistake] = progress.mistakes;
        commonest.hidden = !mistake;
        fill(commonest, mistake && "Commonest mistake now: ", mistake && progress.describe(mistake));
        firstLesson.hidden = progress.contents?.openLessonIds.length !== 0;
        recount();
        layOut();
    };
    progress.addEventListener("change", () => latest && showProgress());

    /** @type {View["show"]} */
    const show = (state, inSight) => {
        latest = state;
        lab = state.lab;
        const students = inSight ? state.students : [];
        for (const [session, tile] of tiles) {
            if (!students.some((student) => student.currentSessionId === session)) {
                tile.close();
                tiles.delete(session);
            }
        }
        // Whoever has left keeps their hand, but has no place in the queue until they are back.
        const queue = students
            .filter((student) => student.present && student.handRaiseTime)
            .sort((a, b) => Date.parse(a.handRaiseTime ?? "") - Date.parse(b.handRaiseTime ?? ""));
        students.forEach((student, index) => {
            const sessionId = student.currentSessionId;
            const tile = tiles.get(sessionId) ?? new Tile(connection, sessionId, () => open(sessionId), recount);
            tiles.set(sessionId, tile);
            tile.show(student, queue.indexOf(student) + 1, sessionId === lab.shownSessionId);
            if (grid.children[index] !== tile.element) {
                grid.insertBefore(tile.element, grid.children[index] ?? null);
            }
        });
        const shown = state.students.find((student) => student.currentSessionId === lab.shownSessionId);
        stopShowing.hidden = !lab.shownSessionId;
        setText(
            stopShowing,
            shown
                ? `Stop showing ${shown.name}`
                : lab.shownSessionId === lab.sessionId
                  ? "Stop showing my screen"
                  : "Stop showing",
        );
        fill(pause, icon(lab.paused ? "run" : "pause"), lab.paused ? "Resume everyone" : "Pause everyone");
        pause.classList.toggle("primary", lab.paused);
        empty.hidden = state.students.length > 0;
        showCloseUp(state);
        showProgress();
    };
    return {
        element: el("section", { class: "wall", "aria-label": "The wall" }, toolbar, commonest, grid, empty),
        show,
    };
}
