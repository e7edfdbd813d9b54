// /teach: a teacher's labs, or with #lab=ID one of them.

import { Connection, isPassing } from "../lib/connection.js";
import { attempt, button, byId, el, fill, toast } from "../lib/dom.js";
import { currentToken, linkFields, signIn, signOut } from "../lib/identity.js";
import { accountOf, teaches } from "./api.js";
import { showHome } from "./home.js";
import { showLab } from "./lab.js";
import { field, form } from "./parts.js";

/** @param {string} problem */
function askForLink(problem) {
    const input = el("input", { type: "password", required: true, autocomplete: "off" });
    const enter = async () => {
        const given = input.value.trim();
        signIn(/token=([^&]+)/.exec(given)?.[1] ?? given);
        location.reload();
    };
    byId("main").className = "doorway";
    fill(
        byId("main"),
        form(
            "card stack welcomed",
            enter,
            el("h1", {}, "Teach a class"),
            problem && el("p", { class: "notice bad" }, problem),
            el(
                "p",
                {},
                "Open the link that the server printed when it started, or the one that its operator gave you.",
            ),
            field("Sign-in link or token", input),
            el("button", { class: "primary" }, "Sign in"),
            el("a", { href: "/join" }, "I am a student"),
        ),
    );
}

/** @param {Connection} connection */
async function start(connection) {
    const account = await accountOf(connection).catch((error) => (isPassing(error) ? null : undefined));
    if (account === null) {
        toast("The server is not answering. Still trying.", "bad");
        return start(connection);
    }
    if (!account || !teaches(account)) {
        return askForLink(
            account
                ? "This browser is signed in as a student."
                : "That link or token does not work, or no longer does.",
        );
    }
    const labId = linkFields().get("lab");
    if (labId) {
        return showLab({ connection, account }, labId);
    }
    const leave = () => {
        signOut();
        location.reload();
    };
    fill(byId("actions"), button("Sign out", leave, { icon: "leave" }));
    return showHome({ connection, account });
}

addEventListener("hashchange", () => location.reload());
const token = currentToken();
await attempt(() => (token ? start(new Connection(token)) : askForLink("")));
