// The list of labs; and for the operator, of teachers.

/** @import {Lab, Staff} from "./api.js" */
import { newId } from "../lib/api.js";
import { ask, button, byId, count, el, fill, setText } from "../lib/dom.js";
import { publicLink } from "./api.js";
import { unreachableNotice } from "./invitation.js";
import { confirmed, copyable, field, form } from "./parts.js";

/** @typedef {{id: string, name: string, labs: number}} Teacher */

const STEPS = [
    ["Make a lab", "One for each class. It keeps their machines and marks from week to week."],
    ["Show the code", "Students open the address, and type the code and their name. There are no accounts."],
    ["Watch the wall", "Every screen, live. You see who is stuck, and can step in."],
];

/** @param {Staff} staff */
export async function showHome(staff) {
    const { connection, account } = staff;
    const isOperator = account.kind === "ACCOUNT_KIND_OPERATOR";
    /** @type {[Lab[], Teacher[]]} */
    const [labs, teachers] = await Promise.all([
        connection.list("LabService/ListLabs", "labs"),
        isOperator ? connection.list("AccountService/ListTeachers", "teachers") : [],
    ]);
    const name = el("input", {
        required: true,
        maxlength: 80,
        placeholder: "Year 8, Tuesdays",
        autofocus: labs.length === 0,
    });
    const create = async () => {
        const { lab } = await connection.call("LabService/CreateLab", { requestId: newId(), name: name.value });
        location.hash = `lab=${lab.id}&invite=1`;
    };
    const card = (/** @type {Lab} */ lab) => {
        const teacher = teachers.find((each) => each.id === lab.teacherId);
        return el(
            "a",
            { class: "card lab-card", href: `#lab=${lab.id}` },
            el("h2", {}, el("bdi", {}, lab.name)),
            el(
                "span",
                { class: "muted" },
                count(lab.studentCount, "student"),
                teacher && " · ",
                teacher && el("bdi", {}, teacher.name),
            ),
            el(
                "span",
                { class: `badge ${lab.joiningOpen ? "good" : ""}` },
                lab.joiningOpen ? lab.joinCode : "joining closed",
            ),
        );
    };
    setText(byId("place"), account.name);
    byId("main").className = "home";
    fill(
        byId("main"),
        el("h1", {}, labs.length > 0 ? "Your labs" : "Teach a class"),
        unreachableNotice(account),
        labs.length > 0
            ? el("div", { class: "lab-cards" }, ...labs.map(card))
            : el(
                  "ol",
                  { class: "steps" },
                  ...STEPS.map(([title, text]) => el("li", {}, el("h2", {}, title), el("p", { class: "muted" }, text))),
              ),
        form(
            "card row ends",
            create,
            field("Name of a new lab", name),
            el("button", { class: "primary" }, "Make the lab"),
        ),
        isOperator && teachersCard(staff, teachers),
    );
}

/**
 * @param {Staff} staff
 * @param {Teacher[]} atFirst
 */
function teachersCard({ connection, account }, atFirst) {
    const list = el("ul", { class: "items" });
    const name = el("input", { required: true, maxlength: 80, autocomplete: "off" });
    const refresh = async () => show(await connection.list("AccountService/ListTeachers", "teachers"));

    /** @type {(teacher: Teacher, token: string) => Promise<unknown>} */
    const giveLink = (teacher, token) =>
        ask(
            `The link for ${teacher.name}`,
            [
                el("p", {}, "It signs them in, so give it to them alone. It is not shown again."),
                copyable("Sign-in link", publicLink(account, `/teach#token=${token}`)),
            ],
            [],
        );
    const add = async () => {
        const made = await connection.call("AccountService/CreateTeacher", { requestId: newId(), name: name.value });
        name.value = "";
        await refresh();
        await giveLink(made.teacher, made.token);
    };
    const reissue = async (/** @type {Teacher} */ teacher) => {
        if (await confirmed(`A new link for ${teacher.name}?`, "The old one stops working.", "Make a new link")) {
            const { token } = await connection.call("AccountService/ReissueTeacherToken", { teacherId: teacher.id });
            await giveLink(teacher, token);
        }
    };
    const remove = async (/** @type {Teacher} */ teacher) => {
        if (await confirmed(`Delete ${teacher.name}?`, "Their machines, programs and tapes go for good.", "Delete")) {
            await connection.call("AccountService/DeleteTeacher", { teacherId: teacher.id });
            await refresh();
        }
    };
    const show = (/** @type {Teacher[]} */ teachers) =>
        fill(
            list,
            ...teachers.map((teacher) =>
                el(
                    "li",
                    {},
                    el("bdi", { class: "grow" }, teacher.name),
                    el("span", { class: "muted" }, count(teacher.labs, "lab")),
                    button("New link", () => reissue(teacher), { icon: "link", kind: "quiet" }),
                    button(`Delete ${teacher.name}`, () => remove(teacher), {
                        icon: "delete",
                        kind: "quiet",
                        bare: true,
                    }),
                ),
            ),
        );
    show(atFirst);
    return el(
        "section",
        { class: "card stack" },
        el("h2", {}, "Other teachers"),
        el(
            "p",
            { class: "muted" },
            "You run this server, and can teach as you are. Each colleague whom you add sees only their own labs.",
        ),
        list,
        form("row ends", add, field("Name of a new teacher", name), el("button", {}, "Add the teacher")),
    );
}
