// Shows a session's screen, and types each line of standard input into it.
//
//     node remote-screen.js localhost:8080 SESSION

import { createInterface } from "node:readline";
import { attach } from "./sorcerer.js";

const cells = Buffer.alloc(30 * 64);

const session = attach({ omitOutput: true }, ({ frame }) => {
    if (frame) {
        for (const { offset, data } of frame.cells) {
            cells.set(data, offset);
        }
        // Only printable ASCII may reach a terminal. To draw the rest, keep frame.glyphs too.
        const text = cells.toString("latin1").replace(/[^ -~]/g, "#");
        console.log(`\x1b[H\x1b[J${text.replace(/.{64}/g, (row) => `${row.trimEnd()}\n`)}`);
    }
});

for await (const line of createInterface({ input: process.stdin })) {
    session.send({ text: `${line}\r` });
}
session.end();
