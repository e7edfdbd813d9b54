// A student's part in a lesson: the hand, what the teacher is doing, and the Class tab.

/** @import {Desk} from "../machine/desk.js" */
/** @import {Account, Student} from "./api.js" */
import { Attachment } from "../lib/attachment.js";
import { attempt, button, el, fill, icon, pane, setText, toast, when } from "../lib/dom.js";
import { linkFields, signOut } from "../lib/identity.js";
import { maySignOut } from "../machine/saved.js";
import { getOwnProgramBack, replaceProgram } from "../machine/versions.js";
import { accountOf, follow } from "./api.js";
import { refreshFeedback } from "./feedback.js";
import { liveScreen } from "./parts.js";
import { Tasks } from "./tasks.js";

/** @typedef {{program: {owner: string, name: string}, revision: number, createTime: string}} Handout */

/**
 * @typedef {object} ClassView
 * @property {Student} student
 * @property {string} labName
 * @property {boolean} paused
 * @property {string} shownSessionId
 * @property {string} shownName
 * @property {Handout[]} handouts
 * @property {string} assignmentsVersion
 * @property {string} courseVersion
 * @property {string} feedbackVersion
 */

/** Fires "course" when the teacher may have opened or closed a lesson, or changed the course. */
export const classNews = new EventTarget();

/**
 * @param {Desk} desk
 * @param {Account} account
 */
export async function joinClass(desk, account) {
    const { connection, tabs } = desk;
    const tasks = new Tasks(desk, account);
    const labName = el("bdi");
    const handouts = el("section", { class: "stack" });
    const wayBack = el(
        "div",
        {},
        button("Get back what I had before", () => getOwnProgramBack(desk), { icon: "reset" }),
    );
    const banners = el("div", { class: "class-banners", role: "status", hidden: true });
    const stage = new Stage(desk);
    /** @type {ClassView | undefined} */
    let view;

    const hand = button(
        "Raise hand",
        () => connection.call("StudentService/SetHand", { raised: !view?.student.handRaiseTime }),
        { icon: "hand", kind: "hand" },
    );
    const leave = async () => {
        if (!(await maySignOut(desk))) {
            return;
        }
        if (desk.machine.connected) {
            await connection.call("StudentService/SignOut");
        }
        if (!linkFields().has("share")) {
            signOut();
        }
        location.assign("/join");
    };
    const heading = el(
        "div",
        { class: "row" },
        el("h2", { class: "grow" }, labName),
        button("Sign out", leave, { icon: "leave", kind: "quiet", title: "Your personal code brings you back" }),
    );
    // A task's machine holds only that task's program.
    const { inCourse } = desk.session;
    const elsewhere = el("p", { class: "empty" }, "For assignments and hand-outs, press My own machine, at the top.");
    const work = inCourse ? [elsewhere] : [tasks.element, handouts, wayBack];
    tabs.add({
        id: "class",
        title: "Class",
        icon: "people",
        panel: el("div", { class: "stack class" }, heading, ...work),
    });
    tabs.show(desk.stepper.isStopped ? "debug" : inCourse ? "program" : "class");
    desk.actions.append(hand);
    desk.banners.append(banners);

    await follow(connection, "StudentService/WatchClass", {}, (/** @type {ClassView} */ now) => {
        const before = view;
        view = now;
        setText(labName, now.labName);
        hand.setAttribute("aria-pressed", String(Boolean(now.student.handRaiseTime)));
        fill(hand, icon("hand"), now.student.handRaiseTime ? "Lower hand" : "Raise hand");
        document.body.classList.toggle("lab-paused", now.paused);
        stage.show(now);
        fill(banners, ...notices(now), stage.notice());
        banners.hidden = !banners.hasChildNodes();
        if (JSON.stringify(now.handouts) !== JSON.stringify(before?.handouts)) {
            fill(handouts, ...handoutList(desk, now.handouts));
            const known = (before?.handouts ?? now.handouts).map((each) => JSON.stringify(each));
            now.handouts
                .filter((each) => !known.includes(JSON.stringify(each)))
                .forEach(({ program }) => {
                    toast(
                        `Your teacher has handed out ${program.name}. ${inCourse ? "It is on your own machine." : "Your own program is kept."}`,
                    );
                    tabs.flag("class");
                });
        }
        if (now.courseVersion !== (before?.courseVersion ?? "0")) {
            classNews.dispatchEvent(new Event("course"));
        }
        if (now.assignmentsVersion !== before?.assignmentsVersion && !inCourse) {
            void attempt(() => tasks.refresh());
            tabs.flag("class");
        }
        if (now.feedbackVersion !== before?.feedbackVersion) {
            void attempt(async () => {
                if ((await refreshFeedback(connection)) && before) {
                    toast("Your teacher has marked your work.");
                    tabs.flag("class");
                }
            });
        }
    });
    stage.close();
    // The teacher may have merged this student into another, whose token this now is.
    if (await accountOf(connection).catch(() => undefined)) {
        location.reload();
    }
}

/** @param {ClassView} view */
function notices({ paused, student }) {
    const notice = (/** @type {string} */ picture, /** @type {string} */ text) =>
        el("p", { class: "notice warn" }, icon(picture), text);
    return [
        paused && notice("pause", "Your teacher has paused the class. Nothing is lost."),
        ...student.visitors.map(({ guest, typing }) => {
            const who = guest ? "Someone with a share link" : "Your teacher";
            return typing
                ? notice("keyboard", `${who} is typing on your machine.`)
                : notice("eye", `${who} is watching your screen.`);
        }),
    ];
}

/**
 * @param {Desk} desk
 * @param {Handout[]} handouts
 */
function handoutList(desk, handouts) {
    const take = async (/** @type {Handout} */ { program }) => {
        await replaceProgram(desk, { stored: program }, { kind: "REPLACEMENT_KIND_HANDOUT", name: program.name });
        toast(`${program.name} is in your machine. Press Run.`);
    };
    const rows = [...handouts]
        .sort((a, b) => Date.parse(b.createTime) - Date.parse(a.createTime))
        .map((each) =>
            el(
                "li",
                {},
                el("bdi", { class: "grow" }, each.program.name),
                el("span", { class: "muted" }, when(each.createTime)),
                button("Load", () => take(each), { icon: "load" }),
            ),
        );
    return rows.length === 0 ? [] : [el("h3", {}, "Handed out"), el("ul", { class: "items" }, ...rows)];
}

/** The screen that the teacher shows to all. */
class Stage {
    #desk;
    #session = "";
    #title = "";
    /** @type {HTMLDialogElement | undefined} */
    #dialog;

    /** @param {Desk} desk */
    constructor(desk) {
        this.#desk = desk;
    }

    /** @param {ClassView} view */
    show({ shownSessionId, shownName }) {
        if (shownSessionId !== this.#session) {
            this.close();
            this.#session = shownSessionId;
            this.#title = shownName ? `The screen of ${shownName}` : "Your teacher's screen";
            if (shownSessionId && shownSessionId !== this.#desk.session.id) {
                this.#open();
            }
        }
    }

    notice() {
        const mine = this.#session === this.#desk.session.id;
        return (
            this.#session &&
            el(
                "p",
                { class: "notice good" },
                icon("monitor"),
                el(
                    "span",
                    { class: "grow" },
                    mine ? "Your screen is being shown to the class." : "A screen is being shown to the class.",
                ),
                !mine && button("Watch", () => this.#open()),
            )
        );
    }

    close() {
        this.#dialog?.close();
    }

    #open() {
        const screen = liveScreen(new Attachment(this.#desk.connection, this.#session, { omitOutput: true }));
        this.#dialog = pane("stage", this.#title, [], screen.element);
        this.#dialog.addEventListener("close", screen.close);
    }
}
