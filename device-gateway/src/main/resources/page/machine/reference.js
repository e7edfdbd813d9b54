/** @import {Tab} from "./desk.js" */
import { el, sentence } from "../lib/dom.js";
import { facts } from "../lib/facts.js";
import { KEYWORDS } from "../lib/keywords.js";
import { glyph } from "./glyph.js";

/** Under each heading, an example and what it does. @type {Record<string, string[][]>} */
const SECTIONS = {
    "First steps": [
        ['PRINT "HELLO"', "A line with no number runs at once."],
        ['10 PRINT "HELLO"', "A numbered line joins the program. Type it again to change it, or just 10 to delete it."],
        ["RUN", "Runs the program. Ctrl-C stops it, and CONT goes on."],
    ],
    "Good to know": [
        ["SCORE=1", "Fails, because SCORE holds the keyword OR. The editor marks such names."],
        ["COUNT, COLOR", "These are one variable: only two characters count."],
        ["A=1:B=2", "A colon puts several statements on one line."],
        ["? 6*7", "A question mark is short for PRINT."],
        ["+ - * / ^", "Arithmetic, to about six digits. + also joins strings."],
        ["= < > <= >= <>", "Comparisons."],
        ["@", "Typed on the screen, it drops the line that you are typing."],
        ["Up arrow", "On the screen, it brings back a line that you typed before."],
    ],
    ...Object.fromEntries(Object.entries(KEYWORDS).map(([title, all]) => [title, all.map((each) => each.slice(1))])),
    Recipes: [
        ["PRINT CHR$(17);", "Goes to the top left of the screen, which has rows 0 to 29 and columns 0 to 63."],
        ["POKE -512+Y,255", "Sets the dots of row Y (0 to 7) of CHR$(192). Codes 192 to 255 are yours to draw."],
        ["CSAVE*1 A", "Records the array A. CLOAD*1 A reads it."],
    ],
    Errors: Object.entries(facts.errors).map(([code, explanation]) => [`?${code} ERROR`, sentence(explanation)]),
};

/** A short reference to the language. @returns {Tab} */
export function referenceTab() {
    const sections = Object.entries(SECTIONS).map(([title, entries]) => {
        const rows = entries.map(([example, meaning]) =>
            el("div", {}, el("dt", {}, el("code", {}, example)), el("dd", {}, meaning)),
        );
        return el("section", {}, el("h3", {}, title), el("dl", {}, ...rows));
    });
    const graphics = Array.from({ length: 64 }, (_, index) => el("li", {}, glyph(128 + index), String(128 + index)));
    const chart = el(
        "section",
        {},
        el("h3", {}, "Graphics, for CHR$ and POKE"),
        el("ul", { class: "chart" }, ...graphics),
    );
    const nothing = el("p", { class: "empty", hidden: true }, "This BASIC has nothing by that name.");
    const search = el("input", { type: "search", placeholder: "Look up a word or an error", "aria-label": "Look up" });
    search.addEventListener("input", () => {
        const matches = (/** @type {Element} */ element) =>
            element.textContent.toUpperCase().includes(search.value.trim().toUpperCase());
        for (const section of [...sections, chart]) {
            section.hidden = !matches(section);
            section
                .querySelectorAll("div")
                .forEach((row) => (row.hidden = !matches(row) && !matches(section.children[0])));
        }
        nothing.hidden = [...sections, chart].some((section) => !section.hidden);
    });
    const panel = el(
        "div",
        { class: "stack reference" },
        search,
        ...sections.slice(0, -1),
        chart,
        ...sections.slice(-1),
        nothing,
    );
    return { id: "help", title: "Help", icon: "help", panel };
}
