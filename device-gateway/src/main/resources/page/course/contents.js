/** @import {Lesson} from "./api.js" */
/** @import {Studies} from "./studies.js" */
import { button, el, icon, pane } from "../lib/dom.js";
import { heading, tasksOf } from "./api.js";

/** Lists the lessons, with how much of each is done. @param {Studies} studies */
export async function showContents(studies) {
    await studies.refresh();
    const { course, place } = studies.contents;
    const row = (/** @type {Lesson} */ lesson) => {
        const tasks = tasksOf(lesson);
        const done = tasks.filter(({ id }) => studies.isDone(id)).length;
        const title = heading(course.lessons, lesson.id);
        const isLatest = place?.lessonId === lesson.id;
        const go = async () => {
            if (await studies.open(lesson, studies.stepIn(lesson))) {
                dialog.close();
            }
        };
        const start = button(isLatest ? "Carry on" : done > 0 ? "Open" : "Start", go, {
            kind: isLatest ? "primary" : "",
        });
        start.append(el("span", { class: "unseen" }, `: ${title}`));
        const finished = done > 0 && done === tasks.length;
        return el(
            "li",
            {},
            el("span", { class: "grow" }, title),
            done > 0 &&
                el(
                    "span",
                    { class: `badge ${finished ? "good" : ""}` },
                    finished && icon("check"),
                    `${done} of ${tasks.length} tasks`,
                ),
            studies.mayTake(lesson.id) ? start : el("span", { class: "muted" }, "Not open yet"),
        );
    };
    const dialog = pane("narrow contents", course.title, [], el("ul", { class: "items" }, ...course.lessons.map(row)));
}
