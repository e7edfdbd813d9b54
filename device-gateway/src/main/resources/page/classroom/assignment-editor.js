// The form in which a teacher writes an assignment.

/** @import {Assignment, Case, Lab, Staff} from "./api.js" */
import { newId } from "../lib/api.js";
import { button, el, toast } from "../lib/dom.js";
import { listingBox } from "./handout.js";
import { field, form } from "./parts.js";

/** @type {Case} */
const BLANK_CASE = {
    name: "",
    input: "",
    expectedOutput: "",
    hidden: false,
    exact: false,
    ignoreCase: true,
    maxStatements: 0,
};

/**
 * @param {Case} given
 * @param {() => void} onRemove
 */
function caseEditor(given, onRemove) {
    const box = (/** @type {string} */ text, /** @type {string} */ placeholder) =>
        el("textarea", { rows: 3, wrap: "off", spellcheck: "false", autocapitalize: "off", placeholder }, text);
    const name = el("input", {
        value: given.name,
        maxlength: 80,
        placeholder: "Name, if you like",
        "aria-label": "Name of the case",
    });
    const input = box(given.input, "A line for each INPUT");
    const expected = box(given.expectedOutput, "Write it, or record it");
    const hidden = el("input", { type: "checkbox", checked: given.hidden });
    const exact = el("input", { type: "checkbox", checked: given.exact });
    const anyCase = el("input", { type: "checkbox", checked: given.ignoreCase });
    const budget = el("input", {
        type: "number",
        min: 1,
        max: 100000000,
        value: given.maxStatements || "",
        placeholder: "1000000",
    });
    const element = el(
        "li",
        { class: "case-editor" },
        el(
            "div",
            { class: "row" },
            name,
            el("label", { class: "row", title: "Students learn only whether they passed it" }, hidden, "Hidden"),
            el("label", { class: "row", title: "Spacing and the echo of input count too" }, exact, "Exact match"),
            el("label", { class: "row", title: "number and NUMBER are the same" }, anyCase, "Ignore capitals"),
            el("label", { class: "row grow muted" }, "Stop after", budget, "statements"),
            button("Remove the case", onRemove, { icon: "delete", kind: "quiet", bare: true }),
        ),
        el("div", { class: "pair" }, field("Typed input", input), field("Expected output", expected)),
    );
    /** @type {() => Case} */
    const value = () => ({
        // A case from a script may have checks, which this form does not show.
        ...given,
        name: name.value,
        input: input.value,
        expectedOutput: expected.value,
        hidden: hidden.checked,
        exact: exact.checked,
        ignoreCase: anyCase.checked,
        maxStatements: Number(budget.value),
    });
    return { element, expected, value };
}

/**
 * @param {Staff} staff
 * @param {Lab} lab
 * @param {Assignment | undefined} old
 * @param {(id: string) => unknown} onDone told what was saved; empty if nothing was
 */
export function assignmentEditor(staff, lab, old, onDone) {
    const { connection } = staff;
    const title = el("input", { required: true, maxlength: 80, value: old?.title ?? "", autocomplete: "off" });
    const instructions = el("textarea", { class: "prose", rows: 3, maxlength: 10000 }, old?.instructions);
    const starter = listingBox(staff, lab, "Starter program");
    const model = listingBox(staff, lab, "Model answer (students never see it)");
    starter.input.value = old?.starter ?? "";
    model.input.value = old?.modelAnswer ?? "";
    const list = el("ol", { class: "stack case-editors" });
    /** @type {Set<ReturnType<typeof caseEditor>>} */
    const cases = new Set();

    const add = (/** @type {Case} */ given) => {
        const editor = caseEditor(given, () => {
            cases.delete(editor);
            editor.element.remove();
        });
        cases.add(editor);
        list.append(editor.element);
    };
    const record = async (/** @type {ReturnType<typeof caseEditor>[]} */ editors) => {
        const request = { modelAnswer: model.input.value, cases: editors.map((editor) => editor.value()) };
        /** @type {Case[]} */
        const recorded = (await connection.call("AssignmentService/RecordCases", request)).cases;
        return recorded.map((each) => each.expectedOutput);
    };
    const recordAll = async () => {
        const editors = [...cases];
        (await record(editors)).forEach((output, index) => (editors[index].expected.value = output));
        toast("Each case now expects what the model answer printed.");
    };
    const testsNothing = (/** @type {ReturnType<typeof caseEditor>} */ editor) =>
        !editor.expected.value.trim() && !editor.value().checks?.length;
    const requestId = newId();
    const save = async () => {
        const hasModel = model.input.value.trim() !== "";
        // A case with nothing in it, and no model answer to fill it, would fail every program that prints.
        const editors = [...cases].filter((editor) => hasModel || !testsNothing(editor) || editor.value().input.trim());
        const unfilled = editors.find(testsNothing);
        if (unfilled && hasModel) {
            const outputs = await record(editors);
            editors.forEach((editor, index) => testsNothing(editor) && (editor.expected.value = outputs[index]));
        } else if (unfilled) {
            unfilled.expected.focus();
            throw new Error(
                "a case has input but no expected output; write it, or give a model answer to record it from",
            );
        }
        const assignment = {
            id: old?.id,
            revision: old?.revision,
            labId: lab.id,
            title: title.value,
            instructions: instructions.value,
            starter: starter.input.value,
            modelAnswer: model.input.value,
            cases: editors.map((editor) => editor.value()),
        };
        await onDone(
            (await connection.call("AssignmentService/SaveAssignment", { requestId, assignment })).assignment.id,
        );
    };
    (old?.cases ?? [BLANK_CASE]).forEach(add);
    return form(
        "stack",
        save,
        el("h2", {}, old ? "Edit the assignment" : "A new assignment"),
        field("Title", title),
        field("What to do", instructions),
        el("div", { class: "pair" }, starter.element, model.element),
        el("h3", {}, "Cases"),
        el(
            "p",
            { class: "muted" },
            "Each is run on a fresh machine. Spacing and echoed input are ignored. If the expected output leaves out the lines with INPUT prompts, any prompt will do. One left empty is recorded from the model answer. With no cases, students simply hand their program in.",
        ),
        list,
        el(
            "div",
            { class: "row" },
            button("Add a case", () => add(BLANK_CASE), { icon: "add" }),
            button("Record from the model answer", recordAll, { icon: "run" }),
            el("span", { class: "grow" }),
            button("Cancel", () => onDone(""), { kind: "quiet" }),
            el("button", { class: "primary" }, old ? "Save, and mark again" : "Set the assignment"),
        ),
    );
}
