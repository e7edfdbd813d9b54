/** @import {Desk} from "../machine/desk.js" */
/** @import {Contents, Lesson, Progress} from "./api.js" */
import { linkFields } from "../lib/identity.js";
import { contentsOf, stepName, tasksOf } from "./api.js";
import { stopRunning } from "./practice.js";

/** One learner's way through the course. Each task has a machine of its own, and a page shows only one. */
export class Studies {
    #desk;
    /** Whether this page has shown a step, and so is on a machine of the course. */
    #onCourse = false;

    /**
     * @param {Desk} desk
     * @param {string} labId empty for a student's own lab, or for the built-in course
     * @param {Contents} contents
     * @param {boolean} takesAll whether closed lessons may be opened too
     */
    constructor(desk, labId, contents, takesAll) {
        this.#desk = desk;
        this.labId = labId;
        this.contents = contents;
        this.takesAll = takesAll;
    }

    async refresh() {
        this.contents = await contentsOf(this.#desk.connection, this.labId);
    }

    /** @param {string} lessonId */
    mayTake(lessonId) {
        const { course, openLessonIds } = this.contents;
        return this.takesAll ? course.lessons.some(({ id }) => id === lessonId) : openLessonIds.includes(lessonId);
    }

    /** @param {string} taskId */
    isDone(taskId) {
        return this.contents.tasks.some((each) => each.taskId === taskId && each.done);
    }

    /** @param {Progress} progress */
    note(progress) {
        this.contents.tasks = [...this.contents.tasks.filter((each) => each.taskId !== progress.taskId), progress];
    }

    /** Where a lesson goes on: where they left it, or at its start. @param {Lesson} lesson */
    stepIn(lesson) {
        const { place } = this.contents;
        return place?.lessonId === lesson.id ? place.step : 0;
    }

    /** The newest open lesson that still has something to do. */
    get due() {
        return this.contents.course.lessons.findLast(
            (lesson) => this.mayTake(lesson.id) && !tasksOf(lesson).every(({ id }) => this.isDone(id)),
        );
    }

    /**
     * Goes to a step. Unless this page shows its lesson and its machine, another is loaded, and nothing is given back.
     *
     * @param {Lesson} lesson
     * @param {number} step
     * @returns {Promise<{progress?: Progress} | undefined>}
     */
    async open(lesson, step) {
        const place = { lessonId: lesson.id, step };
        const { connection, session } = this.#desk;
        const { sessionId, progress } = await connection.call("CourseService/OpenStep", { labId: this.labId, place });
        this.contents.place = place;
        if (sessionId === session.id && linkFields().get("lesson") === lesson.id) {
            this.#onCourse = true;
            return { progress };
        }
        await this.leave({ session: sessionId, lesson: lesson.id, step: stepName(lesson, step), lab: this.labId });
        return undefined;
    }

    /** Loads another page, once the server has all that was typed in this one. @param {Record<string, string>} fields */
    async leave(fields) {
        const { machine, source } = this.#desk;
        if (machine.unsaved || source.unsaved) {
            await source.settle();
        }
        if (this.#onCourse) {
            await stopRunning(machine);
        }
        const all = Object.entries({ ...fields, share: linkFields().get("share") ?? "" });
        const hash = `#${new URLSearchParams(all.filter(([, value]) => value))}`;
        // A link that only passes through is not one for Back to stop at.
        if (!this.#onCourse && (linkFields().has("lesson") || this.#desk.session.inCourse)) {
            location.replace(hash);
        } else {
            location.assign(hash);
        }
    }
}
