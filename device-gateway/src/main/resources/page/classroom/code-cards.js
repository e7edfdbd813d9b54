// Cards to print and cut out, each with a student's personal code.

/** @import {Lab, Staff, Student} from "./api.js" */
import { newId } from "../lib/api.js";
import { ask, button, count, el, pane } from "../lib/dom.js";
import { publicLink } from "./api.js";
import { unreachableNotice } from "./invitation.js";
import { qrCodes } from "./qr-code.js";

/** @typedef {{name: string, personalCode: string}} CodeCard */

/**
 * Asks who needs a card, and makes theirs.
 *
 * @param {Staff} staff
 * @param {Lab} lab
 * @param {Student[]} students
 */
export async function chooseCards(staff, lab, students) {
    const boxes = students.map(({ invited }) => el("input", { type: "checkbox", checked: invited }));
    const validate = () =>
        boxes[0].setCustomValidity(boxes.some((box) => box.checked) ? "" : "Tick at least one student.");
    const tick = (/** @type {boolean} */ all) => {
        boxes.forEach((box) => (box.checked = all));
        validate();
    };
    const body = [
        el(
            "p",
            {},
            "Each card has a new personal code, so ",
            el("strong", {}, "that student's old card or code stops working"),
            ". Nobody is signed out, and all work stays.",
        ),
        el(
            "div",
            { class: "row" },
            button("Everyone", () => tick(true)),
            button("Nobody", () => tick(false)),
        ),
        el(
            "div",
            { class: "ticks", onchange: validate },
            ...students.map(({ name, invited }, index) =>
                el(
                    "label",
                    { class: "row" },
                    boxes[index],
                    el("bdi", { class: "grow" }, name),
                    invited && el("span", { class: "badge" }, "never signed in"),
                ),
            ),
        ),
    ];
    validate();
    if (await ask("Who needs a code card?", body, ["Make the cards"])) {
        await issueCards(
            staff,
            lab,
            students.filter((_, index) => boxes[index].checked),
        );
    }
}

/**
 * Gives these students new codes, and shows their cards.
 *
 * @param {Staff} staff
 * @param {Lab} lab
 * @param {Student[]} students
 */
export async function issueCards(staff, lab, students) {
    const request = { requestId: newId(), labId: lab.id, studentIds: students.map(({ id }) => id) };
    await showCards(staff, lab, (await staff.connection.call("ClassListService/IssuePersonalCodes", request)).cards);
}

/**
 * @param {Staff} staff
 * @param {Lab} lab
 * @param {CodeCard[]} cards
 */
export async function showCards({ connection, account }, lab, cards) {
    const address = publicLink(account, "/join");
    const pictures = await qrCodes(
        connection,
        cards.map(({ personalCode }) => `${address}#${personalCode}`),
    );
    const card = (/** @type {CodeCard} */ { name, personalCode }, /** @type {number} */ index) =>
        el(
            "li",
            { class: "code-card" },
            el(
                "p",
                { class: "owner" },
                el("bdi", {}, name),
                el("small", {}, el("bdi", {}, lab.name), " · Sorcerer Lab"),
            ),
            el(
                "div",
                {},
                el("p", {}, "Scan the square, or open"),
                el("p", { class: "where" }, address),
                el("p", {}, "and type your personal code:"),
                el("p", { class: "secret", translate: "no" }, personalCode),
                el("p", {}, "Show it to nobody."),
            ),
            pictures[index],
        );
    const sheet = el("ul", { class: "code-cards" }, ...cards.map(card));
    // A dialog is cut off at the first page, so a copy outside it is what prints.
    const printout = el("div", { class: "printout" }, sheet.cloneNode(true));
    document.body.append(printout);
    pane(
        "cards",
        count(cards.length, "code card"),
        [button("Print", () => print(), { icon: "printer", kind: "primary" })],
        unreachableNotice(account),
        el(
            "p",
            { class: "notice warn" },
            "Print these now, or save them as a PDF: the codes cannot be shown again. If you miss them, Code cards makes new ones.",
        ),
        sheet,
    ).addEventListener("close", () => printout.remove());
}
