/** @import {Desk} from "./desk.js" */
import { classroom } from "../classroom/extension.js";
import { course } from "../course/extension.js";

/**
 * What other parts of the product add to the machine page. Each is called once, when the page has its machine.
 *
 * @type {((desk: Desk) => unknown)[]}
 */
export const extensions = [classroom, course];
