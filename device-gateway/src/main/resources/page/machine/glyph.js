import { font } from "../lib/facts.js";

/** A small picture of one of the machine's characters, in the colour of the text. @param {number} code */
export function glyph(code) {
    let dots = "";
    for (let y = 0; y < 8; y++) {
        for (let x = 0; x < 8; x++) {
            dots += font[8 * code + y] & (0x80 >> x) ? `M${x} ${y}h1v1h-1z` : "";
        }
    }
    const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
    const path = document.createElementNS("http://www.w3.org/2000/svg", "path");
    path.setAttribute("d", dots);
    svg.setAttribute("viewBox", "0 0 8 8");
    svg.setAttribute("class", "glyph");
    svg.setAttribute("aria-hidden", "true");
    svg.append(path);
    return svg;
}
