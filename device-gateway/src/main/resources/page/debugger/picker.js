/** @import {Screen} from "../lib/screen.js" */
import { el } from "../lib/dom.js";
import { COLUMNS, ROWS } from "../lib/screen.js";

/** On a phone a character is far smaller than a finger. */
const FINGER_PIXELS = 14;

/** @type {Record<string, number>} */
const ARROWS = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -COLUMNS, ArrowDown: COLUMNS };

/**
 * Lets a pointer, a finger or the arrow keys choose a character on a screen. It is a button that frames one cell, and
 * does nothing while it is hidden. A click on a blank is left to mean what it did.
 *
 * @param {HTMLCanvasElement} canvas the button goes beside it, in a positioned parent
 * @param {Screen} screen
 * @param {(cell: number) => unknown} onPick
 */
export function cellPicker(canvas, screen, onPick) {
    const frame = el("button", { type: "button", class: "picker" }, el("span", {}, "Why?"));
    let cell = 0;
    /** Where the cells are, in the window. */
    const grid = () => {
        const { left, top, width, height } = canvas.getBoundingClientRect();
        const [across, down] = [canvas.style.paddingLeft, canvas.style.paddingTop].map((size) => parseFloat(size) || 0);
        return {
            x: left + across,
            y: top + down,
            wide: (width - 2 * across) / COLUMNS,
            high: (height - 2 * down) / ROWS,
        };
    };
    const moveTo = (/** @type {number} */ to) => {
        cell = to;
        const [row, column] = [Math.floor(cell / COLUMNS), cell % COLUMNS];
        const { x, y, wide, high } = grid();
        const parent = canvas.parentElement ?? canvas;
        const corner = parent.getBoundingClientRect();
        Object.assign(frame.style, {
            left: `${x + column * wide - corner.left - parent.clientLeft}px`,
            top: `${y + row * high - corner.top - parent.clientTop}px`,
            width: `${wide}px`,
            height: `${high}px`,
        });
        frame.classList.toggle("high", row < 2);
        const character = screen.characterAt(cell).trim() || "a blank";
        frame.ariaLabel = `Why? ${character} in row ${row}, column ${column}. The arrow keys choose another.`;
    };
    /** The character nearest to a pointer, if one is in its reach. @param {MouseEvent} event */
    const cellAt = ({ clientX, clientY }) => {
        const { x, y, wide, high } = grid();
        let [nearest, least] = [-1, matchMedia("(pointer: coarse)").matches ? FINGER_PIXELS : 0.5];
        for (let at = 0; at < COLUMNS * ROWS && !frame.hidden; at++) {
            const distance = Math.hypot(
                Math.max(0, Math.abs(x + ((at % COLUMNS) + 0.5) * wide - clientX) - wide / 2),
                Math.max(0, Math.abs(y + (Math.floor(at / COLUMNS) + 0.5) * high - clientY) - high / 2),
            );
            if (distance < least && screen.characterAt(at) !== " ") {
                [nearest, least] = [at, distance];
            }
        }
        return nearest;
    };
    const hover = (/** @type {number} */ at) => {
        frame.classList.toggle("pointed", at >= 0);
        canvas.style.cursor = at >= 0 ? "help" : "";
        if (at >= 0) {
            moveTo(at);
        }
    };
    canvas.addEventListener("mousemove", (event) => hover(cellAt(event)));
    canvas.addEventListener("mouseleave", () => hover(-1));
    canvas.addEventListener("click", (event) => {
        const at = cellAt(event);
        if (at >= 0) {
            event.stopPropagation();
            onPick(at);
        }
    });
    frame.addEventListener("focus", () => moveTo(cell));
    frame.addEventListener("keydown", (event) => {
        if (event.key in ARROWS) {
            event.preventDefault();
            moveTo((cell + ARROWS[event.key] + COLUMNS * ROWS) % (COLUMNS * ROWS));
        }
    });
    frame.addEventListener("click", (event) => {
        event.stopPropagation();
        onPick(cell);
    });
    canvas.after(frame);
    return frame;
}
