/** @import {ArrayValue, MachineState, StackFrame, VariableValue} from "./api.js" */
import { attempt, count, el, fill, setText } from "../lib/dom.js";

/** A machine's variables, arrays, and open FORs and GOSUBs, with what just changed picked out. */
export class Values {
    element = el("div", { id: "variables", class: "values", role: "region", "aria-label": "Variables", tabindex: 0 });

    #onAsk;
    /** The buttons are kept while the names stay the same, so that a click or the focus outlasts a step. */
    #names = "?";
    /** @type {Map<string, HTMLElement>} */
    #buttons = new Map();
    #stack = el("div", { class: "group" });

    /** @param {(name: string) => unknown} onAsk told of a click on a value */
    constructor(onAsk) {
        this.#onAsk = onAsk;
    }

    /** @param {MachineState} state */
    show({ variables, arrays, stack }) {
        const all = [...variables, ...arrays.flatMap(({ elements }) => elements)];
        const names = all.map(({ name }) => name).join();
        if (names !== this.#names) {
            this.#names = names;
            this.#layOut(variables, arrays);
        }
        for (const { name, value, changed } of all) {
            const shown = this.#buttons.get(name);
            if (shown) {
                setText(shown.children[1], value.trim());
                shown.classList.toggle("changed", changed);
                shown.ariaLabel = `${name} ${value.trim()}${changed ? ", just changed" : ""}. Why?`;
            }
        }
        const frames = stack.toReversed().map(describeFrame);
        fill(
            this.#stack,
            ...(frames.length > 0 ? [el("h3", {}, "Loops and subroutines"), el("ol", {}, ...frames)] : []),
        );
        this.#reveal();
    }

    /**
     * @param {VariableValue[]} variables
     * @param {ArrayValue[]} arrays
     */
    #layOut(variables, arrays) {
        const hadFocus = this.element.contains(document.activeElement);
        this.#buttons.clear();
        /** @type {(title: string, values: VariableValue[], note?: string) => HTMLElement} */
        const group = (title, values, note) =>
            el(
                "div",
                { class: "group" },
                el("h3", {}, title),
                el("div", { class: "cells" }, ...values.map(({ name }) => this.#button(name))),
                note && el("p", { class: "muted" }, note),
            );
        const isCut = variables.some(({ name }) => /^[A-Z]{2}/.test(name));
        const empty = variables.length + arrays.length === 0;
        fill(
            this.element,
            empty && el("p", { class: "empty" }, "No variables yet."),
            variables.length > 0 && group("Variables", variables, isCut ? "Only two letters of a name count." : ""),
            this.#stack,
            ...arrays.map(({ name, bounds, elements, size }) =>
                group(
                    `Array ${name}(${bounds.map((highest) => `0 to ${highest}`).join(", ")})`,
                    elements,
                    size > elements.length ? `And ${count(size - elements.length, "other")}.` : "",
                ),
            ),
        );
        if (hadFocus) {
            this.element.focus({ preventScroll: true });
        }
    }

    /** @param {string} name */
    #button(name) {
        const onclick = () => attempt(() => this.#onAsk(name));
        const made = el(
            "button",
            { type: "button", title: "Why? Go to where it was set", onclick },
            el("b", {}, name),
            " ",
            el("span"),
        );
        this.#buttons.set(name, made);
        return made;
    }

    /** Scrolls only itself, since on a phone the page may be showing the screen. */
    #reveal() {
        const changed = this.element.querySelector("button.changed")?.getBoundingClientRect();
        const box = this.element.getBoundingClientRect();
        if (changed) {
            this.element.scrollTop +=
                Math.min(0, changed.top - box.top - 24) + Math.max(0, changed.bottom - box.bottom + 4);
        }
    }
}

/** @param {StackFrame} frame */
function describeFrame({ line, loop, changed }) {
    const step = loop && loop.step.trim() !== "1" ? ` STEP ${loop.step.trim()}` : "";
    return el(
        "li",
        { class: changed && "changed" },
        el("code", {}, loop ? `FOR ${loop.variable} … TO ${loop.limit.trim()}${step}` : "GOSUB"),
        line === undefined ? " that was typed" : ` of line ${line}`,
    );
}
