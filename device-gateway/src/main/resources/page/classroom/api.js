// The classroom's messages, and what its pages share in using them.

/** @import {Message} from "../lib/api.js" */
/** @import {CallError, Connection} from "../lib/connection.js" */
import { bytesOf } from "../lib/api.js";
import { pause } from "../lib/connection.js";
import { saveFile } from "../lib/dom.js";
import { recall } from "../lib/identity.js";

/**
 * @typedef {object} Account
 * @property {string} id
 * @property {string} kind such as ACCOUNT_KIND_STUDENT
 * @property {string} name
 * @property {string} labId
 * @property {string} sessionId
 * @property {boolean} writable
 * @property {string} [expireTime]
 * @property {string[]} origins
 */

/**
 * @typedef {object} Lab
 * @property {string} id
 * @property {string} name
 * @property {string} teacherId
 * @property {string} joinCode
 * @property {boolean} joiningOpen
 * @property {boolean} paused
 * @property {string} shownSessionId
 * @property {string} sessionId
 * @property {number} studentCount
 */

/**
 * @typedef {object} Student
 * @property {string} id
 * @property {string} name
 * @property {string} sessionId
 * @property {string} currentSessionId
 * @property {string} [handRaiseTime]
 * @property {boolean} present
 * @property {{guest: boolean, typing: boolean}[]} visitors
 * @property {string} joinTime
 * @property {boolean} invited
 */

/** @typedef {{id: string, studentId: string, checkNumber: number}} PendingReturn */
/** @typedef {{lab: Lab, students: Student[], marksVersion: string, returns: PendingReturn[]}} LabState */
/** @typedef {{name: string, input: string, expectedOutput: string, hidden: boolean, exact: boolean, ignoreCase: boolean, maxStatements: number, checks?: object[]}} Case */

/**
 * @typedef {object} Assignment
 * @property {string} id
 * @property {string} labId
 * @property {number} revision
 * @property {string} title
 * @property {string} instructions
 * @property {string} starter
 * @property {string} modelAnswer
 * @property {Case[]} cases
 */

/** @typedef {{line: number, expected?: string, actual?: string}} Difference */
/** @typedef {{verdict: string, hidden: boolean, message: string, output: string, difference?: Difference}} CaseResult */
/** @typedef {{listing: string, text: string, results: CaseResult[], attempts: number, submitTime: string}} Submission */

/** @typedef {{id: string, group: string, title: string, outOf: number}} MarkbookColumn */
/** @typedef {{columnId: string, mark: string, comment: string, submitTime: string}} Feedback */
/** @typedef {{columnId: string, score: number, attempts: number, submitTime: string, feedback?: Feedback}} MarkbookCell */

/** Who the teacher's pages speak as. @typedef {{connection: Connection, account: Account}} Staff */

const FINAL = ["UNAUTHENTICATED", "PERMISSION_DENIED", "NOT_FOUND", "INVALID_ARGUMENT"];
const RETRY_MS = 1000;

/**
 * Keeps a watching stream open, through any break in the connection.
 *
 * @param {Connection} connection
 * @param {string} method
 * @param {Message} request
 * @param {(state: any) => void} onState
 * @returns {Promise<CallError>} why it has ended for good
 */
export async function follow(connection, method, request, onState) {
    for (;;) {
        const error = await connection.stream(method, request, onState).done.catch((failure) => failure);
        if (FINAL.includes(error?.code)) {
            return error;
        }
        await pause(RETRY_MS);
    }
}

/** @param {Connection} connection @returns {Promise<Account>} */
export async function accountOf(connection) {
    return /** @type {Account} */ (await connection.call("AccountService/GetAccount"));
}

/** @param {Account} account */
export function teaches(account) {
    return ["ACCOUNT_KIND_TEACHER", "ACCOUNT_KIND_OPERATOR"].includes(account.kind);
}

/** Where other computers can open this server, likeliest first; none if they cannot. @param {Account} account */
export function publicOrigins(account) {
    const isLocal = /^(localhost|.*\.localhost|127\..*|0\.0\.0\.0|\[::1?\])$/.test(location.hostname);
    const origins = [...new Set([...(isLocal ? [] : [location.origin]), ...account.origins])];
    const chosen = recall("origin");
    return origins.includes(chosen) ? [chosen, ...origins.filter((origin) => origin !== chosen)] : origins;
}

/**
 * A link to give to someone else.
 *
 * @param {Account} account
 * @param {string} path
 */
export function publicLink(account, path) {
    return (publicOrigins(account)[0] ?? location.origin) + path;
}

/**
 * Hands the user one of a lab's exports, once all of it has come.
 *
 * @param {Connection} connection
 * @param {string} method
 * @param {string} labId
 * @param {string} name
 */
export async function saveStream(connection, method, labId, name) {
    /** @type {BlobPart[]} */
    const parts = [];
    await connection.stream(method, { labId }, ({ data }) => parts.push(bytesOf(data))).done;
    saveFile(name, parts);
}

/** A name for a download. @param {string} text */
export function fileName(text) {
    return text.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "") || "lab";
}
