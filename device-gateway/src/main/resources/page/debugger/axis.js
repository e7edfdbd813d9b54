/** @import {HistoryMark, HistoryPoint, Moment} from "./api.js" */

/** @typedef {{millis: number, statements: number, place: number, mark?: HistoryMark}} Stop */

/** A typed command is a statement too. Any more between two marks, and something ran. */
const STATEMENTS_AT_A_PROMPT = 2;

/**
 * Lays a stretch of history along a line, whose places go from 0 to 1. The room between two marks grows only with the
 * logarithm of the time and the work between them, so neither a night nor an endless loop crowds out the rest.
 */
export class Axis {
    /** The two ends, and the marks between them. @type {Stop[]} */
    stops;

    /**
     * @param {HistoryPoint} first
     * @param {HistoryMark[]} marks
     * @param {HistoryPoint} last
     */
    constructor(first, marks, last) {
        this.stops = [stopAt(first), ...marks.map((mark) => ({ ...stopAt(mark.point), mark })), stopAt(last)];
        let length = 0;
        this.stops.slice(1).forEach((stop, index) => {
            const { millis, statements } = gap(this.stops[index], stop);
            stop.place = length += 0.3 + Math.log2(1 + Math.min(60, millis / 1000)) / 3 + Math.log2(1 + statements);
        });
        this.stops.forEach((stop) => (stop.place /= length));
    }

    /** A run is divided by its statements, since flat out it may take no time at all. @param {number} place */
    momentAt(place) {
        const [from, to] = this.#around(place);
        const part = (place - from.place) / (to.place - from.place);
        const { millis, statements } = gap(from, to);
        /** @type {Moment} */
        const moment =
            statements > STATEMENTS_AT_A_PROMPT
                ? { statement: String(from.statements + Math.min(statements - 1, Math.floor(part * statements))) }
                : { time: new Date(from.millis + part * millis).toISOString() };
        return moment;
    }

    /** Whether nothing has happened since a stop, so that its moment is the present. @param {Stop} stop */
    isPresent({ mark }) {
        const { statements, millis } = this.stops[this.stops.length - 1];
        return Number(mark?.moment.statement) === statements || Date.parse(mark?.moment.time ?? "") >= millis;
    }

    /** @param {HistoryPoint} point */
    placeOf(point) {
        const here = stopAt(point);
        const index = this.stops.findLastIndex(
            ({ statements, millis }) =>
                statements < here.statements || (statements === here.statements && millis <= here.millis),
        );
        const [from, to] = [this.stops[index], this.stops[index + 1]];
        if (!from || !to) {
            return from ? 1 : 0;
        }
        const [done, whole] = [gap(from, here), gap(from, to)];
        const part =
            whole.statements > STATEMENTS_AT_A_PROMPT
                ? done.statements / whole.statements
                : done.millis / Math.max(1, whole.millis);
        return from.place + Math.min(1, part) * (to.place - from.place);
    }

    /**
     * Where a replay is after a while. It goes at the pace that things happened, but for the waits, which it cuts short.
     *
     * @param {number} place
     * @param {number} elapsed in milliseconds
     * @param {number} longestWait
     */
    advance(place, elapsed, longestWait) {
        const [from, to] = this.#around(place);
        const { millis, statements } = gap(from, to);
        const duration = statements > STATEMENTS_AT_A_PROMPT ? millis : Math.min(millis, longestWait);
        return Math.min(to.place, place + ((to.place - from.place) * elapsed) / Math.max(1, duration));
    }

    /** The stops at or before a place, and after it. @param {number} place */
    #around(place) {
        const index = this.stops.findLastIndex((stop) => stop.place <= place);
        const from = Math.max(0, Math.min(index, this.stops.length - 2));
        return this.stops.slice(from, from + 2);
    }
}

/**
 * @param {HistoryPoint} point
 * @returns {Stop}
 */
function stopAt({ time, statements }) {
    return { millis: Date.parse(time), statements: Number(statements), place: 0 };
}

/**
 * @param {Stop} from
 * @param {Stop} to
 */
function gap(from, to) {
    return { millis: Math.max(0, to.millis - from.millis), statements: Math.max(0, to.statements - from.statements) };
}
