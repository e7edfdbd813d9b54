// What the course adds to the machine page: the ways into it, and the lesson beside the machine.

/** @import {Desk} from "../machine/desk.js" */
import { accountOf, teaches } from "../classroom/api.js";
import { classNews } from "../classroom/student.js";
import { attempt, button, byId, el, fill, icon, sentence, toast } from "../lib/dom.js";
import { linkFields } from "../lib/identity.js";
import { contentsOf, heading, lessonOf, stepNamed } from "./api.js";
import { showContents } from "./contents.js";
import { Reader } from "./reader.js";
import { Studies } from "./studies.js";

/** @param {Desk} desk */
export async function course(desk) {
    const { connection, session, actions } = desk;
    const lessonId = linkFields().get("lesson");
    byId("lesson").hidden = !lessonId;
    const account = await accountOf(connection);
    if (session.owner !== account.id) {
        byId("lesson").hidden = true;
        return;
    }
    const labId = linkFields().get("lab") ?? "";
    const studies = new Studies(desk, labId, await contentsOf(connection, labId), teaches(account));
    if (session.inCourse && !lessonId) {
        // Signing in leads to the machine that was last used, and a task's is no use without its task.
        return studies.leave({});
    }
    const lessons = button(teaches(account) && !lessonId ? "Learn BASIC" : "Lessons", () => showContents(studies), {
        icon: "library",
    });
    const home = button("My own machine", () => studies.leave({}), { icon: "monitor" });
    actions.prepend(lessons, ...(lessonId ? [home] : []));
    const banner = el("p", { class: "notice good lesson-due", hidden: true });
    desk.banners.append(banner);

    let shown = "";
    const draw = async () => {
        const { contents, due } = studies;
        if (lessonId) {
            const now = `${studies.mayTake(lessonId)} ${contents.revision}`;
            if (shown !== now) {
                shown = now;
                await read(desk, studies, lessonId);
            }
        } else if (!studies.takesAll) {
            lessons.hidden = contents.openLessonIds.length === 0;
            banner.hidden = !due;
            if (due) {
                const step = studies.stepIn(due);
                const go = button(step > 0 ? "Carry on" : "Start the lesson", () => studies.open(due, step), {
                    kind: "primary",
                });
                const title = el("strong", { class: "grow" }, `Lesson ${heading(contents.course.lessons, due.id)}`);
                fill(banner, icon("library"), title, go);
            }
        }
    };
    const follow = async () => {
        const before = studies.contents.openLessonIds;
        await studies.refresh();
        const { openLessonIds } = studies.contents;
        const opened = openLessonIds.find((id) => !before.includes(id) && id !== lessonId);
        if (lessonId && opened) {
            toast(
                `Lesson ${heading(studies.contents.course.lessons, opened)} is open. It is under Lessons, at the top.`,
            );
        }
        await draw();
    };
    classNews.addEventListener("course", () => attempt(follow));
    await draw();
}

/**
 * @param {Desk} desk
 * @param {Studies} studies
 * @param {string} lessonId
 */
async function read(desk, studies, lessonId) {
    try {
        const lesson = await lessonOf(desk.connection, studies.labId, lessonId);
        await new Reader(desk, studies, lesson).open(stepNamed(lesson, linkFields().get("step")));
    } catch (error) {
        const why = sentence(error instanceof Error ? error.message : String(error));
        const ways = el(
            "div",
            { class: "row" },
            button("All lessons", () => showContents(studies), { kind: "primary" }),
            button("Try again", () => read(desk, studies, lessonId)),
        );
        fill(
            byId("lesson"),
            el("div", { class: "page stack" }, el("p", { class: "notice warn" }, `${why} Your work is kept.`), ways),
        );
    }
}
