/** @import {Tab} from "./desk.js" */
import { el, sentence } from "../lib/dom.js";
import { facts } from "../lib/facts.js";
import { glyph } from "./glyph.js";

/** Under each heading, an example and what it does. @type {Record<string, string[][]>} */
const SECTIONS = {
    "First steps": [
        ['PRINT "HELLO"', "A line with no number runs at once."],
        ['10 PRINT "HELLO"', "A numbered line joins the program. Type it again to change it, or just 10 to delete it."],
        ["RUN", "Runs the program. Ctrl-C stops it, and CONT goes on."],
        ["LIST", "Shows the program. LIST 100 starts from that line."],
        ["NEW", "Wipes the program. A copy is kept in the Library."],
    ],
    "Good to know": [
        ["SCORE=1", "Fails, because SCORE holds the keyword OR. The editor marks such names."],
        ["COUNT, COLOR", "These are one variable: only two characters count."],
        ["CLEAR 1000", "Strings share 50 bytes until you ask for more."],
        ["A=1:B=2", "A colon puts several statements on one line."],
        ["@", "Typed on the screen, it drops the line that you are typing."],
    ],
    Statements: [
        ['PRINT A;B$,"HI"', "A semicolon joins items, and a comma moves to the next column. ? is short for PRINT."],
        ['INPUT "NAME";N$', "Asks, and waits for an answer. Names of strings end in $."],
        ["LET A=A+1", "Sets a variable. LET may be left out."],
        ["IF A>5 THEN 100", "Jumps, or does the rest of the line, only if it is true. There is no ELSE."],
        ["FOR I=1 TO 9 STEP 2", "Repeats down to NEXT I, at least once."],
        ["GOTO 100", "Goes on from that line."],
        ["GOSUB 500", "Goes there, and comes back at RETURN."],
        ["ON N GOTO 10,20", "Takes the Nth line of the list. GOSUB works too."],
        ["DIM A(20),G(7,7)", "Makes arrays, numbered from 0."],
        ["READ A,B$", "Takes the next items from the DATA lines. RESTORE starts them again."],
        ["DEF FNS(X)=X*X", "Makes a function, to use as FNS(3)."],
        ["REM A NOTE", "Is passed over."],
        ["STOP", "Stops so that you can look at the variables. END just ends."],
    ],
    Numbers: [
        ["+ - * / ^", "Arithmetic, to about six digits."],
        ["= < > <= >= <>", "Comparisons. Join them with AND, OR and NOT."],
        ["INT(RND(1)*6)+1", "A dice throw. RND(1) is from 0 to 1, and INT rounds down."],
        ["ABS SGN SQR EXP LOG", "Size, sign, square root, and e's power and logarithm."],
        ["SIN COS TAN ATN", "Angles are in radians."],
    ],
    Strings: [
        ["A$+B$", "Joins them. LEN(A$) is the length."],
        ["MID$(A$,2,3)", "Three characters from the second. Also LEFT$(A$,3) and RIGHT$(A$,3)."],
        ['ASC("A"), CHR$(65)', "From a character to its code, and back."],
        ['VAL("12"), STR$(12)', "From text to a number, and back."],
    ],
    Screen: [
        ["PRINT CHR$(12)", "Clears the screen. CHR$(17) goes to the top left."],
        ["PRINT TAB(20);X", "Moves to a column. SPC(5) prints five spaces."],
        ["POKE -3968+64*R+C,42", "Puts character 42 in row R (0 to 29), column C (0 to 63). PEEK reads it."],
        ["POKE -512+Y,255", "Sets the dots of row Y (0 to 7) of CHR$(192). Codes 192 to 255 are yours to draw."],
    ],
    Devices: [
        ["CSAVE GAME", "Records the program on the tape in deck 1. CSAVE GAME 2 uses deck 2."],
        ["CLOAD GAME", "Searches on along the tape for it, so rewind first."],
        ["CSAVE*1 A", "Records the array A. CLOAD*1 A reads it."],
        ["LPRINT X", "Prints on paper. LLIST prints the program."],
        ["OUT 7,1", "Sends a byte to a port. INP(7) reads one, and WAIT 7,1 waits for a bit."],
        ["USR(0)", "Calls machine code. BYE enters the Monitor, and PP leaves it."],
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
