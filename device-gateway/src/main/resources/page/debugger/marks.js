/** @import {Connection} from "../lib/connection.js" */
/** @import {HistoryMark, HistoryPoint} from "./api.js" */
import { Axis } from "./axis.js";

/** What a timeline can span. */
export const SPANS = ["Last run", "Last hour", "Everything"];
const HOUR_MS = 3600000;

/** The marks of a session's history. It asks only for those that it lacks. */
export class Marks {
    #connection;
    #sessionId;
    /** Oldest first. @type {HistoryMark[]} */
    #marks = [];
    /** From when to when they are complete. */
    #known = { from: Infinity, to: 0 };
    /** @type {{first?: HistoryPoint, last?: HistoryPoint}} */
    #ends = {};

    /**
     * @param {Connection} connection
     * @param {string} sessionId
     */
    constructor(connection, sessionId) {
        this.#connection = connection;
        this.#sessionId = sessionId;
    }

    /**
     * @param {string} span one of SPANS; the hour is the last of the history, however long ago that was
     * @returns {Promise<Axis | null>} null if there is no history
     */
    async read(span) {
        if (!this.#ends.last) {
            this.#ends = await this.#list({ pageSize: 1 });
        }
        const end = Date.parse(this.#ends.last?.time ?? "") || 0;
        const since = span === "Everything" ? 0 : Math.max(0, end - HOUR_MS);
        await this.#fetchFrom(since < this.#known.from ? since : this.#known.to);
        const { first, last } = this.#ends;
        if (!first || !last) {
            return null;
        }
        const start = Math.max(since, Date.parse(first.time));
        let marks = this.#marks.filter(({ point }) => Date.parse(point.time) >= start);
        const run = span === "Last run" ? marks.findLastIndex(({ kind }) => kind === "MARK_KIND_RUN") : -1;
        marks = marks.slice(Math.max(0, run));
        const isWhole = run < 0 && start === Date.parse(first.time);
        // Checkpoints are the platform's own business, but tell where a long run had got to.
        const shown = marks.filter(({ kind }) => kind !== "MARK_KIND_CHECKPOINT");
        return new Axis(isWhole ? first : (marks[0]?.point ?? last), shown, last);
    }

    /** @param {number} from */
    async #fetchFrom(from) {
        const marks = this.#marks.filter(({ point }) => Date.parse(point.time) < from);
        let page = { nextPageToken: "" };
        do {
            const startTime = new Date(from).toISOString();
            const answer = await this.#list({ startTime, pageSize: 1000, pageToken: page.nextPageToken });
            marks.push(...answer.marks);
            page = this.#ends = answer;
        } while (page.nextPageToken);
        this.#marks = marks;
        this.#known = {
            from: Math.min(from, this.#known.from),
            to: Date.parse(marks.at(-1)?.point.time ?? "") || from,
        };
    }

    /**
     * @param {object} fields
     * @returns {Promise<any>}
     */
    #list(fields) {
        return this.#connection.call("HistoryService/ListMoments", { sessionId: this.#sessionId, ...fields });
    }
}

/** What happened, in a few words. @param {HistoryMark} mark */
export function describeMark({ kind, text, line }) {
    const where = line === undefined ? "" : ` in line ${line}`;
    /** @type {Record<string, string>} */
    const words = {
        MARK_KIND_TYPED: text ? `Typed ${text}` : "Pressed Enter",
        MARK_KIND_RUN: "The run begins",
        MARK_KIND_END: `The run ${text === "END" ? "ends" : "stops"}${where}`,
        MARK_KIND_ERROR: `${text} error${where}`,
        MARK_KIND_LOAD: "The program goes in",
        MARK_KIND_RESET: "Reset",
        MARK_KIND_TAPE: "A tape goes in",
    };
    return words[kind] ?? "";
}
