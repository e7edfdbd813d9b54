/** @import {Playhead} from "../debugger/playhead.js" */
/** @import {Stepper} from "../debugger/stepper.js" */
/** @import {Session} from "../lib/api.js" */
/** @import {Attachment} from "../lib/attachment.js" */
/** @import {Connection} from "../lib/connection.js" */
/** @import {Source} from "./source.js" */

/**
 * A panel beside the machine.
 *
 * @typedef {object} Tab
 * @property {string} id
 * @property {string} title one short word
 * @property {string} icon a name in icons.svg
 * @property {HTMLElement} panel
 * @property {(shown: boolean) => unknown} [onShow] told when it comes into view, and when it leaves
 */

/**
 * What the parts of the machine page share.
 *
 * @typedef {object} Desk
 * @property {Connection} connection
 * @property {Session} session as it was when the page opened
 * @property {Attachment} machine
 * @property {Source} source the machine's program
 * @property {Playhead} playhead the moment that the screen shows
 * @property {Stepper} stepper
 * @property {{add: (tab: Tab) => void, show: (id: string) => void, flag: (id: string) => void}} tabs `flag` marks a tab
 *     as having news
 * @property {HTMLElement} banners above the machine, for elements of class "notice"
 * @property {HTMLElement} actions in the masthead, for buttons
 */

export {};
