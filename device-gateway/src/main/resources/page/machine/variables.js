/** @import {Desk, Tab} from "./desk.js" */
/** @import {Inspection, Inspector} from "./inspector.js" */
import { indexOfLine } from "../editor/numbering.js";
import { el, fill } from "../lib/dom.js";

/**
 * The variables and the current line, as last committed.
 *
 * @param {Desk} desk
 * @param {Inspector} inspector
 * @returns {Tab}
 */
export function variablesTab({ machine }, inspector) {
    const panel = el("div", { id: "variables", class: "stack" });
    const show = (/** @type {Inspection} */ { status, listing, variables }) => {
        const lines = listing.split("\n");
        const line = lines[indexOfLine(lines, status.line)];
        const running = status.activity === "ACTIVITY_RUNNING" && machine.status?.hold !== "HOLD_PAUSED";
        const rows = variables.map(({ name, value }) => el("tr", {}, el("td", {}, name), el("td", {}, value)));
        const heading = el("tr", {}, el("th", { scope: "col" }, "Name"), el("th", { scope: "col" }, "Value"));
        fill(
            panel,
            line && el("h3", {}, running ? "Running, a moment ago" : status.errorCode ? "Failed at" : "Stopped at"),
            line && el("pre", { class: "line" }, line),
            rows.length > 0
                ? el("table", { class: "variables" }, el("thead", {}, heading), el("tbody", {}, ...rows))
                : el("p", { class: "empty" }, "No variables yet. Type A=5 on the screen, or run a program."),
            rows.length > 0 && el("p", { class: "muted" }, "Only the first two characters of a name count."),
        );
    };
    inspector.onLook((seen) => inspector.eager && show(seen));
    const onShow = (/** @type {boolean} */ shown) => {
        inspector.eager = shown;
        return shown && inspector.look();
    };
    return { id: "variables", title: "Variables", icon: "variables", panel, onShow };
}
