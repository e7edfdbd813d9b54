/** @import {Commands} from "./commands.js" */
/** @import {Desk, Tab} from "./desk.js" */
/** @import {Warning} from "../editor/editor.js" */
import { keymap, placeholder } from "/vendor/codemirror/view.js";
import { breakpointMargin } from "../debugger/margin.js";
import { Editor } from "../editor/editor.js";
import { indexOfLine, lacksNumber, numberLines } from "../editor/numbering.js";
import { fileOf } from "../lib/api.js";
import {
    ask,
    attempt,
    button,
    chooseFile,
    count,
    el,
    fill,
    icon,
    menu,
    saveFile,
    sentence,
    toast,
} from "../lib/dom.js";
import { facts } from "../lib/facts.js";
import { recall, remember } from "../lib/identity.js";
import { throttled } from "../lib/timing.js";
import { downloadChoices, readFile, startCode, stem } from "./files.js";
import { saveToLibrary } from "./library.js";
import { replaceProgram, showMachineVersions } from "./versions.js";

const CHECK_MS = 400;

/** What the program is called, and which revision of that name in the library it came from; 0 if none. */
/** @typedef {{name: string, revision: number}} Origin */

/** The editor, which shows the machine's program and changes it. */
export class ProgramTab {
    #desk;
    #commands;
    #editor;
    #notice = el("div", { id: "program-notice", class: "notice warn", hidden: true });
    #warnings = el("ul", { id: "warnings", class: "warnings", "aria-label": "Warnings" });
    #check = throttled(() => void this.#checkNow(), CHECK_MS);
    /** The machine code that was opened last, for Run. @type {{file: string, go: string} | undefined} */
    #code;

    /**
     * @param {Desk} desk
     * @param {Commands} commands
     */
    constructor(desk, commands) {
        this.#desk = desk;
        this.#commands = commands;
        const { source, stepper, playhead } = desk;
        this.#editor = new Editor("Program listing", [
            keymap.of([{ key: "Mod-Enter", run: () => Boolean(attempt(() => this.run())) }]),
            placeholder('10 PRINT "WRITE A PROGRAM HERE"'),
            breakpointMargin(stepper),
        ]);
        this.#editor.element.id = "listing";
        this.#editor.element.addEventListener("focusout", () => source.flush());
        this.#editor.addEventListener("edit", () => {
            source.edit(this.#editor.text);
            this.#point();
            this.#check();
        });
        let { generation } = source;
        source.addEventListener("text", () => {
            if (source.text !== this.#editor.text) {
                this.#check();
            }
            if (source.generation === generation) {
                this.#editor.text = source.text;
            } else {
                // Another program's lines have nothing to do with these breakpoints.
                stepper.setBreakpoints(generation === "" ? stepper.breakpoints : []);
                generation = source.generation;
                this.#editor.open(source.text);
            }
            this.#showNotice();
            this.#point();
        });
        desk.machine.on("change", () => this.#point());
        playhead.addEventListener("change", () => this.#point());
        desk.machine.screen.addEventListener("change", () => this.#point());
        commands.typing.onListing = (text) => this.#takePaste(text);

        const open = async () => {
            const file = await chooseFile();
            await (file && this.openFile(file));
        };
        const name = () => this.#origin.name || "program";
        const downloads = [
            button("Listing (.bas)", () => saveFile(`${name()}.bas`, [this.#listing()])),
            ...downloadChoices(desk, () => ({ file: fileOf(this.#listing()), name: name() }), true),
        ];
        const tools = el(
            "div",
            { class: "row" },
            button("Open", open, {
                icon: "open",
                kind: "writes",
                title: "A listing, tape or recording. Or drop it here.",
            }),
            button("Save", () => this.#save(), { icon: "save", kind: "writes", title: "Keep a copy, under a name" }),
            menu("Download", downloads, { icon: "download" }),
            button("Renumber", () => this.#renumber(), {
                icon: "renumber",
                kind: "writes",
                title: "Numbers the lines 10, 20, 30, and mends the jumps",
            }),
            button("Versions", () => showMachineVersions(desk), {
                icon: "transcript",
                kind: "writes quiet last",
                title: "What this program was before",
            }),
        );
        const panel = el("div", { class: "program" }, tools, this.#editor.element, this.#warnings, this.#notice);
        /** @type {Tab} */
        this.tab = { id: "program", title: "Program", icon: "program", panel };
    }

    /** A name lasts until the program is replaced. @returns {Origin} */
    get #origin() {
        const kept = JSON.parse(recall(`origin.${this.#desk.session.id}`) || "{}");
        return kept.generation === this.#desk.source.generation ? kept : { name: "", revision: 0 };
    }

    set #origin({ name, revision }) {
        const { session, source } = this.#desk;
        remember(`origin.${session.id}`, JSON.stringify({ name, revision, generation: source.generation }));
    }

    /** Runs what the editor shows, or else the machine code that was opened. */
    run() {
        if (this.#desk.source.tooLong) {
            throw new Error("the text is too long to be a program; shorten it first");
        }
        const code = this.#editor.text.trim() ? undefined : this.#code;
        if (code) {
            void attempt(() => startCode(this.#commands, code));
        } else {
            this.#commands.enter("RUN");
        }
    }

    /** @param {number} number BASIC's */
    showLine(number) {
        const lines = this.#editor.text.split("\n");
        const index = indexOfLine(lines, number);
        this.#desk.tabs.show("program");
        if (index >= 0) {
            this.#editor.select({ line: index + 1, column: lines[index].length + 1, length: 0 });
        }
    }

    /**
     * Replaces the machine's program. The one before is kept.
     *
     * @param {object} program a sorcerer.v1.ProgramSource
     * @param {Origin} origin
     */
    async open(program, origin) {
        await replaceProgram(this.#desk, program, { name: origin.name });
        this.#origin = origin;
        this.#code = undefined;
        this.#desk.tabs.show("program");
    }

    /** @param {File} chosen */
    async openFile(chosen) {
        const { file, read } = await readFile(this.#desk, chosen);
        if (read.problem) {
            throw new Error(`${chosen.name}: ${read.problem}. Under Tapes, it can still go in a deck`);
        }
        if (read.tape?.files.length > 1) {
            // What follows the program goes into deck 1 if that is empty, ready for the program's own CLOAD.
            await this.#commands.change("TapeService/EjectTape", { unit: 1 });
        }
        await this.open({ file }, { name: stem(chosen.name), revision: 0 });
        const go = read.goAddress?.toString(16).toUpperCase().padStart(4, "0");
        this.#code = go && { file, go };
        const typed = go && this.#editor.text.trim();
        toast(typed ? `Machine code is loaded. Type BYE, and then GO ${go}.` : `${chosen.name} is loaded. Press Run.`);
        if (read.warnings.length > 0) {
            const items = read.warnings.map((/** @type {string} */ text) => el("li", {}, sentence(text)));
            await ask(`Notes on ${chosen.name}`, [el("ul", { class: "items" }, ...items)], []);
        }
    }

    /** @param {string} pasted */
    #takePaste(pasted) {
        this.#editor.edit(this.#editor.text.replace(/[^\n]$/, "$&\n") + pasted.replace(/\r\n?/g, "\n"));
        this.#desk.source.flush();
        this.#desk.tabs.show("program");
        toast("Typing would have spoiled some of those lines, so they went straight into the program.");
    }

    #listing() {
        if (!this.#editor.text.trim()) {
            throw new Error("the editor is empty; write a program first, or take an example from the Library");
        }
        return this.#editor.text;
    }

    async #save() {
        this.#origin = await saveToLibrary(this.#desk, this.#listing(), this.#origin);
    }

    async #renumber() {
        const before = this.#listing();
        const { listing, warnings } = await this.#desk.connection
            .call("FileService/RenumberListing", { listing: before })
            .catch((error) => Promise.reject(new Error(`nothing was renumbered: ${error.message}`)));
        if (this.#editor.text !== before) {
            throw new Error("the program changed just then, so nothing was renumbered; try again");
        }
        this.#editor.edit(listing);
        this.#editor.focusUnlessTouch();
        if (warnings.length > 0) {
            const others = warnings.length > 1 ? ` The warnings show ${count(warnings.length - 1, "other")}.` : "";
            toast(`Renumbered. But ${warnings[0].message}.${others}`, "bad");
        } else {
            toast(listing === before ? "The numbers already go up in tens." : "Renumbered, with every jump mended.");
        }
    }

    #point() {
        const { machine, source, stepper, playhead } = this.#desk;
        const { status, writable } = machine;
        const midRun = status?.waiting && status.activity !== "ACTIVITY_READY";
        const stopped = status && (midRun || status.errorCode || machine.wasInterrupted);
        const stepped = stepper.isStopped || (stepper.isSlow && stepper.isGoing);
        const line = stepped ? playhead.state?.statement?.line : stopped ? status.line : undefined;
        this.#editor.pointAt(line === undefined ? -1 : indexOfLine(this.#editor.text.split("\n"), line));
        this.#editor.readOnly = !writable || source.generation === "";
    }

    #showNotice() {
        const { source } = this.#desk;
        const loose = this.#editor.text.split("\n").filter(lacksNumber).length;
        const [lines, them] = loose === 1 ? ["1 line has", "it"] : [`${count(loose, "line")} have`, "them"];
        const trouble = source.tooLong
            ? `Not saved: a program is at most ${count(facts.longestProgram, "character")}.`
            : source.problem && sentence(source.problem);
        const text = trouble || (loose > 0 ? `${lines} no number, so Run skips ${them}.` : "");
        const number = () => {
            const numbered = numberLines(this.#editor.text);
            this.#editor.edit(numbered);
            if (numbered.split("\n").some(lacksNumber)) {
                throw new Error("no number is free between some lines; press Renumber first, to make room");
            }
        };
        this.#notice.hidden = !text;
        if (text !== this.#notice.firstChild?.textContent) {
            fill(
                this.#notice,
                el("span", { class: "grow" }, text),
                !trouble && button(`Number ${them}`, number, { kind: "writes" }),
            );
        }
    }

    async #checkNow() {
        this.#showNotice();
        const listing = this.#editor.text;
        const asked =
            listing.trim() && this.#desk.connection.call("FileService/CheckListing", { listing }).catch(() => null);
        /** @type {Warning[]} */
        const warnings = (asked && (await asked)?.warnings) || [];
        if (listing === this.#editor.text) {
            const lines = listing.split("\n");
            fill(
                this.#warnings,
                ...this.#editor
                    .mark(warnings)
                    .map((warning) => this.#warningItem(warning, lines[warning.line - 1] ?? "")),
            );
        }
    }

    /**
     * @param {Warning} warning
     * @param {string} source the line that it is about
     */
    #warningItem({ line, column, length, message }, source) {
        const onclick = () => line > 0 && this.#editor.select({ line, column, length });
        const number = el("b", {}, /^\s*(\d{1,5})/.exec(source)?.[1] ?? "");
        return el("li", {}, el("button", { onclick }, icon("warning"), number, el("span", {}, sentence(message))));
    }
}
