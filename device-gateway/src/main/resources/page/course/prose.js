// A course's words, with their snippets and questions.

/** @import {Snippet, TextNode} from "./api.js" */
import { attempt, button, el, fill, icon } from "../lib/dom.js";

/** Runs a snippet, and may leave a note in the element. @typedef {(snippet: Snippet, note: HTMLElement) => Promise<unknown>} Runner */

/** @type {(keyof HTMLElementTagNameMap)[]} */
// prettier-ignore
const TAGS = ["p", "h3", "h4", "ul", "ol", "li", "blockquote", "pre", "code", "em", "strong", "a", "br", "hr", "table", "thead", "tbody", "tr", "th", "td"];

/**
 * @param {TextNode[]} nodes
 * @param {Runner} run
 */
export function prose(nodes, run) {
    return el("div", { class: "prose" }, ...nodes.map((node) => draw(node, run)));
}

/**
 * @param {TextNode} node
 * @param {Runner} run
 * @returns {Node}
 */
function draw({ tag: name, text, href, start, children, snippet }, run) {
    if (snippet) {
        return snippetCard(snippet, run);
    }
    const inside = [text, ...children.map((child) => draw(child, run))];
    const tag = TAGS.find((known) => known === name);
    if (!tag) {
        const fragment = new DocumentFragment();
        fragment.append(...inside);
        return fragment;
    }
    const link = tag === "a" && href.startsWith("https://") ? { href, target: "_blank", rel: "noreferrer" } : undefined;
    // An empty heading of a table is no heading.
    const element = tag === "th" && children.length === 0 ? "td" : tag;
    return el(
        element,
        { ...link, start: tag === "ol" && start, translate: ["pre", "code"].includes(tag) && "no" },
        ...inside,
    );
}

/**
 * @param {Snippet} snippet
 * @param {Runner} run
 */
function snippetCard(snippet, run) {
    const note = el("div", { class: "note", role: "status" });
    const start = () => run(snippet, note);
    return el(
        "div",
        { class: `snippet ${snippet.question ? "question" : ""}` },
        snippet.caption && el("p", { class: "caption" }, snippet.caption),
        el("pre", { translate: "no" }, snippet.text),
        snippet.question
            ? questionForm(snippet.question, start, run)
            : button("Run", start, { icon: "run", title: "Runs it on the practice machine" }),
        note,
    );
}

/** All but spacing and capitals, though 1 2 is not 12, nor A B AB. @param {string} text */
function essence(text) {
    return text
        .toUpperCase()
        .replace(/(\d)\s+(?=\d)/g, "$1\0")
        .replace(/(\p{L})\s+(?=\p{L})/gu, "$1\0")
        .replace(/\s/g, "");
}

/**
 * @param {import("./api.js").Question} question
 * @param {() => Promise<unknown>} start
 * @param {Runner} run
 */
function questionForm({ input, output, explanation }, start, run) {
    const rows = Math.min(4, output.split("\n").length + 1);
    const guess = el("textarea", {
        rows,
        required: true,
        maxlength: 1000,
        spellcheck: "false",
        autocapitalize: "characters",
    });
    const verdict = el("div", { class: "stack", role: "status" });
    const typed = input.trim() && ` when you type ${input.trim().split("\n").join(", then ")}`;
    const element = el(
        "form",
        { class: "stack" },
        el("label", { class: "field" }, `What will this print${typed}?`, guess),
        el("div", {}, el("button", { class: "primary" }, icon("run"), "Run it and see")),
        verdict,
    );
    element.addEventListener("submit", (event) => {
        event.preventDefault();
        const right = essence(guess.value) === essence(output);
        guess.readOnly = true;
        fill(
            verdict,
            el(
                "p",
                { class: `notice ${right ? "good" : "warn"}` },
                right ? "Yes! It prints:" : "Compare yours with what it prints:",
            ),
            el("pre", { class: "printed", translate: "no" }, output),
            prose(explanation, run),
        );
        verdict.scrollIntoView({ block: "nearest" });
        void attempt(start);
    });
    return element;
}
