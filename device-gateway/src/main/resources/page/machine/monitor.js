/** @import {Desk} from "./desk.js" */
import { PHOSPHORS, ScreenCanvas } from "../lib/canvas.js";
import { button, byId, copyText, el, fill, menu, toast } from "../lib/dom.js";
import { plainText } from "../lib/facts.js";
import { recall, remember } from "../lib/identity.js";
import { screenText } from "../lib/screen.js";
import { throttled } from "../lib/timing.js";
import { mountKeyboard } from "./keyboard.js";
import { Typing } from "./typing.js";

const SPOKEN_MS = 700;
const SPOKEN_LENGTH = 600;

/**
 * Shows the screen as dots and as text, and takes keys for it.
 *
 * @param {Desk} desk
 */
export function mountMonitor(desk) {
    const { machine } = desk;
    const { screen } = desk.playhead;
    const glass = byId("glass");
    const canvas = el("canvas", { id: "screen", class: "screen", "aria-hidden": "true" });
    const mirror = Object.assign(screenText(screen), { id: "mirror" });
    const typing = new Typing(machine);
    const invitation = el("p", { class: "invitation writes", "aria-hidden": "true" }, "Click the screen to type");
    fill(glass, typing.input, canvas, mirror, invitation, speaker(desk));
    glass.addEventListener("mousedown", (event) => event.target !== mirror && event.preventDefault());
    glass.addEventListener(
        "click",
        ({ target }) => (target === canvas || getSelection()?.type !== "Range") && typing.focus(),
    );

    const painter = new ScreenCanvas(canvas, screen);
    const setPhosphor = (/** @type {string} */ name) => {
        painter.setPhosphor(name);
        glass.dataset.phosphor = name;
        remember("phosphor", name);
    };
    setPhosphor(recall("phosphor") || "green");

    const keyboard = toggle("Sorcerer keyboard", "keyboard", true, (on) => {
        byId("keyboard").hidden = !on;
        // A tablet would otherwise put its own keyboard over this one.
        typing.input.inputMode = on ? "none" : "text";
    });
    keyboard.classList.add("writes");
    // After a click, but not after a key press, which is somebody finding their way by Tab.
    keyboard.addEventListener("click", (event) => event.detail > 0 && typing.focusUnlessTouch());
    const copy = async () => {
        await copyText(screen.lines().join("\n").trimEnd());
        toast("The screen's text is copied.");
    };
    const options = [
        button("Copy the screen's text", copy, { icon: "copy" }),
        toggle("Show as text", "text", false, (on) => {
            mirror.classList.toggle("unseen", !on);
            canvas.hidden = on;
        }),
        toggle("Type in capitals", "keyboard", false, (on) => (typing.capitals = on)),
        ...Object.keys(PHOSPHORS).map((name) =>
            button(`${name[0].toUpperCase()}${name.slice(1)} screen`, () => setPhosphor(name), {
                icon: "monitor",
                kind: `phosphor-${name}`,
            }),
        ),
    ];
    const fullScreen = async () => {
        await (document.fullscreenElement ? document.exitFullscreen() : byId("computer").requestFullscreen());
        typing.focus();
    };
    fill(
        byId("view"),
        keyboard,
        document.fullscreenEnabled && button("Full screen", fullScreen, { icon: "expand", bare: true }),
        menu("Screen options", options, { icon: "more", bare: true }),
    );
    mountKeyboard(byId("keyboard"), typing);
    typing.focusUnlessTouch();
    return typing;
}

/**
 * A button that stays down, and that this browser remembers.
 *
 * @param {string} label
 * @param {string} icon
 * @param {boolean} bare
 * @param {(on: boolean) => unknown} apply
 */
function toggle(label, icon, bare, apply) {
    const set = (/** @type {boolean} */ on) => {
        control.setAttribute("aria-pressed", String(on));
        remember(label, on ? "on" : "");
        apply(on);
    };
    /** @type {HTMLElement} */
    const control = button(label, () => set(control.getAttribute("aria-pressed") !== "true"), { icon, bare });
    set(recall(label) !== "");
    return control;
}

/** Reads new output aloud to a screen reader: whole lines, or a question, and of a flood only the end. @param {Desk} desk */
function speaker({ machine }) {
    const region = el("div", { class: "unseen", "aria-live": "polite" });
    let unsaid = "";
    const say = throttled(() => {
        if (unsaid.includes("\n") || unsaid.endsWith("? ")) {
            fill(region, el("p", {}, plainText(unsaid)));
            unsaid = "";
        }
    }, SPOKEN_MS);
    machine.on("output", (text) => {
        unsaid = (unsaid + text).slice(-SPOKEN_LENGTH);
        say();
    });
    return region;
}
