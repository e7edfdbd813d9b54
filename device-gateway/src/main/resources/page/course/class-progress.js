// How a class is getting on, for the wall and the grid.

/** @import {Connection} from "../lib/connection.js" */
/** @import {Student} from "../classroom/api.js" */
/** @import {Contents, Place, Progress} from "./api.js" */
import { pause } from "../lib/connection.js";
import { count, el, sentence } from "../lib/dom.js";
import { contentsOf, tasksOf } from "./api.js";

/** @typedef {{studentId: string, place?: Place, minutes: number, task?: Progress, stuck: boolean, doneTaskIds: string[], triedTaskIds: string[]}} StudentProgress */
/** @typedef {{name: string, taskId: string, message: string, studentIds: string[]}} CommonMistake */

const POLL_MS = 3000;

/** Looks again every few seconds while a lesson is open, and whenever the marks change. It fires "change". */
export class ClassProgress extends EventTarget {
    /** @type {Contents | undefined} */
    contents;
    /** @type {StudentProgress[]} */
    students = [];
    /** @type {CommonMistake[]} */
    mistakes = [];

    #connection;
    #marksVersion = "";
    #seen = "";
    #looking = false;
    #again = false;

    /**
     * @param {Connection} connection
     * @param {string} labId
     */
    constructor(connection, labId) {
        super();
        this.#connection = connection;
        this.labId = labId;
        setInterval(() => {
            if (!document.hidden && this.contents?.openLessonIds.length !== 0) {
                void this.#lookSoon();
            }
        }, POLL_MS);
    }

    /** @param {string} marksVersion */
    follow(marksVersion) {
        if (marksVersion !== this.#marksVersion) {
            this.#marksVersion = marksVersion;
            void this.#lookSoon();
        }
    }

    async #lookSoon() {
        this.#again = true;
        while (this.#again && !this.#looking) {
            this.#again = false;
            this.#looking = true;
            // The wall tells of a lost connection, and the next look mends this.
            await this.#look().catch(() => {});
            await pause(POLL_MS / 10);
            this.#looking = false;
        }
    }

    async #look() {
        const now = await this.#connection.call("CourseService/GetClassProgress", { labId: this.labId });
        if (!this.contents || this.contents.revision !== now.revision) {
            this.contents = await contentsOf(this.#connection, this.labId);
        }
        if (JSON.stringify(now) !== this.#seen) {
            this.#seen = JSON.stringify(now);
            this.contents.openLessonIds = now.openLessonIds;
            this.students = now.students;
            this.mistakes = now.mistakes;
            this.dispatchEvent(new Event("change"));
        }
    }

    get lessons() {
        return this.contents?.course.lessons ?? [];
    }

    /** @param {string} lessonId */
    isOpen(lessonId) {
        return this.contents?.openLessonIds.includes(lessonId) ?? false;
    }

    /**
     * @param {string} lessonId
     * @param {boolean} open
     */
    setOpen(lessonId, open) {
        return this.#connection.call("CourseService/SetLessonOpen", { labId: this.labId, lessonId, open });
    }

    /** @param {Student} student */
    of(student) {
        return this.students.find((each) => each.studentId === student.id);
    }

    /** Only someone who is here can be stuck. @param {Student} student */
    isStuck(student) {
        return student.present && Boolean(this.of(student)?.stuck);
    }

    /** Such as "3.5 Twice": the lesson, the step and its title. @param {Student} student */
    where(student) {
        const place = this.of(student)?.place;
        const index = this.lessons.findIndex(({ id }) => id === place?.lessonId);
        const step = place && this.lessons[index]?.steps[place.step];
        return step ? `${index + 1}.${place.step + 1} ${step.title}` : "";
    }

    /** A mistake in a line. @param {CommonMistake} mistake */
    describe({ name, taskId, message, studentIds }) {
        const task = this.lessons.flatMap(tasksOf).find(({ id }) => id === taskId);
        return el(
            "span",
            {},
            el("strong", {}, mistakeName(name)),
            `${task ? `, in ${task.title}` : ""} (${count(studentIds.length, "student")}). `,
            el("span", { class: "muted" }, sentence(message)),
        );
    }
}

/** @param {string} name */
export function mistakeName(name) {
    return name.startsWith("error-") ? `?${name.slice("error-".length)} ERROR` : name.replaceAll("-", " ");
}
