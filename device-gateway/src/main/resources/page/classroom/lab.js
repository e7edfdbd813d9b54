// One lab: its masthead, and its views.

/** @import {LabState, Staff} from "./api.js" */
import { ClassProgress } from "../course/class-progress.js";
import { courseView } from "../course/teaching.js";
import { ask, askName, button, byId, el, fill, icon, menu, setText } from "../lib/dom.js";
import { linkFields, setLinkField } from "../lib/identity.js";
import { accountOf, fileName, follow, saveStream } from "./api.js";
import { assignmentsView } from "./assignments.js";
import { invite } from "./invitation.js";
import { markbookView } from "./markbook.js";
import { returnNotices } from "./returns.js";
import { rosterView } from "./roster.js";
import { wallView } from "./wall.js";

/**
 * A view is told of each new state, and of whether it is the one in sight.
 *
 * @typedef {{element: HTMLElement, show: (state: LabState, inSight: boolean) => void}} View
 */

/**
 * @param {Staff} staff
 * @param {string} labId
 */
export async function showLab(staff, labId) {
    const main = byId("main");
    /** @type {LabState} */
    let state;
    /** @type {(state: LabState) => void} */
    let showInvitation = () => {};
    const openInvitation = async () => {
        // The laptop may have joined another network since the page was loaded.
        staff.account = await accountOf(staff.connection);
        showInvitation = invite(staff, state);
    };

    const progress = new ClassProgress(staff.connection, labId);
    /** @type {[string, string, string, View][]} */
    const views = [
        ["wall", "Wall", "wall", wallView(staff, progress, openInvitation)],
        ["course", "Course", "library", courseView(staff, progress)],
        ["assignments", "Assignments", "check", assignmentsView(staff, labId)],
        ["markbook", "Markbook", "markbook", markbookView(staff)],
        ["students", "Students", "people", rosterView(staff)],
    ];
    const choose = (/** @type {string} */ id) => {
        setLinkField("view", id === "wall" ? "" : id);
        draw();
    };
    const handles = views.map(([id, title, picture]) => button(title, () => choose(id), { icon: picture }));
    const name = el("h1");
    const returns = returnNotices(staff);
    const code = button("Join code", openInvitation, { kind: "join-code", title: "Show the class how to join" });
    const draw = () => {
        returns.show(state);
        const chosen = Math.max(
            0,
            views.findIndex(([id]) => id === linkFields().get("view")),
        );
        views.forEach(([, , , view], index) => {
            view.element.hidden = index !== chosen;
            handles[index].setAttribute("aria-current", String(index === chosen));
            view.show(state, index === chosen);
        });
        setText(name, state.lab.name);
        setText(code, state.lab.joiningOpen ? `Join code ${state.lab.joinCode}` : "Joining is closed");
        document.title = `${state.lab.name} · Sorcerer Lab`;
        showInvitation(state);
    };
    const mount = () => {
        fill(byId("place"), name, el("nav", { class: "row", "aria-label": "Views" }, ...handles));
        fill(
            byId("actions"),
            code,
            labMenu(staff, () => state),
        );
        main.className = "lab";
        fill(main, returns.element, ...views.map(([, , , view]) => view.element));
        if (linkFields().has("invite")) {
            setLinkField("invite", "");
            showInvitation = invite(staff, state);
        }
    };

    const ending = await follow(staff.connection, "LabService/WatchLab", { labId }, (now) => {
        const isFirst = !state;
        state = now;
        if (isFirst) {
            mount();
        }
        draw();
    });
    const why =
        ending.code === "UNAUTHENTICATED"
            ? "Your sign-in link no longer works."
            : "This lab has been deleted, or is not yours.";
    fill(byId("place"));
    fill(byId("actions"));
    main.className = "doorway";
    fill(
        main,
        el("section", { class: "card stack welcomed" }, el("h1", {}, why), el("a", { href: "/teach" }, "Your labs")),
    );
}

/**
 * @param {Staff} staff
 * @param {() => LabState} current
 */
function labMenu({ connection }, current) {
    const rename = async () => {
        const name = await askName("Rename the lab", current().lab.name, "Rename");
        if (name) {
            await connection.call("LabService/UpdateLab", { labId: current().lab.id, name });
        }
    };
    const download = async () => {
        const { id: labId, name } = current().lab;
        await saveStream(connection, "LabService/ExportLab", labId, `${fileName(name)}.zip`);
    };
    const remove = async () => {
        const { id: labId, name } = current().lab;
        const warning = el("p", {}, "Every student's machine, programs, tapes, transcripts and marks go for good.");
        const sure = el(
            "label",
            { class: "row" },
            el("input", { type: "checkbox", required: true }),
            "I have exported what I need",
        );
        if (await ask(`Delete ${name}?`, [warning, sure], ["Delete the lab"])) {
            await connection.call("LabService/DeleteLab", { labId });
            location.assign("/teach");
        }
    };
    const items = [
        el("a", { class: "button", href: "/teach" }, icon("library"), "All my labs"),
        button("Rename…", rename, { icon: "text" }),
        button("Export everything", download, { icon: "download" }),
        button("Delete the lab…", remove, { icon: "delete", kind: "danger" }),
    ];
    return menu("Lab", items, { icon: "more" });
}
