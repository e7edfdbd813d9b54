// Giving a lab a changed course.

/** @import {Message} from "../lib/api.js" */
/** @import {Connection} from "../lib/connection.js" */
import { confirmed } from "../classroom/parts.js";
import { base64Of, bytesOf, newId } from "../lib/api.js";
import { ask, button, chooseFile, chooseFiles, el, saveFile, sentence, toast } from "../lib/dom.js";

/** As base64, this much still fits one message of the WebSocket. */
const LARGEST = 2_500_000;

/** @param {File[]} files */
function checkSize(files) {
    if (files.reduce((sum, file) => sum + file.size, 0) > LARGEST) {
        throw new Error(`that is over ${LARGEST / 1e6} MB; a course is only Markdown, BASIC and JSON files`);
    }
}

/** @param {File} file */
async function contentOf(file) {
    return base64Of(new Uint8Array(await file.arrayBuffer()));
}

/**
 * The items of the menu.
 *
 * @param {Connection} connection
 * @param {string} labId
 */
export function courseFileActions(connection, labId) {
    const send = async (/** @type {Message} */ source) => {
        toast("Checking every snippet and answer…");
        const { problems, droppedTaskIds } = await connection.call("CourseService/ImportCourse", {
            requestId: newId(),
            labId,
            ...source,
        });
        if (problems.length > 0) {
            const row = (/** @type {Message} */ { file, line, message }) =>
                el("li", {}, el("code", {}, `${file}, line ${line}`), ` ${sentence(message)}`);
            await ask(
                "The course was not imported",
                [el("ul", { class: "course-problems", tabindex: 0 }, ...problems.map(row))],
                [],
            );
        } else if (droppedTaskIds.length > 0) {
            const note = `Students have begun tasks that this course lacks: ${droppedTaskIds.join(", ")}. Their work is kept, and comes back with any task of the same name.`;
            await ask("The course is imported", [el("p", {}, note)], []);
        } else {
            toast("The course is imported. Everyone's work is kept.");
        }
    };
    const fromFolder = async () => {
        const all = await chooseFiles({ webkitdirectory: true });
        const files = all.filter((file) => /\.(md|bas|json)$/i.test(file.name));
        checkSize(files);
        if (all.length > 0) {
            const entries = await Promise.all(
                files.map(async (file) => ({ path: file.webkitRelativePath, content: await contentOf(file) })),
            );
            await send({ folder: { files: entries } });
        }
    };
    const fromZip = async () => {
        const file = await chooseFile();
        if (file) {
            checkSize([file]);
            await send({ zip: await contentOf(file) });
        }
    };
    const download = async () => {
        saveFile("course.zip", [bytesOf((await connection.call("CourseService/ExportCourse", { labId })).zip)]);
    };
    const restore = async () => {
        const consequence = "Students' work is kept. Download this course first, if you have no other copy.";
        if (await confirmed("Go back to the built-in course?", consequence, "Go back")) {
            await send({ builtIn: true });
        }
    };
    return [
        button("Download this course", download, { icon: "download" }),
        button("Import a folder…", fromFolder, { icon: "open" }),
        button("Import a ZIP file…", fromZip, { icon: "open" }),
        button("Use the built-in course…", restore, { icon: "reset" }),
    ];
}
