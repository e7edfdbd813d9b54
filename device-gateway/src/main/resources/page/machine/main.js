/** @import {Session} from "../lib/api.js" */
/** @import {Desk} from "./desk.js" */
import { Playhead } from "../debugger/playhead.js";
import { Stepper } from "../debugger/stepper.js";
import { Attachment } from "../lib/attachment.js";
import { CallError, Connection, isPassing } from "../lib/connection.js";
import { attempt, byId, sentence, toast } from "../lib/dom.js";
import { currentToken, linkFields, setLinkField } from "../lib/identity.js";
import { Commands } from "./commands.js";
import { mountControls } from "./controls.js";
import { debugTab } from "./debug.js";
import { extensions } from "./extensions.js";
import { acceptDrops } from "./files.js";
import { Inspector } from "./inspector.js";
import { libraryTab } from "./library.js";
import { chooseSession, mountMasthead } from "./machines.js";
import { mountMonitor } from "./monitor.js";
import { paperTabs } from "./paper.js";
import { ProgramTab } from "./program.js";
import { referenceTab } from "./reference.js";
import { isAtRisk } from "./saved.js";
import { Source } from "./source.js";
import { mountState } from "./state.js";
import { Tabs } from "./tabs.js";
import { tapesTab } from "./tapes.js";
import { showWelcome } from "./welcome.js";

/**
 * @param {Connection} connection
 * @param {Session} session
 */
function openDesk(connection, session) {
    setLinkField("session", session.id);
    const machine = new Attachment(connection, session.id, { write: !linkFields().has("watch") });
    const tabs = new Tabs(byId("bench"));
    const source = new Source(session, machine, new Inspector({ connection, session, machine }));
    const playhead = new Playhead(connection, session.id, machine);
    const stepper = new Stepper(machine);
    /** @type {Desk} */
    const desk = {
        connection,
        session,
        machine,
        source,
        playhead,
        stepper,
        tabs,
        banners: byId("banners"),
        actions: byId("actions"),
    };
    byId("desk").hidden = false;

    const commands = new Commands(desk, mountMonitor(desk));
    const program = new ProgramTab(desk, commands);
    tabs.add(program.tab);
    tabs.add(debugTab(desk, commands, program));
    tabs.add(libraryTab(desk, program));
    tabs.add(tapesTab(desk, commands));
    paperTabs(desk).forEach((tab) => tabs.add(tab));
    tabs.add(referenceTab());
    tabs.show("program");
    mountControls(desk, commands, program);
    mountState(desk, commands, program);
    mountMasthead(desk);
    acceptDrops(desk, (file) => program.openFile(file));

    const markRole = () => document.body.classList.toggle("watching", !machine.writable);
    markRole();
    machine.on("change", markRole);
    machine.on("refused", (error) => toast(`The machine did not take those keys. ${sentence(error.message)}`, "bad"));
    machine.on("failed", explain);
    addEventListener("beforeunload", (event) => {
        source.flush();
        if (isAtRisk(desk)) {
            event.preventDefault();
        }
    });
    extensions.forEach((extend) => void attempt(() => extend(desk)));
}

/** @param {unknown} error */
function explain(error) {
    const code = error instanceof CallError ? error.code : "";
    if (code === "UNAUTHENTICATED") {
        showWelcome({ problem: "That link or token does not work, or no longer does." });
    } else if (code === "NOT_FOUND" || code === "PERMISSION_DENIED") {
        showWelcome({ problem: "That machine has been deleted, or is not yours to open.", signedIn: true });
    } else {
        showWelcome({ problem: sentence(error instanceof Error ? error.message : String(error)), signedIn: true });
    }
}

/** @param {Connection} connection */
async function start(connection) {
    for (;;) {
        try {
            return openDesk(connection, await chooseSession(connection));
        } catch (error) {
            if (!isPassing(error)) {
                return explain(error);
            }
            toast("The server is not answering. Still trying.", "bad");
        }
    }
}

addEventListener("hashchange", () => location.reload());
const token = currentToken();
if (token) {
    await start(new Connection(token));
} else {
    showWelcome({});
}
