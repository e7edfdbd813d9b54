// Links as QR codes. The server encodes them, and they are drawn here.

/** @import {Connection} from "../lib/connection.js" */

const SVG = "http://www.w3.org/2000/svg";
const MARGIN = 4;

/**
 * A picture for each link.
 *
 * @param {Connection} connection
 * @param {string[]} links
 */
export async function qrCodes(connection, links) {
    /** @type {{rows: string[]}[]} */
    const codes = (await connection.call("ClassListService/EncodeQrCodes", { links })).codes;
    return codes.map(({ rows }) => {
        const size = rows.length + 2 * MARGIN;
        const runs = rows.flatMap((row, y) =>
            [...row.matchAll(/1+/g)].map(({ 0: run, index }) => `M${index} ${y}h${run.length}v1h-${run.length}z`),
        );
        const path = document.createElementNS(SVG, "path");
        path.setAttribute("d", runs.join(""));
        const picture = document.createElementNS(SVG, "svg");
        picture.setAttribute("viewBox", `${-MARGIN} ${-MARGIN} ${size} ${size}`);
        picture.setAttribute("class", "qr-code");
        picture.setAttribute("role", "img");
        picture.setAttribute("aria-label", "QR code of the link");
        picture.append(path);
        return picture;
    });
}
