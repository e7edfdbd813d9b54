/** @import {Attachment} from "../lib/attachment.js" */
import { el, toast } from "../lib/dom.js";
import { keysOf } from "../lib/facts.js";
import { CURSOR, keyFor, RUB } from "./layout.js";
import { LineRecall } from "./recall.js";

/** Always in the box, so that a tablet's backspace has something to delete. */
const MARK = "\u200b";
/** A BASIC program looks at the keys only a few times a second, and would miss a quicker tap. */
const SHORTEST_HOLD_MS = 80;
const LONGEST_PASTE = 200000;
const AT_A_PROMPT = ["ACTIVITY_READY", "ACTIVITY_INPUT", "ACTIVITY_MONITOR"];

/** @type {Record<string, string>} */
const EDITING_KEYS = { Enter: "\r", Backspace: RUB, Delete: RUB };

/** These mean something only to a running program. @type {Record<string, string>} */
const GAME_KEYS = {
    ArrowUp: CURSOR.up,
    ArrowDown: CURSOR.down,
    ArrowLeft: CURSOR.left,
    ArrowRight: CURSOR.right,
    Home: CURSOR.home,
    Escape: "\x1b",
};

/** @type {Record<string, string>} */
const SILENT_KEYS = { Shift: "SHIFT", Pause: "RUN_STOP" };

/**
 * Takes the user's keys to the machine. Characters come from a hidden text box, so that any layout, input method or
 * tablet works. While a program runs, keys are also held down in the key matrix.
 */
export class Typing {
    input = el("textarea", {
        id: "keys",
        class: "keys",
        "aria-label": "Type into the Sorcerer",
        autocapitalize: "off",
        autocomplete: "off",
        autocorrect: "off",
        spellcheck: "false",
    });
    capitals = false;
    /** Takes a pasted listing that could not be typed as it is. @type {(listing: string) => void} */
    onListing = () => {};

    #machine;
    #recall;
    #before = MARK;
    /** By whatever is holding each. @type {Map<string, {key: string, since: number}>} */
    #held = new Map();

    /** @param {Attachment} machine */
    constructor(machine) {
        this.#machine = machine;
        this.#recall = new LineRecall(machine);
        const { input } = this;
        this.#clearBox();
        input.addEventListener("keydown", (event) => this.#keyDown(event));
        input.addEventListener("keyup", (event) => this.release(event.code));
        input.addEventListener("input", (event) => this.#edited(/** @type {InputEvent} */ (event).isComposing));
        input.addEventListener("compositionend", () => this.#edited(false));
        input.addEventListener("blur", () => this.#releaseAll());
        input.addEventListener("paste", (event) => {
            event.preventDefault();
            this.#paste(event.clipboardData?.getData("text/plain") ?? "");
        });
    }

    focus() {
        this.input.focus({ preventScroll: true });
    }

    /** On a tablet, the focus would bring up a keyboard that nobody asked for. */
    focusUnlessTouch() {
        if (!matchMedia("(pointer: coarse)").matches) {
            this.focus();
        }
    }

    /** @param {string} keys the machine's bytes */
    type(keys) {
        this.#machine.type(keys);
    }

    pressBreak() {
        this.#machine.send({ pressBreak: {} });
    }

    /**
     * @param {string} holder whatever will release it
     * @param {string | undefined} key
     */
    hold(holder, key) {
        if (key && this.#running && !this.#held.has(holder)) {
            this.#held.set(holder, { key, since: performance.now() });
            this.#machine.send({ keyDown: key });
        }
    }

    /** @param {string} holder */
    release(holder) {
        const held = this.#held.get(holder);
        if (held) {
            this.#held.delete(holder);
            const letGo = () => {
                if (![...this.#held.values()].some((other) => other.key === held.key)) {
                    this.#machine.send({ keyUp: held.key });
                }
            };
            setTimeout(letGo, held.since + SHORTEST_HOLD_MS - performance.now());
        }
    }

    #releaseAll() {
        [...this.#held.keys()].forEach((holder) => this.release(holder));
    }

    get #running() {
        return !AT_A_PROMPT.includes(this.#machine.status?.activity ?? "ACTIVITY_READY");
    }

    /** @param {KeyboardEvent} event */
    #keyDown(event) {
        const { key, code, ctrlKey, altKey, metaKey, shiftKey } = event;
        const isC = /^[ -~]$/.test(key) ? key.toLowerCase() === "c" : code === "KeyC";
        if (ctrlKey && isC && !altKey && !shiftKey) {
            event.preventDefault();
            this.pressBreak();
            return;
        }
        if (metaKey) {
            // macOS reports no release for a key that goes up while Command is down.
            this.#releaseAll();
        }
        if (ctrlKey || altKey || metaKey || event.isComposing) {
            return;
        }
        const special = EDITING_KEYS[key] ?? GAME_KEYS[key];
        this.hold(code, SILENT_KEYS[key] ?? keyFor(special ?? key, code.startsWith("Numpad")));
        if (event.repeat && this.#running && key !== "Tab") {
            // The original's keys did not repeat, and a game would be left with a queue of them.
            event.preventDefault();
        } else if (special) {
            event.preventDefault();
            this.#clearBox();
            this.type(this.#running || key in EDITING_KEYS ? special : "");
            if (key === "ArrowUp" || key === "ArrowDown") {
                this.#recall.move(key === "ArrowUp" ? 1 : -1);
            }
        }
    }

    /** Types what was added to the box, after rubbing out what was taken from it. @param {boolean} composing */
    #edited(composing) {
        const [before, now] = [this.#before, this.input.value];
        let same = 0;
        while (same < before.length && before[same] === now[same]) {
            same++;
        }
        const erased = now === "" && before === MARK ? 1 : keysOf(before.slice(same)).keys.length;
        const added = now.slice(same);
        this.type(RUB.repeat(erased) + keysOf(this.capitals ? added.toUpperCase() : added).keys);
        this.#before = now;
        if (!composing) {
            this.#clearBox();
            // All of it, since a composition's last step adds nothing.
            this.#mention(keysOf(this.capitals ? now.toUpperCase() : now).missing);
        }
    }

    #clearBox() {
        this.input.value = this.#before = MARK;
    }

    /** @param {string} text */
    #paste(text) {
        const lines = text.split(/\r\n?|\n/).filter((line) => line.trim());
        const isListing = lines.length > 1 && lines.every((line) => /^\s*\d/.test(line));
        const { keys, missing } = keysOf(isListing ? lines.map((line) => `${line}\n`).join("") : text);
        // At a prompt, @ drops the line and a line ends at 255. {$XX} is how a listing writes a byte with no key.
        if (isListing && (missing.length > 0 || lines.some((line) => /@|\{\$|.{256}/.test(line)))) {
            this.onListing(text);
        } else if (keys.length + (this.#machine.status?.keysWaiting ?? 0) > LONGEST_PASTE) {
            toast(`Nothing was pasted: the machine takes ${LONGEST_PASTE.toLocaleString()} keys at a time.`, "bad");
        } else {
            this.type(keys);
            this.#mention(missing);
        }
    }

    /** @param {string[]} missing */
    #mention(missing) {
        if (missing.length > 0) {
            const advice = missing.some((character) => /[²³¹⁰⁴-⁹]/.test(character)) ? " For a power, write 2^3." : "";
            toast(`The Sorcerer has no key for ${missing.slice(0, 8).join(" ")}, so it is left out.${advice}`, "bad");
        }
    }
}
