// Which machine the page shows, and the masthead's ways to another.

/** @import {Session} from "../lib/api.js" */
/** @import {Connection} from "../lib/connection.js" */
/** @import {Desk} from "./desk.js" */
import { newId } from "../lib/api.js";
import { ask, askName, button, byId, copyText, el, fill, icon, menu, toast, when } from "../lib/dom.js";
import { linkFields, recall, remember, signOut } from "../lib/identity.js";
import { maySignOut, savedMark } from "./saved.js";

/**
 * The session that the link names; or the one last used; or a new one.
 *
 * @param {Connection} connection
 * @returns {Promise<Session>}
 */
export async function chooseSession(connection) {
    const sessionId = linkFields().get("session");
    if (sessionId) {
        return (await connection.call("SessionService/GetSession", { sessionId })).session;
    }
    const own = await ownSessions(connection);
    return own.find((session) => session.id === recall("session")) ?? own[0] ?? create(connection, "My Sorcerer");
}

/**
 * The caller's newest hundred, with the last used first.
 *
 * @param {Connection} connection
 */
async function ownSessions(connection) {
    /** @type {Session[]} */
    const sessions = (await connection.call("SessionService/ListSessions")).sessions;
    return sessions.sort((a, b) => Date.parse(b.updateTime) - Date.parse(a.updateTime));
}

/**
 * @param {Connection} connection
 * @param {string} name
 * @returns {Promise<Session>}
 */
async function create(connection, name) {
    return (await connection.call("SessionService/CreateSession", { requestId: newId(), name })).session;
}

/** @param {Session} session */
function nameOf(session) {
    return session.name || `Machine ${session.id.slice(0, 4)}`;
}

/** @param {Session} session */
export function openMachine(session) {
    location.hash = `session=${session.id}`;
}

/** @param {Desk} desk */
export function mountMasthead(desk) {
    const { connection, session } = desk;
    if (!session.inCourse) {
        remember("session", session.id);
    }
    document.title = `${nameOf(session)} · Sorcerer Lab`;
    fill(
        byId("identity"),
        el("span", { class: "name" }, icon("monitor"), el("span", {}, nameOf(session))),
        savedMark(desk),
    );
    if (linkFields().has("share")) {
        return;
    }
    const fresh = async () => {
        const name = await askName("A new machine", "Another Sorcerer", "Switch on");
        if (name) {
            openMachine(await create(connection, name));
        }
    };
    const fork = async () => {
        const name = await askName("Copy this machine", `Copy of ${nameOf(session)}`.slice(0, 200), "Copy");
        if (name) {
            await desk.source.settle();
            const request = { requestId: newId(), sessionId: session.id, name };
            openMachine((await connection.call("SessionService/ForkSession", request)).session);
        }
    };
    const link = async () => {
        await copyText(location.href);
        toast("Copied. It opens this machine wherever you are signed in.");
    };
    const leave = async () => {
        const note = el("p", {}, "The machine and its program are kept as they are.");
        if ((await ask("Sign out of this browser?", [note], ["Sign out"])) && (await maySignOut(desk))) {
            signOut();
            location.assign("/");
        }
    };
    const items = [
        button("My machines…", () => listMachines(desk), { icon: "monitor" }),
        button("New machine…", fresh, { icon: "add" }),
        button("Copy this machine…", fork, { icon: "copy" }),
        button("Copy the link", link, { icon: "link" }),
        button("Sign out", leave, { icon: "leave" }),
    ];
    fill(byId("account"), menu("Machines", items, { icon: "more" }));
}

/** @param {Desk} desk */
async function listMachines({ connection, session: present }) {
    const rows = (await ownSessions(connection)).map((session) => {
        const remove = async () => {
            const warning = el("p", {}, "Its program and transcript go for good. Your tapes and saved programs stay.");
            if (await ask(`Delete ${nameOf(session)}?`, [warning], ["Delete"])) {
                await connection.call("SessionService/DeleteSession", { sessionId: session.id });
                row.remove();
            }
        };
        /** @type {HTMLElement} */
        const row = el(
            "li",
            {},
            el("a", { class: "grow", href: `/#session=${session.id}` }, nameOf(session)),
            el("span", { class: "muted" }, when(session.updateTime)),
            session.id === present.id
                ? el("span", { class: "badge" }, "open")
                : button(`Delete ${nameOf(session)}`, remove, { icon: "delete", kind: "quiet", bare: true }),
        );
        return row;
    });
    await ask("My machines", [el("ul", { class: "items" }, ...rows)], []);
}
