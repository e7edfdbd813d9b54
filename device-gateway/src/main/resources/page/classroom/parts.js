// Small pieces that several of the classroom's pages have.

/** @import {Attachment} from "../lib/attachment.js" */
/** @import {Child} from "../lib/dom.js" */
/** @import {Screen} from "../lib/screen.js" */
import { ask, button, copyText, el, fill, sentence, toast } from "../lib/dom.js";
import { ScreenCanvas } from "../lib/canvas.js";
import { screenText } from "../lib/screen.js";

/**
 * A labelled control.
 *
 * @param {string} label
 * @param {HTMLElement} control
 */
export function field(label, control) {
    return el("label", { class: "field" }, label, control);
}

/**
 * A form whose action may fail, and that then says why and keeps what was typed.
 *
 * @param {string} classes
 * @param {() => Promise<unknown>} action
 * @param {...Child} children
 */
export function form(classes, action, ...children) {
    const problem = el("p", { class: "notice bad problem", role: "alert", hidden: true });
    const element = el("form", { class: classes }, ...children, problem);
    element.addEventListener("submit", async (event) => {
        event.preventDefault();
        if (element.ariaBusy !== "true") {
            element.ariaBusy = "true";
            problem.hidden = true;
            try {
                await action();
            } catch (error) {
                fill(problem, sentence(error instanceof Error ? error.message : String(error)));
                problem.hidden = false;
                problem.scrollIntoView({ block: "nearest" });
            }
            element.ariaBusy = null;
        }
    });
    return element;
}

/**
 * A screen behind glass.
 *
 * @param {Screen} screen
 * @param {boolean} [readable] whether a screen reader gets its text
 */
export function tube(screen, readable = true) {
    const canvas = el("canvas", { class: "screen", "aria-hidden": "true" });
    const drawing = new ScreenCanvas(canvas, screen);
    drawing.setPhosphor("green");
    const element = el("div", { class: "tube" }, canvas, readable && screenText(screen));
    return { element, canvas, close: () => drawing.close() };
}

/**
 * A live screen behind glass.
 *
 * @param {Attachment} machine closed with it
 * @param {boolean} [readable]
 */
export function liveScreen(machine, readable) {
    const { element, close } = tube(machine.screen, readable);
    return {
        element,
        close: () => {
            machine.close();
            close();
        },
    };
}

/**
 * A text to take away, such as a link.
 *
 * @param {string} label
 * @param {string} text
 */
export function copyable(label, text) {
    const input = el("input", { class: "grow", readonly: true, value: text, "aria-label": label });
    input.addEventListener("focus", () => input.select());
    return el("div", { class: "row" }, input, copyButton("Copy", text));
}

/**
 * @param {string} label
 * @param {string} text
 */
export function copyButton(label, text) {
    return button(label, () => copyText(text).then(() => toast("Copied.")), { icon: "copy" });
}

/** A code in letters that can be read across a room. @param {string} code */
export function bigCode(code) {
    return el("p", { class: "code", translate: "no" }, code);
}

/**
 * Asks before something that cannot be undone.
 *
 * @param {string} title
 * @param {string} consequence
 * @param {string} answer
 */
export async function confirmed(title, consequence, answer) {
    return (await ask(title, [el("p", {}, consequence)], [answer])) !== "";
}
