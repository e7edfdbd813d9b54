// Whether the server has everything, and what to do if it has not.

/** @import {Desk} from "./desk.js" */
import { ask, el, setText } from "../lib/dom.js";

/** Whether something that was typed cannot reach the server just now. @param {Desk} desk */
export function isAtRisk({ machine, source }) {
    return source.tooLong || ((machine.unsaved || source.unsaved) && (!machine.connected || machine.outage !== ""));
}

/**
 * Lets all that was typed reach the server. If it cannot, the user says whether to go all the same.
 *
 * @param {Desk} desk
 */
export async function maySignOut({ machine, source }) {
    await source.settle().catch(() => {});
    if (!machine.unsaved && !source.unsaved) {
        return true;
    }
    const warning = el(
        "p",
        {},
        "The server does not have all that you typed. Stay until the page says Saved, or download your program. ",
        "If you go now, your edits wait in this browser until you open this machine here again.",
    );
    return (await ask("Not saved", [warning], ["Stay", "Sign out anyway"])) === "Sign out anyway";
}

/** Says "Saved" only when the database has the very machine and the very text that the page shows. @param {Desk} desk */
export function savedMark(desk) {
    const { machine, source } = desk;
    const mark = el("span", { id: "saved", class: "saved" });
    let committedAtRest = false;
    const describe = () => {
        if (isAtRisk(desk)) {
            return ["away", source.tooLong ? "Not saved: too long" : "Not saved yet: reconnecting"];
        }
        if (!machine.connected || machine.outage) {
            return ["away", "Reconnecting"];
        }
        if (!machine.writable) {
            return ["kept", "Watching"];
        }
        if (machine.status?.activity === "ACTIVITY_RUNNING" && !machine.status.waiting && !committedAtRest) {
            return ["busy", "Saving every second"];
        }
        return machine.unsaved || !committedAtRest || !source.settled ? ["busy", "Saving"] : ["kept", "Saved"];
    };
    const show = () => {
        const [state, text] = describe();
        mark.dataset.state = state;
        setText(mark, text);
    };
    let savedClock = 0;
    machine.on("saved", (status) => {
        savedClock = Number(status.clock);
        committedAtRest =
            status.waiting ||
            ["HOLD_PAUSED", "HOLD_OUTPUT_QUOTA", "HOLD_STORAGE_QUOTA", "HOLD_DEBUGGER"].includes(status.hold);
    });
    machine.on("change", () => {
        committedAtRest &&= Number(machine.status?.clock) <= savedClock;
        show();
    });
    source.addEventListener("change", show);
    show();
    return mark;
}
