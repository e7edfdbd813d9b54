// What the classroom adds to the machine page, for each kind of person.

/** @import {Desk} from "../machine/desk.js" */
import { button, el, icon, when } from "../lib/dom.js";
import { accountOf, teaches } from "./api.js";
import { openSharing } from "./sharing.js";
import { joinClass } from "./student.js";

/** @param {Desk} desk */
export async function classroom(desk) {
    const { connection, session, actions, banners } = desk;
    const account = await accountOf(connection);
    if (account.kind === "ACCOUNT_KIND_GUEST") {
        const may = account.writable ? "You may type" : "You may watch";
        banners.append(
            el(
                "p",
                { class: "notice" },
                `This machine is shared with you. ${may} until ${when(account.expireTime ?? "")}.`,
            ),
        );
        return;
    }
    if (teaches(account)) {
        const [labId, student] = session.owner.split("-");
        const [href, label] = student ? [`/teach#lab=${labId}`, "The wall"] : ["/teach", "Teach a class"];
        actions.append(el("a", { class: "button inviting", href }, icon("people"), label));
    } else {
        void joinClass(desk, account);
    }
    actions.append(button("Share", () => openSharing(connection, account, session.id), { icon: "link" }));
}
