// The course's messages, and the addresses of its steps.

/** @import {Connection} from "../lib/connection.js" */

/** @typedef {{input: string, output: string, explanation: TextNode[]}} Question */
/** @typedef {{text: string, program: boolean, continues: boolean, question?: Question, caption: string}} Snippet */
/** @typedef {{tag: string, text: string, href: string, start: number, children: TextNode[], snippet?: Snippet}} TextNode */
/** @typedef {{id: string, marked: boolean, starter: string, hints: {content: TextNode[]}[], answers: TextNode[]}} Task */
/** @typedef {{title: string, content: TextNode[], task?: Task}} Step */
/** @typedef {{id: string, title: string, steps: Step[], teacherPage: TextNode[]}} Lesson */
/** @typedef {{lessonId: string, step: number}} Place */
/** @typedef {{name: string, message: string, before: string[], input: string, keys: string, after: string[], output: string}} Mistake */
/** @typedef {{taskId: string, done: boolean, attempts: number, hintsOpened: number, submitTime?: string, mistake?: Mistake}} Progress */

/**
 * A sorcerer.v1.GetCourseResponse.
 *
 * @typedef {object} Contents
 * @property {{title: string, lessons: Lesson[]}} course
 * @property {string[]} openLessonIds
 * @property {boolean} imported
 * @property {Place} [place]
 * @property {Progress[]} tasks
 * @property {number} revision
 */

/**
 * @param {Connection} connection
 * @param {string} labId
 */
export async function contentsOf(connection, labId) {
    return /** @type {Contents} */ (await connection.call("CourseService/GetCourse", { labId }));
}

/**
 * @param {Connection} connection
 * @param {string} labId
 * @param {string} lessonId
 * @returns {Promise<Lesson>}
 */
export async function lessonOf(connection, labId, lessonId) {
    return (await connection.call("CourseService/GetLesson", { labId, lessonId })).lesson;
}

/** What a link calls a step: a task by its name, which an import does not change. @type {(lesson: Lesson, step: number) => string} */
export const stepName = (lesson, step) => lesson.steps[step].task?.id ?? `_${step + 1}`;

/** The step that a link names, or else the first. @type {(lesson: Lesson, name: string | null) => number} */
export const stepNamed = (lesson, name) =>
    Math.max(
        0,
        lesson.steps.findIndex((_, step) => stepName(lesson, step) === name),
    );

/** Such as "3. Asking questions". @type {(lessons: Lesson[], id: string) => string} */
export function heading(lessons, id) {
    const index = lessons.findIndex((lesson) => lesson.id === id);
    return `${index + 1}. ${lessons[index]?.title ?? ""}`;
}

/** @param {Lesson} lesson */
export function tasksOf(lesson) {
    return lesson.steps.flatMap(({ title, task }) => (task ? [{ ...task, title }] : []));
}
