// The keyboard on the page. SHIFT, CTRL and GRAPHIC stay down for the next key, so that one finger is enough.

/** @import {KeyCap} from "./layout.js" */
/** @import {Typing} from "./typing.js" */
import { el, fill } from "../lib/dom.js";
import { facts } from "../lib/facts.js";
import { glyph } from "./glyph.js";
import { CURSOR, KEYPAD, MAIN_KEYS } from "./layout.js";

const MODIFIERS = ["SHIFT", "SHIFT_LOCK", "CONTROL", "GRAPHIC"];
const USER_GLYPHS = 0x40;
const ARROWS = { [CURSOR.up]: "↑", [CURSOR.down]: "↓", [CURSOR.left]: "←", [CURSOR.right]: "→", [CURSOR.home]: "⌂" };

/**
 * @param {HTMLElement} host
 * @param {Typing} typing
 */
export function mountKeyboard(host, typing) {
    const down = new Set(["SHIFT_LOCK"]);
    const showModifiers = () => {
        for (const name of MODIFIERS) {
            host.querySelector(`[data-key="${name}"]`)?.setAttribute("aria-pressed", String(down.has(name)));
        }
        host.classList.toggle("graphic", down.has("GRAPHIC"));
    };
    const press = (/** @type {KeyCap} */ cap) => {
        if (MODIFIERS.includes(cap.name)) {
            if (!down.delete(cap.name)) {
                down.add(cap.name);
            }
        } else {
            if (down.has("CONTROL") && cap.name === "C") {
                typing.pressBreak();
            } else {
                typing.type(typed(cap, down));
            }
            ["SHIFT", "CONTROL", "GRAPHIC"].forEach((name) => down.delete(name));
        }
        showModifiers();
    };
    const key = (/** @type {KeyCap} */ cap) => {
        const holder = `page ${cap.name}`;
        const element = keyCap(cap);
        element.addEventListener("pointerdown", (event) => {
            element.setPointerCapture(event.pointerId);
            typing.hold(holder, cap.name);
            press(cap);
        });
        element.addEventListener("lostpointercapture", () => typing.release(holder));
        // The focus stays where it was, so that a real keyboard can be used by turns with this one.
        element.addEventListener("mousedown", (event) => event.preventDefault());
        // Only a click that came from a keyboard or a screen reader has had no pointerdown.
        element.addEventListener("click", (event) => event.detail === 0 && press(cap));
        return element;
    };
    fill(
        host,
        el("div", { class: "main-keys" }, ...MAIN_KEYS.flat().map(key)),
        el(
            "div",
            { class: "keypad" },
            ...KEYPAD.flat().map(key),
            el("p", {}, "GRAPHIC, then a key: its keyword, or in quotes its graphic"),
        ),
    );
    host.addEventListener("keydown", (event) => walk(host, event));
    host.querySelector("button")?.setAttribute("tabindex", "0");
    showModifiers();
}

/**
 * @param {KeyCap} cap
 * @param {Set<string>} down
 */
function typed(cap, down) {
    if (down.has("GRAPHIC") && cap.name in facts.graphics) {
        return String.fromCharCode(facts.graphics[cap.name] + (down.has("SHIFT") ? USER_GLYPHS : 0));
    }
    if (down.has("CONTROL") && /^[@-_a-z]$/.test(cap.plain)) {
        return String.fromCharCode(cap.plain.charCodeAt(0) & 0x1f);
    }
    return down.has("SHIFT") || (down.has("SHIFT_LOCK") && /^[a-z]$/.test(cap.plain)) ? cap.shifted : cap.plain;
}

/** @param {KeyCap} cap */
function keyCap(cap) {
    const graphic = facts.graphics[cap.name];
    const keyword = facts.keywords[graphic];
    const second = cap.shifted === cap.label || cap.shifted === cap.plain ? "" : (ARROWS[cap.shifted] ?? cap.shifted);
    const element = el(
        "button",
        {
            class: cap.label.length > 1 ? "key word" : "key",
            "data-key": cap.name,
            tabindex: -1,
            title: graphic !== undefined && `After GRAPHIC: ${keyword}, or in quotes CHR$(${graphic})`,
        },
        el("b", {}, cap.label, second && el("i", {}, second)),
        graphic !== undefined && glyph(graphic),
        keyword && el("small", { class: keyword.length > 5 && "long" }, keyword),
    );
    element.style.gridColumn = `span ${cap.width}`;
    element.style.setProperty("--in-a-row", String("1234567890.+-*/=".indexOf(cap.label)));
    return element;
}

/**
 * The keys are one stop for Tab, and the arrows move among them.
 *
 * @param {HTMLElement} host
 * @param {KeyboardEvent} event
 */
function walk(host, event) {
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -14, ArrowDown: 14 }[event.key];
    const keys = [...host.querySelectorAll("button")];
    if (step) {
        event.preventDefault();
        keys.at((keys.findIndex((key) => key === event.target) + step) % keys.length)?.focus();
    }
}
