/** @import {Frame} from "./api.js" */
import { bytesOf } from "./api.js";
import { facts, font } from "./facts.js";

export const COLUMNS = 64;
export const ROWS = 30;
const WIDTH = 8 * COLUMNS;
const HEIGHT = 8 * ROWS;

/** The colour of a lit dot. @type {Record<string, [number, number, number]>} */
export const PHOSPHORS = { white: [238, 240, 228], green: [110, 255, 140], amber: [255, 186, 66] };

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
 * Keeps a canvas showing a screen, dot for dot, at whatever size the style sheet gives it. Unlit dots are transparent.
 * Each dot is drawn as a whole number of pixels, and the browser shrinks that a little, so dots stay even and sharp.
 */
export class ScreenCanvas {
    #canvas;
    #screen;
    #dots = Object.assign(document.createElement("canvas"), { width: WIDTH, height: HEIGHT });
    #image = new ImageData(WIDTH, HEIGHT);
    #lit = 0;
    #due = false;
    #resizes = new ResizeObserver(() => this.#redraw());
    #redraw = () => {
        if (!this.#due) {
            this.#due = true;
            requestAnimationFrame(() => this.#draw());
        }
    };

    /**
     * @param {HTMLCanvasElement} canvas its size must come from the style sheet, as that of class "screen" does
     * @param {Screen} screen
     */
    constructor(canvas, screen) {
        this.#canvas = canvas;
        this.#screen = screen;
        screen.addEventListener("change", this.#redraw);
        this.#resizes.observe(canvas);
        this.setPhosphor("white");
    }

    /** @param {string} name one of PHOSPHORS */
    setPhosphor(name) {
        [this.#lit] = new Uint32Array(Uint8Array.of(...(PHOSPHORS[name] ?? PHOSPHORS.white), 255).buffer);
        this.#redraw();
    }

    close() {
        this.#screen.removeEventListener("change", this.#redraw);
        this.#resizes.disconnect();
    }

    #draw() {
        this.#due = false;
        const { cells, glyphs } = this.#screen;
        const pixels = new Uint32Array(this.#image.data.buffer);
        const lit = this.#lit;
        for (let y = 0, pixel = 0; y < HEIGHT; y++) {
            for (let column = 0; column < COLUMNS; column++) {
                const row = glyphs[8 * cells[(y >> 3) * COLUMNS + column] + (y & 7)];
                for (let bit = 0x80; bit > 0; bit >>= 1) {
                    pixels[pixel++] = row & bit ? lit : 0;
                }
            }
        }
        this.#dots.getContext("2d")?.putImageData(this.#image, 0, 0);

        const canvas = this.#canvas;
        const [across, down] = [canvas.clientWidth, canvas.clientHeight].map((size) =>
            Math.ceil(size * devicePixelRatio),
        );
        // A browser that shrinks a canvas by much skips dots, so a thumbnail is averaged down here.
        const isThumbnail = across > 0 && across < WIDTH;
        const width = isThumbnail ? across : WIDTH * Math.max(1, Math.ceil(across / WIDTH));
        const height = isThumbnail ? down : HEIGHT * Math.max(1, Math.ceil(down / HEIGHT));
        if (canvas.width !== width || canvas.height !== height) {
            Object.assign(canvas, { width, height });
        }
        const context = canvas.getContext("2d");
        if (context) {
            context.imageSmoothingEnabled = isThumbnail;
            context.imageSmoothingQuality = "high";
            context.globalCompositeOperation = "copy";
            context.drawImage(this.#dots, 0, 0, width, height);
        }
    }
}
