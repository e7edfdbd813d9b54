// A clock for a machine that had none. When a program sends 1 to port 10, ports 11 to 13 get the hour, minute and
// second. Port 10 then reads as what was sent, which is what the program waits for: see ../clock.bas.
//
//     node port-clock.js localhost:8080 SESSION

import { attach } from "./sorcerer.js";

const ASK = 10;
let announced = false;

const session = attach({ omitFrames: true, omitOutput: true, ports: [ASK] }, ({ decks, portWrites }) => {
    // The decks come once a worker has the session, and so knows which ports to report.
    if (decks && !announced) {
        announced = true;
        console.log("The clock is plugged in.");
    }
    for (const { value } of portWrites?.writes ?? []) {
        if (value === 1) {
            const now = new Date();
            drive(ASK + 1, now.getHours());
            drive(ASK + 2, now.getMinutes());
            drive(ASK + 3, now.getSeconds());
        }
        drive(ASK, value);
    }
});

/**
 * @param {number} port
 * @param {number} value
 */
function drive(port, value) {
    session.send({ drivePort: { port, value } });
}
