// The join code and address, large enough for a projector.

/** @import {Account, LabState, Staff} from "./api.js" */
import { attempt, button, count, el, fill, pane } from "../lib/dom.js";
import { remember } from "../lib/identity.js";
import { publicOrigins } from "./api.js";
import { bigCode, confirmed, copyButton } from "./parts.js";
import { qrCodes } from "./qr-code.js";

/** A warning, if no other computer can open this server. @param {Account} account */
export function unreachableNotice(account) {
    return (
        publicOrigins(account).length === 0 &&
        el(
            "p",
            { class: "notice warn" },
            el(
                "span",
                {},
                el("strong", {}, "Other computers cannot reach this server. "),
                "Check that this one is on the network. Then stop the server with Ctrl-C, and start it as ",
                el("code", {}, "./sorcerer up --listen 0.0.0.0"),
                ". Nothing is lost.",
            ),
        )
    );
}

/**
 * Opens the invitation.
 *
 * @param {Staff} staff
 * @param {LabState} atFirst
 * @returns {(state: LabState) => void} keeps it up to date
 */
export function invite({ connection, account }, atFirst) {
    const board = el("div", { class: "board" });
    const arrivals = el("div", { class: "arrivals", "aria-live": "polite" });
    const tools = el("div", { class: "row" });
    let state = atFirst;
    let drawn = "";

    const update = (/** @type {Record<string, unknown>} */ change) =>
        connection.call("LabService/UpdateLab", { labId: state.lab.id, ...change });
    const changeCode = async () => {
        if (
            await confirmed(
                "Change the join code?",
                "The old code and link stop working. Those who have joined stay.",
                "Change it",
            )
        ) {
            await update({ changeJoinCode: true });
        }
    };
    const draw = () => {
        const { joinCode, joiningOpen } = state.lab;
        const origins = publicOrigins(account);
        const origin = origins[0] ?? location.origin;
        const other = el(
            "select",
            { "aria-label": "This computer's address" },
            ...origins.map((each) => el("option", {}, each)),
        );
        other.addEventListener("change", () => {
            remember("origin", other.value);
            draw();
        });
        board.classList.toggle("closed", !joiningOpen);
        const link = `${origin}/join#${joinCode}`;
        const picture = el("div");
        void attempt(async () => fill(picture, ...(await qrCodes(connection, [link]))));
        const words = el(
            "div",
            {},
            el("p", { class: "step" }, "Open"),
            el("p", { class: "address" }, `${origin}/join`),
            el(
                "p",
                { class: "step" },
                joiningOpen ? "and type the code" : "Joining is closed. Personal codes still work.",
            ),
            bigCode(joinCode),
        );
        fill(board, words, picture);
        fill(
            tools,
            copyButton("Copy the link", link),
            button(joiningOpen ? "Close joining" : "Open joining", () => update({ joiningOpen: !joiningOpen })),
            button("Change the code", changeCode),
            el("span", { class: "grow" }),
            origins.length > 1 && el("label", { class: "muted" }, "If it does not open, try ", other),
            button("Go to the wall", () => dialog.close(), { kind: "primary" }),
        );
    };
    const show = (/** @type {LabState} */ now) => {
        state = now;
        if (drawn !== now.lab.joinCode + now.lab.joiningOpen) {
            drawn = now.lab.joinCode + now.lab.joiningOpen;
            draw();
        }
        const joined = now.students.filter((student) => !student.invited);
        fill(
            arrivals,
            el("strong", {}, joined.length > 0 ? `${count(joined.length, "student")} in` : "Nobody has joined yet"),
            ...joined.map((student) => el("bdi", { class: "badge" }, student.name)),
        );
    };
    const dialog = pane("inviting", `Join ${state.lab.name}`, [], unreachableNotice(account), board, arrivals, tools);
    show(state);
    return show;
}
