// A lab's Course view: its lessons, their teacher's pages, and how the class is getting on.

/** @import {LabState, Staff, Student} from "../classroom/api.js" */
/** @import {View} from "../classroom/lab.js" */
/** @import {Lesson} from "./api.js" */
/** @import {ClassProgress} from "./class-progress.js" */
import { openCloseUp } from "../classroom/close-up.js";
import { attempt, button, el, fill, menu, pane, setText } from "../lib/dom.js";
import { heading, lessonOf } from "./api.js";
import { progressGrid } from "./grid.js";
import { courseFileActions } from "./importing.js";
import { runInWindow } from "./practice.js";
import { prose } from "./prose.js";

/**
 * @param {Staff} staff
 * @param {ClassProgress} progress
 * @returns {View}
 */
export function courseView(staff, progress) {
    const title = el("h2", { class: "grow" });
    const lessons = el("ul", { class: "items" });
    const mistakes = el("div");
    const grid = el("div", { class: "grid", tabindex: 0, role: "region", "aria-label": "Progress" });
    /** @type {LabState | undefined} */
    let state;
    /** @type {(state: LabState) => void} */
    let showCloseUp = () => {};
    let listed = "";

    const lessonRow = (/** @type {Lesson} */ { id }) => {
        const name = heading(progress.lessons, id);
        const box = el("input", {
            type: "checkbox",
            checked: progress.isOpen(id),
            "aria-label": `Open to the class: ${name}`,
            "data-key": id,
        });
        box.addEventListener("change", () =>
            attempt(() =>
                progress.setOpen(id, box.checked).catch((error) => {
                    box.checked = progress.isOpen(id);
                    throw error;
                }),
            ),
        );
        const page = button(name, () => showTeacherPage(staff, progress, id), {
            kind: "quiet grow",
            title: "The teacher's page",
        });
        return el("li", {}, page, el("label", { class: "row" }, box, "Open"));
    };
    const draw = () => {
        const now = state;
        if (!now || !progress.contents) {
            return;
        }
        const focused = document.activeElement?.getAttribute("data-key");
        const { course, revision, openLessonIds } = progress.contents;
        setText(title, course.title);
        if (listed !== `${revision} ${openLessonIds}`) {
            listed = `${revision} ${openLessonIds}`;
            fill(lessons, ...course.lessons.map(lessonRow));
        }
        const names = (/** @type {string[]} */ ids) =>
            now.students
                .filter(({ id }) => ids.includes(id))
                .map(({ name }) => name)
                .join(", ");
        const rows = progress.mistakes
            .slice(0, 3)
            .map((each) => el("li", {}, progress.describe(each), el("bdi", { class: "who" }, names(each.studentIds))));
        fill(
            mistakes,
            rows.length > 0
                ? el("ol", { class: "mistakes" }, ...rows)
                : el("p", { class: "muted" }, "None in the last hour."),
        );
        const look = (/** @type {Student} */ student) =>
            (showCloseUp = openCloseUp(staff, now, student.currentSessionId));
        fill(
            grid,
            now.students.length > 0
                ? progressGrid(staff, progress, now, look)
                : el("p", { class: "empty" }, "Each student appears here as they join."),
        );
        [...element.querySelectorAll("[data-key]")].forEach(
            (each) =>
                each instanceof HTMLElement && each.dataset.key === focused && each.focus({ preventScroll: true }),
        );
    };
    progress.addEventListener("change", draw);

    const element = el(
        "section",
        { class: "teaching", "aria-label": "The course" },
        el(
            "div",
            { class: "card stack" },
            el(
                "div",
                { class: "row" },
                title,
                menu("Change", courseFileActions(staff.connection, progress.labId), { icon: "more" }),
            ),
            el("p", { class: "muted" }, "Press a lesson for its teacher's page. Tick it to open it to the class."),
            lessons,
        ),
        el(
            "div",
            { class: "card stack" },
            el("h2", {}, "Commonest mistakes now"),
            mistakes,
            el("h2", {}, "Who is where"),
            grid,
        ),
    );
    /** @type {View["show"]} */
    const show = (latest, inSight) => {
        state = inSight ? latest : undefined;
        progress.follow(latest.marksVersion);
        showCloseUp(latest);
        draw();
    };
    return { element, show };
}

/**
 * @param {Staff} staff
 * @param {ClassProgress} progress
 * @param {string} lessonId
 */
async function showTeacherPage({ connection }, { labId, lessons }, lessonId) {
    const lesson = await lessonOf(connection, labId, lessonId);
    const run = runInWindow(connection, labId);
    const tasks = lesson.steps.flatMap(({ title, content, task }) =>
        task
            ? [
                  el("h3", { class: "task-title" }, `${task.marked ? "Task" : "Open task"}: ${title}`),
                  prose(content, run),
                  task.starter &&
                      el(
                          "div",
                          { class: "snippet" },
                          el("p", { class: "caption" }, "Starter"),
                          el("pre", {}, task.starter.trimEnd()),
                      ),
                  ...task.hints.map((hint, index) =>
                      el("div", { class: "hint" }, el("h4", {}, `Hint ${index + 1}`), prose(hint.content, run)),
                  ),
                  prose(task.answers, run),
              ]
            : [],
    );
    const href = `/#${new URLSearchParams({ lesson: lessonId, lab: labId })}`;
    const tryIt = el("a", { class: "button", href, target: "_blank" }, "Take it as a student");
    const body = el(
        "div",
        { class: "stack sheet", tabindex: 0, role: "region", "aria-label": "The teacher's page" },
        prose(lesson.teacherPage, run),
        ...tasks,
    );
    pane("teacher-page", heading(lessons, lessonId), [tryIt], body);
}
