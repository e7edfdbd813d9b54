// The two cassette decks, and the shelf of tapes.

/** @import {Deck, TapeContent, TapeFile} from "../lib/api.js" */
/** @import {Commands} from "./commands.js" */
/** @import {Desk, Tab} from "./desk.js" */
import { newId } from "../lib/api.js";
import {
    ask,
    askName,
    attempt,
    button,
    chooseFile,
    count,
    el,
    fill,
    menu,
    sentence,
    setText,
    when,
} from "../lib/dom.js";
import { acceptDrops, downloadChoices, readFile, stem } from "./files.js";

/** @typedef {{id: string, name: string, length: number, updateTime: string}} Tape */

const END = 1 << 20;

/**
 * @param {Desk} desk
 * @param {Commands} commands
 * @returns {Tab}
 */
export function tapesTab(desk, commands) {
    const { connection, machine, tabs } = desk;
    const decks = [1, 2].map((unit) => new DeckView(desk, commands, unit));
    const shelf = el("div", { id: "shelf" });
    let visible = false;
    let listed = "";

    const item = (/** @type {Tape} */ { id: tapeId, name, length, updateTime }) => {
        const inDeck = machine.decks.find((deck) => deck.tapeId === tapeId);
        const content = async () => ({
            name,
            file: (await connection.call("TapeService/GetTape", { tapeId })).content.image,
        });
        const remove = async () => {
            if (await ask(`Delete ${name}?`, [el("p", {}, "All that is on it goes for good.")], ["Delete"])) {
                await connection.call("TapeService/DeleteTape", { tapeId }).then(refresh);
            }
        };
        const insert = (/** @type {number} */ unit) =>
            button(`Deck ${unit}`, () => commands.change("TapeService/InsertTape", { unit, tapeId }), {
                title: `Put it in deck ${unit}`,
            });
        return el(
            "li",
            {},
            el(
                "div",
                { class: "grow" },
                el("b", {}, name),
                el("p", { class: "muted" }, `${count(length, "byte")} · ${when(updateTime)}`),
            ),
            ...(inDeck ? [el("span", { class: "badge good" }, `in deck ${inDeck.unit}`)] : [insert(1), insert(2)]),
            menu(
                `More for ${name}`,
                [...downloadChoices(desk, content, false), button("Delete…", remove, { kind: "danger" })],
                { icon: "more", bare: true },
            ),
        );
    };
    const showShelf = async () => {
        try {
            /** @type {Tape[]} */
            const tapes = await connection.list("TapeService/ListTapes", "tapes");
            const none = el("p", { class: "empty" }, "Your tapes are kept here. CSAVE starts one.");
            fill(shelf, tapes.length > 0 ? el("ul", { class: "items" }, ...tapes.map(item)) : none);
        } catch (error) {
            fill(shelf, el("p", { class: "empty" }, sentence(/** @type {Error} */ (error).message)));
        }
    };
    const refresh = () => Promise.all([showShelf(), ...decks.map((deck) => deck.listFiles())]);

    machine.on("change", () => {
        machine.decks.forEach((deck) => decks[deck.unit - 1].show(deck));
        if (machine.decks.some((deck) => deck.motorOn)) {
            tabs.flag("tapes");
        }
    });
    // The lists come from what is committed, which may trail the decks by one commit.
    let settled = true;
    machine.on("saved", () => {
        const now = JSON.stringify(machine.decks.map(({ hasTape, tapeId, length }) => [hasTape, tapeId, length]));
        if (visible && (now !== listed || !settled)) {
            void attempt(async () => {
                listed = now;
                await refresh();
                settled = decks.every((deck) => deck.isListed);
            });
        }
    });

    const panel = el(
        "div",
        { class: "stack" },
        el("div", { class: "decks" }, ...decks.map((deck) => deck.element)),
        el("div", { class: "stack writes" }, el("h3", {}, "Your tapes"), shelf),
    );
    const onShow = (/** @type {boolean} */ shown) => (visible = shown) && refresh();
    return { id: "tapes", title: "Tapes", icon: "tape", panel, onShow };
}

/** One deck: the cassette, its counter and buttons, and what is on it. */
class DeckView {
    #desk;
    #commands;
    #unit;
    #label = el("span", { class: "label" });
    #counter = el("span", { class: "counter", title: "Bytes from the start of the tape" });
    #files = el("ul", { class: "items files" });
    #listedLength = 0;
    /** @type {HTMLButtonElement[]} */
    #needTape;

    /**
     * @param {Desk} desk
     * @param {Commands} commands
     * @param {number} unit
     */
    constructor(desk, commands, unit) {
        this.#desk = desk;
        this.#commands = commands;
        this.#unit = unit;
        const wind = (/** @type {number} */ position) => commands.change("TapeService/WindTape", { unit, position });
        this.#needTape = [
            button("Rewind", () => wind(0), { icon: "rewind", bare: true }),
            button("Wind to the end", () => wind(END), { icon: "forward", bare: true }),
            button("Eject", () => commands.change("TapeService/EjectTape", { unit }), { icon: "eject", bare: true }),
        ];
        const fromFile = async () => {
            const file = await chooseFile();
            await (file && this.#insertFile(file));
        };
        const blank = async () => {
            const name = await askName("A blank tape", "My tape", "Insert");
            await (name && this.#insertNew(name, ""));
        };
        const content = async () => {
            const { deck, content: tape } = await this.#get();
            if (!tape.image) {
                throw new Error(`there is nothing recorded in deck ${unit}`);
            }
            return { file: tape.image, name: deck.tapeName || "tape" };
        };
        const inserts = [
            button("A .tape or .wav file…", fromFile, { icon: "open" }),
            button("A blank tape…", blank, { icon: "add" }),
        ];
        const reels = el("span", { class: "window" }, el("span", { class: "reel" }), el("span", { class: "reel" }));
        this.element = el(
            "section",
            { id: `deck-${unit}`, class: "deck", "aria-label": `Deck ${unit}` },
            el(
                "div",
                { class: "recorder" },
                el(
                    "div",
                    { class: "row" },
                    el("b", { class: "grow" }, `DECK ${unit}`),
                    el("span", { class: "lamp" }),
                    this.#counter,
                ),
                el("div", { class: "cassette" }, this.#label, reels),
                el(
                    "div",
                    { class: "buttons writes" },
                    ...this.#needTape,
                    menu("Insert", inserts, { icon: "add", bare: true }),
                    menu("Download", downloadChoices(desk, content, false), { icon: "download", bare: true }),
                ),
            ),
            this.#files,
        );
        acceptDrops(desk, (file) => this.#insertFile(file), this.element);
    }

    /** Whether the list of files is of the tape as it is now. */
    get isListed() {
        return this.#listedLength === this.#desk.machine.decks[this.#unit - 1]?.length;
    }

    /** @param {Deck} deck */
    show({ hasTape, tapeName, position, length, motorOn }) {
        this.element.classList.toggle("loaded", hasTape);
        this.element.classList.toggle("turning", motorOn);
        this.element.style.setProperty("--wound", String(length > 0 ? position / length : 0));
        setText(this.#label, hasTape ? tapeName || "No label" : "Empty. Drop a tape here.");
        setText(this.#counter, String(position).padStart(5, "0"));
        this.#needTape.forEach((control) => (control.disabled = !hasTape));
    }

    async listFiles() {
        const { deck, content } = await this.#get();
        this.#listedLength = deck.length;
        const record = async () => {
            const name = el("input", {
                value: "PROG",
                required: true,
                pattern: "[A-Za-z][A-Za-z0-9]{0,4}",
                maxlength: 5,
            });
            const field = el(
                "label",
                { class: "field" },
                "Name: a letter, and up to four more letters or digits",
                name,
            );
            if (await ask("Record the machine's program", [field], ["Record"])) {
                this.#commands.enter(this.#command("CSAVE", name.value.toUpperCase()));
            }
        };
        fill(
            this.#files,
            ...content.files.map((file) => this.#fileItem(file)),
            el(
                "li",
                { class: "writes" },
                button("Record the program", record, { icon: "save", kind: "quiet grow", title: "Types CSAVE" }),
            ),
        );
    }

    /** @param {TapeFile} file */
    #fileItem({ name, basic, length, damage }) {
        const load = async () => {
            await this.#commands.change("TapeService/WindTape", { unit: this.#unit, position: 0 });
            this.#commands.enter(this.#command("CLOAD", name));
        };
        const about = el("span", { class: "muted" }, ` ${count(length, "byte")}${basic ? "" : ", code"}`);
        return el(
            "li",
            {},
            el(
                "div",
                { class: "grow" },
                el("code", {}, name),
                about,
                damage && el("p", { class: "damage" }, sentence(damage)),
            ),
            basic && !damage && button("Load", load, { kind: "writes", title: "Rewinds, and types CLOAD" }),
        );
    }

    /**
     * @param {string} keyword
     * @param {string} name
     */
    #command(keyword, name) {
        return `${keyword} "${name}"${this.#unit === 1 ? "" : " 2"}`;
    }

    async #get() {
        const request = { sessionId: this.#desk.session.id, unit: this.#unit };
        return /** @type {{deck: Deck, content: TapeContent}} */ (
            await this.#desk.connection.call("TapeService/GetDeck", request)
        );
    }

    /** @param {File} chosen */
    async #insertFile(chosen) {
        await this.#insertNew(stem(chosen.name), (await readFile(this.#desk, chosen)).file);
    }

    /**
     * @param {string} name
     * @param {string} file
     */
    async #insertNew(name, file) {
        const { tape } = await this.#desk.connection.call("TapeService/CreateTape", { requestId: newId(), name, file });
        await this.#commands.change("TapeService/InsertTape", { unit: this.#unit, tapeId: tape.id });
    }
}
