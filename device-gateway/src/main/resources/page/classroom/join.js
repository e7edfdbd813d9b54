// /join: a student's way in, by the lab's code or by their own.

/** @import {Account} from "./api.js" */
import { newId } from "../lib/api.js";
import { Connection, pause } from "../lib/connection.js";
import { byId, el, fill } from "../lib/dom.js";
import { recall, signIn, signOut } from "../lib/identity.js";
import { accountOf, teaches } from "./api.js";
import { bigCode, field, form } from "./parts.js";

const ASK_AGAIN_MS = 1500;

const connection = new Connection("");
const main = byId("main");
main.className = "doorway";

const linked = location.hash.slice(1).replace(/[^\w-]/g, "");
/** A code card's link has a personal code, which is longer than a join code. */
const fromCard = linked.replaceAll("-", "").length === 12;

/** Whoever this browser is signed in as. @type {Promise<Account | undefined>} */
const signedIn = recall("token")
    ? accountOf(new Connection(recall("token"))).catch(() => undefined)
    : Promise.resolve(undefined);

/**
 * Signs the student in, and gives the link to their machine. A teacher who tries the link stays signed in as well.
 *
 * @param {Record<string, any>} joined
 */
async function admit({ token, student }) {
    const account = await signedIn;
    if (account && teaches(account)) {
        return `/#session=${student.currentSessionId}&share=${token}`;
    }
    signOut();
    signIn(token);
    return `/#session=${student.currentSessionId}`;
}

/** @param {string} example */
function codeInput(example) {
    return el("input", {
        class: "code-input",
        required: true,
        maxlength: 24,
        placeholder: example,
        autocomplete: "off",
        autocapitalize: "characters",
        spellcheck: "false",
    });
}

function joinForm() {
    const code = codeInput("····-····");
    code.value = linked;
    const name = el("input", { required: true, maxlength: 80, autocomplete: "off" });
    (code.value ? name : code).autofocus = true;
    const requestId = newId();
    const join = async () => {
        const request = { requestId, joinCode: code.value, name: name.value };
        const joined = await connection.call("StudentService/JoinLab", { ...request, askIfNameTaken: true });
        await (joined.takenName ? askWhoThisIs(request, joined.takenName) : welcome(joined));
    };
    return form(
        "card stack",
        join,
        el("h1", {}, "Join your class"),
        el("p", { class: "muted" }, "You get a computer from 1978, all your own."),
        field("Join code", code),
        field("Your name", name),
        el("button", { class: "primary" }, "Join"),
    );
}

/**
 * A name opens nobody's work: that takes the personal code, or the teacher's word.
 *
 * @param {{requestId: string, joinCode: string, name: string}} request
 * @param {string} name the student who has it
 */
function askWhoThisIs(request, name) {
    const another = async () => welcome(await connection.call("StudentService/JoinLab", request));
    const check = el("div", { class: "stack", role: "status" });
    const askTeacher = async () => {
        const asking = { ...request, requestId: newId() };
        try {
            for (; check.isConnected; await pause(ASK_AGAIN_MS)) {
                const { checkNumber, joined } = await connection.call("StudentService/AskToReturn", asking);
                if (joined) {
                    return await welcome(joined);
                }
                if (!check.hasChildNodes()) {
                    fill(
                        check,
                        el("p", {}, "Put your hand up, and show your teacher this number:"),
                        bigCode(String(checkNumber)),
                    );
                }
            }
        } finally {
            fill(check);
        }
    };
    fill(
        main,
        el("h1", { class: "question" }, "There is already a ", el("bdi", {}, name), " in this class. Is that you?"),
        returnForm("Yes, and I have my code"),
        el(
            "div",
            { class: "stack" },
            form(
                "card stack",
                askTeacher,
                el("h2", {}, "Yes, but I have lost my code"),
                check,
                el("button", {}, "Ask my teacher to let me in"),
            ),
            form("card stack", another, el("h2", {}, "No, I am new here"), el("button", {}, "Join as someone else")),
        ),
    );
}

/**
 * @param {string} title
 * @param {string} [known] the code from a card
 */
function returnForm(title, known = "") {
    const code = codeInput("····-····-····");
    code.value = known;
    const rejoin = async () => {
        location.assign(await admit(await connection.call("StudentService/RejoinLab", { personalCode: code.value })));
    };
    return form(
        known ? "card stack welcomed" : "card stack",
        rejoin,
        el(known ? "h1" : "h2", {}, title),
        !known && el("p", { class: "muted" }, "Your machine is just as you left it."),
        field("Personal code", code),
        known ? el("button", { class: "primary" }, "Open my machine") : el("button", {}, "Back to my machine"),
    );
}

/** @param {Record<string, any>} joined */
async function welcome(joined) {
    const { student, labName, personalCode } = joined;
    const start = el("a", { class: "button primary", href: await admit(joined) }, "I have written it down");
    fill(
        main,
        el(
            "section",
            { class: "card stack welcomed" },
            el("h1", {}, "Welcome, ", el("bdi", {}, student.name)),
            el("p", {}, "You are in ", el("bdi", {}, labName), ". This is your personal code:"),
            bigCode(personalCode),
            el("p", {}, "Write it down, and show it to nobody. It brings your machine back on any computer."),
            start,
        ),
    );
}

addEventListener("hashchange", () => location.reload());
if (fromCard) {
    // The next person at this computer must not find it with the Back button.
    history.replaceState(null, "", location.pathname);
    fill(main, returnForm("Sign in with your card", linked));
} else {
    fill(main, joinForm(), returnForm("Have a card, or been here before?"));
}
const account = await signedIn;
if (account?.kind === "ACCOUNT_KIND_STUDENT") {
    main.prepend(
        el(
            "p",
            { class: "notice good" },
            el(
                "span",
                { class: "grow" },
                "This computer remembers ",
                el("strong", {}, el("bdi", {}, account.name)),
                ".",
            ),
            el("a", { class: "button", href: `/#session=${account.sessionId}` }, "That is me"),
        ),
    );
}
