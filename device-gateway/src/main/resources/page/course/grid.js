// One grid of the class: who is where, who is stuck, and which tasks are done.

/** @import {LabState, Staff, Student} from "../classroom/api.js" */
/** @import {ClassProgress} from "./class-progress.js" */
import { openHandIn } from "../classroom/hand-in.js";
import { attempt, count, el, icon } from "../lib/dom.js";
import { heading, tasksOf } from "./api.js";
import { mistakeName } from "./class-progress.js";

/**
 * @param {Staff} staff
 * @param {ClassProgress} progress
 * @param {LabState} state
 * @param {(student: Student) => void} look opens their screen
 */
export function progressGrid({ connection }, progress, { students }, look) {
    const handedIn = (/** @type {Student} */ student) => [
        ...(progress.of(student)?.doneTaskIds ?? []),
        ...(progress.of(student)?.triedTaskIds ?? []),
    ];
    const begun = new Set(students.flatMap(handedIn));
    // The newest lesson comes first, so that it needs no scrolling.
    const lessons = progress.lessons
        .filter((lesson) => tasksOf(lesson).some(({ id }) => progress.isOpen(lesson.id) || begun.has(id)))
        .reverse();
    const tasks = lessons.flatMap(tasksOf);

    /** @type {(student: Student, task: (typeof tasks)[number]) => HTMLElement} */
    const cell = (student, { id, title, marked }) => {
        const own = progress.of(student);
        const here = own?.task?.taskId === id;
        const done = own?.doneTaskIds.includes(id);
        const open = () => {
            const all = students.filter((each) => handedIn(each).includes(id));
            const column = { id: `course/${id}`, title, outOf: marked ? 1 : 0 };
            return openHandIn(
                connection,
                column,
                all.map((each) => ({ studentId: each.id, name: each.name })),
                all.indexOf(student),
            );
        };
        const label = `${student.name}, ${title}: ${done ? "done" : "not yet"}`;
        const attributes = {
            type: "button",
            class: `quiet ${done ? "done" : "tried"}`,
            title: label,
            "aria-label": label,
            "data-key": `${student.id} ${id}`,
        };
        return el(
            "td",
            { class: here ? "here" : "" },
            handedIn(student).includes(id) &&
                el("button", { ...attributes, onclick: () => attempt(open) }, icon(done ? "check" : "close")),
        );
    };
    const row = (/** @type {Student} */ student) => {
        const own = progress.of(student);
        const task = own?.task;
        const details = [
            student.present ? own && `${own.minutes} min` : "away",
            task?.attempts && count(task.attempts, "check"),
            task?.hintsOpened && count(task.hintsOpened, "hint"),
            task?.mistake && !task.done && mistakeName(task.mistake.name),
        ];
        return el(
            "tr",
            { class: progress.isStuck(student) ? "stuck" : "" },
            el(
                "th",
                { scope: "row" },
                el(
                    "button",
                    {
                        type: "button",
                        class: "quiet",
                        title: "See their screen",
                        "data-key": student.id,
                        onclick: () => look(student),
                    },
                    el("bdi", {}, student.name),
                ),
            ),
            el(
                "td",
                { class: "now", title: task?.mistake?.message ?? false },
                progress.isStuck(student) && el("span", { class: "badge bad" }, "Stuck"),
                ` ${progress.where(student) || "Not started"} `,
                el("span", { class: "muted" }, details.filter(Boolean).join(" · ")),
            ),
            ...tasks.map((each) => cell(student, each)),
        );
    };
    return el(
        "table",
        { class: "progress" },
        el(
            "thead",
            {},
            el(
                "tr",
                {},
                el("th", { rowspan: 2 }, "Student"),
                el("th", { rowspan: 2 }, "Now"),
                ...lessons.map((lesson) =>
                    el(
                        "th",
                        { colspan: tasksOf(lesson).length, scope: "colgroup" },
                        heading(progress.lessons, lesson.id),
                    ),
                ),
            ),
            tasks.length > 0 &&
                el("tr", {}, ...tasks.map(({ title }) => el("th", { class: "of-task", scope: "col" }, title))),
        ),
        el("tbody", {}, ...students.map(row)),
    );
}
