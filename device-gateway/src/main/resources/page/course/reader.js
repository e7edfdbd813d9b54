// The lesson beside the machine, one step at a time.

/** @import {Desk} from "../machine/desk.js" */
/** @import {Lesson, Progress} from "./api.js" */
/** @import {Studies} from "./studies.js" */
import { attempt, button, byId, el, fill, icon } from "../lib/dom.js";
import { setLinkField } from "../lib/identity.js";
import { heading, stepName, tasksOf } from "./api.js";
import { showContents } from "./contents.js";
import { runInWindow, runOnDesk } from "./practice.js";
import { prose } from "./prose.js";
import { taskParts } from "./task.js";

export class Reader {
    #desk;
    #studies;
    #lesson;
    #step = 0;
    #dots = el("ol", { class: "dots" });
    #page = el("div", { class: "page stack", tabindex: 0, role: "group", "aria-labelledby": "step-title" });
    #foot = el("div", { class: "foot stack" });

    /**
     * @param {Desk} desk
     * @param {Studies} studies
     * @param {Lesson} lesson
     */
    constructor(desk, studies, lesson) {
        this.#desk = desk;
        this.#studies = studies;
        this.#lesson = lesson;
        const title = el("p", { class: "title" }, heading(studies.contents.course.lessons, lesson.id));
        const head = el("div", { class: "head" }, title, el("nav", { "aria-label": "Steps" }, this.#dots));
        fill(byId("lesson"), head, this.#page, this.#foot);
    }

    /** Shows a step, or leaves the page for the one that has its machine. @param {number} step */
    async open(step) {
        const opened = await this.#studies.open(this.#lesson, step);
        if (opened) {
            this.#step = step;
            setLinkField("step", stepName(this.#lesson, step));
            this.#draw(opened.progress);
        }
    }

    /** @param {Progress | undefined} progress */
    #draw(progress) {
        const { title, content, task } = this.#lesson.steps[this.#step];
        const { labId } = this.#studies;
        const run = task ? runInWindow(this.#desk.connection, labId) : runOnDesk(this.#desk, this.#lesson);
        const onProgress = (/** @type {Progress} */ now) => {
            this.#studies.note(now);
            this.#drawWay();
        };
        const parts = task && progress && taskParts(this.#desk, { labId, title, task, run, onProgress }, progress);
        const number = tasksOf(this.#lesson).findIndex((each) => each.id === task?.id) + 1;
        const kind = task && el("p", { class: "kind" }, task.marked ? `Task ${number}` : "Open task");
        const hadFocus = byId("lesson").contains(document.activeElement);
        fill(this.#page, el("div", {}, kind, el("h2", { id: "step-title" }, title)), prose(content, run), parts?.body);
        fill(this.#foot, parts?.result, parts?.actions, el("div", { class: "row way" }));
        this.#drawWay();
        byId("desk").classList.toggle("at-task", Boolean(task));
        this.#page.scrollTop = 0;
        if (hadFocus) {
            this.#page.focus();
        }
    }

    /** The dots, Back and Next, which all show what is done. */
    #drawWay() {
        const { steps } = this.#lesson;
        const isDone = (/** @type {number} */ step) => this.#studies.isDone(steps[step].task?.id ?? "");
        const dot = (/** @type {number} */ step) => {
            const { title, task } = steps[step];
            const label = `${task ? "Task: " : ""}${title}${isDone(step) ? " (done)" : ""}`;
            const attributes = {
                type: "button",
                class: `${task ? "for-task" : ""} ${isDone(step) ? "done" : ""}`,
                title: label,
                "aria-label": label,
                "aria-current": step === this.#step && "step",
                onclick: () => attempt(() => this.open(step)),
            };
            return el("li", {}, el("button", attributes, el("span", {}, isDone(step) && icon("check"))));
        };
        fill(this.#dots, ...steps.map((_, step) => dot(step)));
        const back = button("Back", () => this.open(this.#step - 1), { kind: "quiet" });
        back.disabled = this.#step === 0;
        const kind = !steps[this.#step].task || isDone(this.#step) ? "primary" : "";
        const next =
            this.#step < steps.length - 1
                ? button("Next", () => this.open(this.#step + 1), { kind })
                : button("Finish", () => showContents(this.#studies), { kind });
        const where = el("span", { class: "grow muted" }, `${this.#step + 1} of ${steps.length}`);
        fill(/** @type {Element} */ (this.#foot.lastElementChild), back, where, next);
    }
}
