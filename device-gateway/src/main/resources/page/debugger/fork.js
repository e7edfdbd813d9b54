/** @import {Session} from "../lib/api.js" */
/** @import {Playhead} from "./playhead.js" */
import { newId } from "../lib/api.js";
import { Attachment } from "../lib/attachment.js";
import { askName, when } from "../lib/dom.js";

/**
 * Asks, and then makes a new machine from the moment in view. If a program was running, it stands stopped there.
 *
 * @param {Playhead} playhead
 * @returns {Promise<Session | undefined>}
 */
export async function forkAt({ connection, sessionId, moment, state }) {
    const why = "You get a new machine, just as this one was at that moment. This one stays as it is now.";
    const name = state && (await askName("Go on from here", `From ${when(state.point.time)}`, "Make it", why));
    if (!name) {
        return undefined;
    }
    const { session } = await connection.call("SessionService/ForkSession", {
        requestId: newId(),
        sessionId,
        name,
        moment,
    });
    if (state.statement?.line !== undefined) {
        const copy = new Attachment(connection, session.id, { write: true, omitOutput: true });
        copy.send({ debug: { step: 1 } });
        await new Promise((resolve, reject) => {
            copy.on("change", () => copy.unsaved || resolve(undefined));
            copy.on("failed", reject);
        }).finally(() => copy.close());
    }
    await connection.call("SessionService/ResumeSession", { requestId: newId(), sessionId: session.id });
    return session;
}
