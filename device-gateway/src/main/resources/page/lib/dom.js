// Building pages. Text only ever becomes text nodes, and the content security policy forbids innerHTML.

/** @typedef {Node | string | null | undefined | false} Child */

/**
 * Makes an element. An attribute that is a function, such as `onclick`, is a listener; one that is false is left out.
 *
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | ((event: any) => unknown)>} [attributes]
 * @param {...Child} children
 */
export function el(tag, attributes = {}, ...children) {
    const element = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) {
        if (typeof value === "function") {
            element.addEventListener(name.slice(2), value);
        } else if (value !== false) {
            element.setAttribute(name, value === true ? "" : String(value));
        }
    }
    fill(element, ...children);
    return element;
}

/**
 * Replaces an element's children.
 *
 * @param {Element} element
 * @param {...Child} children
 */
export function fill(element, ...children) {
    element.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

/**
 * Sets an element's text if it differs, which spares a selection and a screen reader.
 *
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
    if (element.textContent !== text) {
        element.textContent = text;
    }
}

/** An element that the HTML file has. @param {string} id */
export function byId(id) {
    const element = document.getElementById(id);
    if (!element) {
        throw new Error(`the page has no #${id}`);
    }
    return element;
}

/** One of the pictures in icons.svg. @param {string} name */
export function icon(name) {
    const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
    const use = document.createElementNS("http://www.w3.org/2000/svg", "use");
    use.setAttribute("href", `/icons.svg#${name}`);
    svg.setAttribute("class", "icon");
    svg.setAttribute("aria-hidden", "true");
    svg.append(use);
    return svg;
}

/**
 * A button whose action may fail, and that takes no second press while the action is under way.
 *
 * @param {string} label
 * @param {() => unknown} action
 * @param {{icon?: string, kind?: string, title?: string, bare?: boolean}} [options] `kind` is its classes; if `bare`,
 *     only the icon shows
 */
export function button(label, action, { icon: picture, kind = "", title = "", bare = false } = {}) {
    const element = el(
        "button",
        { type: "button", class: `${kind} ${bare ? "bare" : ""}`.trim(), title: title || (bare && label) },
        picture && icon(picture),
        el("span", { class: bare && "unseen" }, label),
    );
    element.addEventListener("click", async () => {
        if (element.ariaBusy !== "true" && element.ariaDisabled !== "true") {
            element.ariaBusy = "true";
            await attempt(action);
            element.ariaBusy = null;
        }
    });
    return element;
}

/**
 * Gives a button another label and icon.
 *
 * @param {HTMLElement} element
 * @param {string} label
 * @param {string} picture
 */
export function relabel(element, label, picture) {
    if (element.textContent !== label) {
        fill(element, icon(picture), el("span", {}, label));
    }
}

/**
 * Greys a button out, or not. Unlike `disabled`, this leaves it the focus.
 *
 * @param {HTMLElement} element
 * @param {boolean} usable
 */
export function setUsable(element, usable) {
    element.ariaDisabled = String(!usable);
}

/** Does something, and tells the user if it fails. @param {() => unknown} action */
export async function attempt(action) {
    try {
        await action();
    } catch (error) {
        toast(sentence(error instanceof Error ? error.message : String(error)), "bad");
    }
}

/** One of the server's clauses as a sentence. @param {string} clause */
export function sentence(clause) {
    return clause.charAt(0).toUpperCase() + clause.slice(1) + (/[.!?;]$/.test(clause) ? "" : ".");
}

/**
 * A dialog that is wider than a question.
 *
 * @param {string} kind its classes
 * @param {string} title
 * @param {Child[]} tools beside the title
 * @param {...Child} body
 */
export function pane(kind, title, tools, ...body) {
    const close = button("Close", () => dialog.close(), { icon: "close", kind: "quiet", bare: true });
    close.autofocus = true;
    const dialog = el(
        "dialog",
        { class: `pane ${kind}`, "aria-label": title },
        el("div", { class: "row heading" }, el("h2", { class: "grow" }, title), ...tools, close),
        ...body,
    );
    dialog.addEventListener("close", () => dialog.remove());
    document.body.append(dialog);
    dialog.showModal();
    return dialog;
}

const toasts = el("div", { class: "toasts", role: "status" });
document.body.append(toasts);

/**
 * Says something for a while. Bad news stays longer.
 *
 * @param {string} message
 * @param {"good" | "bad"} [kind]
 */
export function toast(message, kind = "good") {
    const note = el("p", { class: `toast ${kind}` }, message);
    note.addEventListener("click", () => note.remove());
    fill(toasts, ...[...toasts.children].filter((other) => other.textContent !== message).slice(-2), note);
    setTimeout(() => note.remove(), kind === "bad" ? 12000 : 4000);
}

/**
 * Asks a question in a dialog.
 *
 * @param {string} title
 * @param {Child[]} body
 * @param {string[]} answers the buttons, besides Cancel; the first is the usual one
 * @returns {Promise<string>} the answer, or empty if there was none
 */
export function ask(title, body, answers) {
    const cancel = button(answers.length > 0 ? "Cancel" : "Close", () => dialog.close(), { kind: "quiet" });
    const buttons = answers.map((value, index) => el("button", { value, class: index === 0 && "primary" }, value));
    const dialog = el(
        "dialog",
        { "aria-label": title },
        el("form", { method: "dialog" }, el("h2", {}, title), ...body, el("div", { class: "row" }, ...buttons, cancel)),
    );
    document.body.append(dialog);
    dialog.showModal();
    return new Promise((resolve) => {
        dialog.addEventListener("close", () => {
            dialog.remove();
            resolve(dialog.returnValue);
        });
    });
}

/**
 * Asks for a name.
 *
 * @param {string} title
 * @param {string} value what to suggest
 * @param {string} answer the button
 * @param {string} [explanation]
 * @returns {Promise<string>} empty if there was none
 */
export async function askName(title, value, answer, explanation) {
    const input = el("input", { value, required: true, maxlength: 200, pattern: ".*\\S.*", autocomplete: "off" });
    const answered = ask(
        title,
        [explanation && el("p", {}, explanation), el("label", { class: "field" }, "Name", input)],
        [answer],
    );
    input.select();
    return (await answered) ? input.value.trim() : "";
}

/**
 * A button that opens a short list of actions.
 *
 * @param {string} label
 * @param {Child[]} items buttons, mostly
 * @param {{icon?: string, bare?: boolean}} [options]
 */
export function menu(label, items, { icon: picture, bare = false } = {}) {
    const summary = el(
        "summary",
        { class: `button ${bare ? "bare" : ""}`, title: bare && label },
        picture && icon(picture),
        el("span", { class: bare && "unseen" }, label),
    );
    const list = el("div", { class: "menu-items" }, ...items);
    const details = el("details", { class: "menu" }, summary, list);
    list.addEventListener("click", () => (details.open = false));
    details.addEventListener("keydown", (event) => {
        if (event.key === "Escape") {
            details.open = false;
            summary.focus();
        }
    });
    // It is fixed to the window, so that no scrolling panel cuts it off.
    details.addEventListener("toggle", () => {
        const { right, top, bottom } = summary.getBoundingClientRect();
        const fitsBelow = bottom + list.offsetHeight + 8 < innerHeight;
        // Some browsers fix it to a query container instead, so see where 0, 0 is.
        list.style.left = list.style.top = "0";
        const { x, y } = list.getBoundingClientRect();
        list.style.left = `${Math.max(8, right - list.offsetWidth) - x}px`;
        list.style.top = `${(fitsBelow ? bottom + 4 : Math.max(8, top - list.offsetHeight - 4)) - y}px`;
    });
    return details;
}

document.addEventListener("pointerdown", (event) => {
    for (const open of document.querySelectorAll("details.menu[open]")) {
        if (!open.contains(/** @type {Node} */ (event.target))) {
            open.removeAttribute("open");
        }
    }
});

/** Copies to the clipboard, on plain http too. @param {string} text */
export async function copyText(text) {
    if (navigator.clipboard) {
        return navigator.clipboard.writeText(text);
    }
    const focused = document.activeElement;
    const holder = el("textarea", { class: "unseen", readonly: true }, text);
    (document.querySelector("dialog[open]") ?? document.body).append(holder);
    holder.select();
    const copied = document.execCommand("copy");
    holder.remove();
    if (focused instanceof HTMLElement) {
        focused.focus();
    }
    if (!copied) {
        throw new Error("this browser would not copy it; select the text, and copy it yourself");
    }
}

/**
 * Hands the user a file.
 *
 * @param {string} name
 * @param {BlobPart[]} parts
 */
export function saveFile(name, parts) {
    const href = URL.createObjectURL(new Blob(parts, { type: "application/octet-stream" }));
    el("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** Has the user choose a file. @returns {Promise<File | undefined>} */
export async function chooseFile() {
    return (await chooseFiles({}))[0];
}

/**
 * Has the user choose files, or a folder of them.
 *
 * @param {Record<string, boolean>} attributes of the input
 * @returns {Promise<File[]>}
 */
export function chooseFiles(attributes) {
    return new Promise((resolve) => {
        // Safari on iOS may drop an input that is not in the page before its user has chosen.
        const input = el("input", { type: "file", hidden: true, ...attributes });
        const finish = (/** @type {Event} */ event) => {
            event.stopPropagation();
            input.remove();
            resolve([...(input.files ?? [])]);
        };
        input.addEventListener("change", finish);
        input.addEventListener("cancel", finish);
        (document.querySelector("dialog[open]:last-of-type") ?? document.body).append(input);
        input.click();
    });
}

/**
 * A time as people say it.
 *
 * @param {string} timestamp
 * @param {"short" | "medium"} [timeStyle] medium has the seconds
 */
export function when(timestamp, timeStyle = "short") {
    const time = new Date(timestamp);
    const today = time.toDateString() === new Date().toDateString();
    return time.toLocaleString(undefined, { timeStyle, dateStyle: today ? undefined : "medium" });
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
    return `${number.toLocaleString()} ${noun}${number === 1 ? "" : "s"}`;
}
