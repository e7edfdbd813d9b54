// /share#TOKEN: opens the machine that a link is for, in this tab alone.

import { Connection, isPassing } from "../lib/connection.js";
import { byId, el, fill } from "../lib/dom.js";
import { accountOf } from "./api.js";

const token = location.hash.slice(1).replace(/\W/g, "");
addEventListener("hashchange", () => location.reload());
try {
    const { sessionId, writable } = await accountOf(new Connection(token));
    location.replace(`/#session=${sessionId}&share=${token}${writable ? "" : "&watch=1"}`);
} catch (error) {
    const [title, advice] = isPassing(error)
        ? ["The server is not answering", "Try the link again in a moment."]
        : ["This link does not work", "It has expired or been withdrawn, or was not copied whole. Ask for a new one."];
    byId("main").className = "doorway";
    fill(byId("main"), el("section", { class: "card stack welcomed" }, el("h1", {}, title), el("p", {}, advice)));
}
