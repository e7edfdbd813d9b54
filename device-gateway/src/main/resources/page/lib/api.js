// The API's messages that several modules share, in protobuf's JSON form: bytes are base64, and 64-bit numbers are strings.

/**
 * @typedef {object} SessionStatus
 * @property {string} activity such as ACTIVITY_READY
 * @property {boolean} waiting
 * @property {number} [line]
 * @property {string} errorCode
 * @property {string} errorCause
 * @property {boolean} canContinue
 * @property {number} keysWaiting
 * @property {string} hold such as HOLD_PAUSED
 * @property {string} holdMessage
 * @property {number} speed
 * @property {string} worker
 * @property {string} epoch
 * @property {string} version
 * @property {string} lastSequence
 * @property {string} clock
 * @property {string} programRevision
 * @property {{breakpoints: number[], slowMotion: number, stopped: boolean, stopAtStatement?: string}} [debugger]
 */

/** @typedef {{id: string, owner: string, name: string, inCourse: boolean, status: SessionStatus, updateTime: string}} Session */
/** @typedef {{offset: number, data: string}} Patch */
/** @typedef {{full: boolean, cells: Patch[], glyphs: Patch[]}} Frame */
/** @typedef {{name: string, basic: boolean, length: number, damage: string}} TapeFile */
/** @typedef {{image: string, files: TapeFile[]}} TapeContent */

/**
 * @typedef {object} Deck
 * @property {number} unit
 * @property {boolean} hasTape
 * @property {string} tapeId
 * @property {string} tapeName
 * @property {number} length
 * @property {number} position
 * @property {boolean} motorOn
 */

/** Any request or response. @typedef {Record<string, any>} Message */

/** @param {string} text base64 */
export function bytesOf(text) {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

/** @param {Uint8Array} bytes */
export function base64Of(bytes) {
    let binary = "";
    for (let at = 0; at < bytes.length; at += 8192) {
        // Spreading the bytes would be many times slower, which shows on a long recording.
        binary += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + 8192));
    }
    return btoa(binary);
}

/** A text as the bytes of a file. @param {string} text */
export function fileOf(text) {
    return base64Of(new TextEncoder().encode(text));
}

/** A request id, or a writer's name. It works on plain http, where there is no crypto.randomUUID. */
export function newId() {
    return base64Of(crypto.getRandomValues(new Uint8Array(15)));
}
