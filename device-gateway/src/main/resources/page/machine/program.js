/** @import {Commands} from "./commands.js" */
/** @import {Desk, Tab} from "./desk.js" */
/** @import {Warning} from "./editor.js" */
/** @import {Inspector} from "./inspector.js" */
import { fileOf } from "../lib/api.js";
import { ask, attempt, button, chooseFile, el, fill, icon, menu, sentence, toast } from "../lib/dom.js";
import { recall, remember } from "../lib/identity.js";
import { throttled } from "../lib/timing.js";
import { Editor } from "./editor.js";
import { downloadChoices, readFile, stem } from "./files.js";
import { indexOfLine, wasInterrupted } from "./inspector.js";
import { saveToLibrary } from "./library.js";

const CHECK_MS = 400;

/** What the program is called, and which revision of that name in the library it came from; 0 if none. */
/** @typedef {{name: string, revision: number}} Origin */

/** The editor. It follows the machine's program until it is edited, and from then is a draft until it is loaded. */
export class ProgramTab {
    #desk;
    #inspector;
    #commands;
    #editor = new Editor();
    #notice = el("div", { id: "draft", class: "draft" });
    #warnings = el("ul", { id: "warnings", class: "warnings", "aria-label": "Warnings" });
    #check = throttled(() => void this.#checkNow(), CHECK_MS);
    /** @type {Origin} */
    #origin = { name: "", revision: 0 };
    /** The machine's listing when the editor last agreed with it, and the editor's text then. */
    #agreed = { listing: "", text: "" };
    #noticeShown = "";

    /**
     * @param {Desk} desk
     * @param {Inspector} inspector
     * @param {Commands} commands
     */
    constructor(desk, inspector, commands) {
        this.#desk = desk;
        this.#inspector = inspector;
        this.#commands = commands;
        this.#restoreDraft();
        const { box } = this.#editor;
        box.addEventListener("input", () => this.#edited());
        box.addEventListener("keydown", (event) => {
            if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
                event.preventDefault();
                void attempt(() => this.run());
            }
        });
        inspector.onLook((seen) => this.#follow(seen.listing));
        desk.machine.on("change", () => this.#point());
        desk.machine.screen.addEventListener("change", () => this.#point());
        commands.typing.onListing = (text) => attempt(() => this.#takePaste(text));

        const open = async () => {
            const file = await chooseFile();
            await (file && this.openFile(file));
        };
        const content = () => ({ file: fileOf(this.#listing()), name: this.#origin.name || "program" });
        const tools = el(
            "div",
            { class: "row" },
            button("Open", open, {
                icon: "open",
                kind: "writes",
                title: "A listing, tape or recording. Or drop it here.",
            }),
            button("Save", () => this.#save(), { icon: "save", kind: "writes", title: "Keep it in your library" }),
            menu("Download", downloadChoices(desk, content, true), { icon: "download" }),
            el("span", { class: "grow" }),
            button("Examples", () => desk.tabs.show("library"), { icon: "library", kind: "writes quiet" }),
        );
        const panel = el("div", { class: "program" }, tools, this.#editor.element, this.#warnings, this.#notice);
        /** @type {Tab} */
        this.tab = { id: "program", title: "Program", icon: "program", panel };
    }

    get #isDraft() {
        return this.#editor.text !== this.#agreed.text;
    }

    /** Runs what the editor shows. */
    async run() {
        if (this.#isDraft) {
            await this.#load();
        }
        this.#commands.enter("RUN");
    }

    /** @param {number} number BASIC's */
    showLine(number) {
        const lines = this.#editor.text.split("\n");
        const index = indexOfLine(lines, number);
        this.#desk.tabs.show("program");
        if (index >= 0) {
            this.#editor.select(index + 1, lines[index].length + 1, 0);
        }
    }

    /**
     * Puts a program in the machine and in the editor, unless the user would rather keep their draft.
     *
     * @param {object} program a sorcerer.v1.ProgramSource
     * @param {Origin} origin
     */
    async open(program, origin) {
        if (!(await this.#mayDropDraft())) {
            return false;
        }
        await this.#commands.change("SessionService/LoadProgram", { program });
        const { listing } = await this.#inspector.look();
        this.#origin = origin;
        this.#agree(listing, listing);
        this.#desk.tabs.show("program");
        this.#editor.element.scrollTop = 0;
        return true;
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
        if (await this.open({ file }, { name: stem(chosen.name), revision: 0 })) {
            const go = read.goAddress?.toString(16).toUpperCase().padStart(4, "0");
            toast(go ? `Machine code is loaded. Type BYE, and then GO ${go}.` : `${chosen.name} is loaded. Press Run.`);
            if (read.warnings.length > 0) {
                const items = read.warnings.map((/** @type {string} */ text) => el("li", {}, sentence(text)));
                await ask(`Notes on ${chosen.name}`, [el("ul", { class: "items" }, ...items)], []);
            }
        }
    }

    /** @param {string} text */
    async #takePaste(text) {
        if (await this.#mayDropDraft()) {
            this.#editor.text = (this.#inspector.latest?.listing ?? "") + text;
            this.#edited();
            this.#desk.tabs.show("program");
            toast("Typing would have spoiled some of those lines, so they are in the editor. Run loads them.");
        }
    }

    async #mayDropDraft() {
        const warning = el("p", {}, "The editor has changes that are not in the machine.");
        return (
            !this.#isDraft ||
            !this.#editor.text.trim() ||
            (await ask("Drop your changes?", [warning], ["Drop them"])) !== ""
        );
    }

    #listing() {
        if (!this.#editor.text.trim()) {
            throw new Error("the editor is empty; write a program first, or take an example from the Library");
        }
        return this.#editor.text;
    }

    async #load() {
        const text = this.#listing();
        await this.#commands.change("SessionService/LoadProgram", { program: { file: fileOf(text) } });
        this.#agreed = { listing: (await this.#inspector.look()).listing, text };
        this.#edited();
    }

    async #save() {
        this.#origin = await saveToLibrary(this.#desk, fileOf(this.#listing()), this.#origin);
        this.#keepDraft();
    }

    /** @param {string} listing the machine's */
    #follow(listing) {
        if (listing === this.#editor.text || (!this.#isDraft && listing !== this.#agreed.listing)) {
            this.#agree(listing, listing);
        } else {
            this.#showNotice();
        }
    }

    /**
     * @param {string} listing
     * @param {string} text
     */
    #agree(listing, text) {
        const changed = text !== this.#editor.text;
        this.#agreed = { listing, text };
        this.#editor.text = text;
        this.#keepDraft();
        this.#showNotice();
        this.#point();
        if (changed) {
            this.#check();
        }
    }

    #edited() {
        this.#keepDraft();
        this.#showNotice();
        this.#point();
        this.#check();
    }

    #point() {
        const { status, writable } = this.#desk.machine;
        const midRun = status?.waiting && status.activity !== "ACTIVITY_READY";
        const stopped = status && (midRun || status.errorCode || wasInterrupted(this.#desk.machine));
        this.#editor.pointAt(stopped ? indexOfLine(this.#editor.text.split("\n"), status.line) : -1);
        this.#editor.box.readOnly = !writable;
    }

    #showNotice() {
        const machines = this.#inspector.latest?.listing ?? this.#agreed.listing;
        const both = machines !== this.#agreed.listing;
        const text = !this.#isDraft ? "" : both ? "The machine's program has changed too." : "Not in the machine yet.";
        if (text === this.#noticeShown && this.#notice.hasChildNodes()) {
            return;
        }
        this.#noticeShown = text;
        const revert = async () => {
            if (await this.#mayDropDraft()) {
                const { listing } = await this.#inspector.look();
                this.#agree(listing, listing);
            }
        };
        this.#notice.className = text ? "draft notice warn" : "draft muted";
        if (text) {
            fill(
                this.#notice,
                el("span", { class: "grow" }, text),
                button("Revert", revert, { kind: "quiet", title: "Show the machine's program again" }),
                button("Load", () => this.#load(), { icon: "load", title: "Replace the machine's program with this" }),
            );
        } else {
            fill(this.#notice, icon("check"), "This is the program in the machine.");
        }
    }

    async #checkNow() {
        const listing = this.#editor.text;
        const asked =
            listing.trim() && this.#desk.connection.call("FileService/CheckListing", { listing }).catch(() => null);
        /** @type {Warning[]} */
        const warnings = (asked && (await asked)?.warnings) || [];
        if (listing === this.#editor.text) {
            this.#editor.mark(warnings);
            const lines = listing.split("\n");
            fill(
                this.#warnings,
                ...warnings.map((warning) => this.#warningItem(warning, lines[warning.line - 1] ?? "")),
            );
        }
    }

    /**
     * @param {Warning} warning
     * @param {string} source the line that it is about
     */
    #warningItem({ line, column, length, message }, source) {
        const onclick = () => line > 0 && this.#editor.select(line, column, length);
        const number = el("b", {}, /^\s*(\d{1,5})/.exec(source)?.[1] ?? "");
        return el("li", {}, el("button", { onclick }, icon("warning"), number, el("span", {}, sentence(message))));
    }

    #keepDraft() {
        const draft = this.#isDraft ? { text: this.#editor.text, agreed: this.#agreed } : {};
        remember(`draft.${this.#desk.session.id}`, JSON.stringify({ origin: this.#origin, ...draft }));
    }

    #restoreDraft() {
        const kept = JSON.parse(recall(`draft.${this.#desk.session.id}`) || "{}");
        this.#origin = kept.origin ?? this.#origin;
        if (kept.agreed && this.#desk.machine.writable) {
            this.#agreed = kept.agreed;
            this.#editor.text = kept.text;
            this.#check();
        }
    }
}
