// The messages of history.proto, in protobuf's JSON form.

/** @import {Frame, SessionStatus} from "../lib/api.js" */

/** One of the two. @typedef {{statement?: string, time?: string}} Moment */
/** @typedef {{time: string, statements: string}} HistoryPoint */
/** @typedef {{kind: string, point: HistoryPoint, moment: Moment, text: string, line?: number}} HistoryMark */
/** @typedef {{line?: number, before: string, text: string, after: string}} StatementPlace */
/** @typedef {{name: string, value: string, changed: boolean}} VariableValue */
/** @typedef {{name: string, bounds: number[], elements: VariableValue[], size: number}} ArrayValue */
/** @typedef {{line?: number, loop?: {variable: string, limit: string, step: string}, changed: boolean}} StackFrame */

/**
 * An InspectMomentResponse.
 *
 * @typedef {object} MachineState
 * @property {HistoryPoint} point
 * @property {SessionStatus} status
 * @property {Frame} frame
 * @property {{number: number, text: string}[]} lines
 * @property {StatementPlace} [statement]
 * @property {VariableValue[]} variables
 * @property {ArrayValue[]} arrays
 * @property {StackFrame[]} stack
 * @property {Moment} [previous]
 * @property {Moment} [next]
 * @property {string} notice
 * @property {boolean} programEdited
 */

export {};
