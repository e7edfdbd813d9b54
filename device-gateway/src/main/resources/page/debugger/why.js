/** @import {Message} from "../lib/api.js" */
/** @import {Playhead} from "./playhead.js" */
import { COLUMNS, Screen } from "../lib/screen.js";

/** The server searches for three seconds at a time, out of the ten that a student may spend at once. */
const MOST_SEARCHES = 2;

/** Goes to whatever last set a variable or a character, and says what it found. It fires "change". */
export class Why extends EventTarget {
    /** It lasts until the playhead is sent elsewhere. */
    answer = "";

    #playhead;
    #moves = 0;
    #isAsking = false;

    /** @param {Playhead} playhead */
    constructor(playhead) {
        super();
        this.#playhead = playhead;
        playhead.addEventListener("move", () => {
            this.#moves++;
            this.#say("");
        });
    }

    /** @param {string} variable */
    aboutVariable(variable) {
        const { variables = [], arrays = [] } = this.#playhead.state ?? {};
        const found = [...variables, ...arrays.flatMap(({ elements }) => elements)].find(
            ({ name }) => name === variable,
        );
        return this.#alone(() => this.#find({ variable }, `Why is ${variable} ${found?.value.trim()}?`, "set it"));
    }

    /** @param {number} cell */
    aboutCell(cell) {
        const playhead = this.#playhead;
        const code = playhead.screen.cells[cell];
        const character = playhead.screen.characterAt(cell);
        const place = `row ${Math.floor(cell / COLUMNS)}, column ${cell % COLUMNS}`;
        return this.#alone(async () => {
            await playhead.catchUp();
            const { state } = playhead;
            const committed = new Screen();
            if (state) {
                committed.apply(state.frame);
            }
            if (state?.previous && committed.cells[cell] !== code) {
                await playhead.seek(state.previous);
                return this.#say("That character moved, so the picture is held still. Click it again.");
            }
            const question = character === " " ? `Why is ${place} blank?` : `Why is ${character} in ${place}?`;
            return this.#find({ cell }, question, character === " " ? "cleared it" : "put it there");
        });
    }

    /** A question that comes while another is out is dropped, so that clicks do not pile up. @param {() => Promise<void>} ask */
    async #alone(ask) {
        if (!this.#isAsking) {
            this.#isAsking = true;
            await ask()
                .catch((error) => this.#say(`That cannot be answered just now: ${error.message}.`))
                .finally(() => (this.#isAsking = false));
        }
    }

    /**
     * @param {{variable: string} | {cell: number}} subject
     * @param {string} question
     * @param {string} deed
     */
    async #find(subject, question, deed) {
        const playhead = this.#playhead;
        const moves = this.#moves;
        const moment = playhead.moment ?? (playhead.state ? { statement: playhead.state.point.statements } : undefined);
        this.#say(`${question} Looking back…`);
        /** @type {Message} */
        let found = { searchOn: { sessionId: playhead.sessionId, moment, ...subject } };
        for (let search = 0; found.searchOn && search < MOST_SEARCHES; search++) {
            found = await playhead.connection.call("HistoryService/FindOrigin", found.searchOn);
            if (moves !== this.#moves) {
                return;
            }
        }
        if (found.moment) {
            await playhead.seek(found.moment);
            if (playhead.moment && playhead.moment !== found.moment) {
                return;
            }
        }
        const line = found.statement?.line;
        /** @type {Record<string, string>} */
        const answers = {
            ORIGIN_STATEMENT: `${line === undefined ? "A typed command" : `Line ${line}`} ${deed}. You are just before that, so Step shows it happen.`,
            ORIGIN_PROMPT: "No line of the program did it. It came at this moment, from typing or from BASIC itself.",
            ORIGIN_NOTHING: "Nothing has ever set it.",
            ORIGIN_BEFORE_HISTORY: "That happened before the start of the timeline.",
        };
        this.#say(
            `${question} ${answers[found.origin] ?? "That was too long ago. Drag the timeline back, and ask again."}`,
        );
    }

    /** @param {string} answer */
    #say(answer) {
        this.answer = answer;
        this.dispatchEvent(new Event("change"));
    }
}
