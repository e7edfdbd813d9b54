/** @import {Frame} from "./api.js" */
import { bytesOf } from "./api.js";
import { el, setText } from "./dom.js";
import { facts, font } from "./facts.js";
import { throttled } from "./timing.js";

export const COLUMNS = 64;
export const ROWS = 30;
const CURSOR = 0x5f;
const TEXT_MS = 100;

/** What is on a machine's screen. It fires "change". */
export class Screen extends EventTarget {
    cells = new Uint8Array(COLUMNS * ROWS).fill(32);
    glyphs = font.slice();

    /** @param {Frame} frame */
    apply(frame) {
        frame.cells.forEach((patch) => this.cells.set(bytesOf(patch.data), patch.offset));
        frame.glyphs.forEach((patch) => this.glyphs.set(bytesOf(patch.data), patch.offset));
        this.dispatchEvent(new Event("change"));
    }

    /** @param {Screen} other */
    copy(other) {
        this.cells.set(other.cells);
        this.glyphs.set(other.glyphs);
        this.dispatchEvent(new Event("change"));
    }

    /** As Unicode. @param {number} cell */
    characterAt(cell) {
        return this.#character(this.cells[cell]);
    }

    /** Whether the cursor is in the first column. */
    isAtLineStart() {
        return this.cells.some((code, at) => code === CURSOR && at % COLUMNS === 0);
    }

    /** The 30 rows as Unicode, with no trailing spaces. */
    lines() {
        return Array.from({ length: ROWS }, (_, row) => {
            const codes = this.cells.subarray(row * COLUMNS, (row + 1) * COLUMNS);
            return Array.from(codes, (code) => this.#character(code))
                .join("")
                .trimEnd();
        });
    }

    /** @param {number} code */
    #character(code) {
        const dots = this.glyphs.subarray(8 * code, 8 * code + 8);
        if (code < 0xc0 && dots.every((row, index) => row === font[8 * code + index])) {
            return facts.characters[code];
        }
        return dots.every((row) => row === 0) ? " " : dots.every((row) => row === 255) ? "█" : "▯";
    }
}

/**
 * The screen as text, kept up to date, and seen only by a screen reader until it loses the class "unseen".
 *
 * @param {Screen} screen
 */
export function screenText(screen) {
    const text = el("pre", { class: "mirror unseen", role: "region", "aria-label": "Screen, as text" });
    screen.addEventListener(
        "change",
        throttled(() => setText(text, screen.lines().join("\n")), TEXT_MS),
    );
    return text;
}
