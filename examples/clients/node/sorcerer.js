// Attaches to a session, straight from the .proto files.

import { randomUUID } from "node:crypto";
import { fileURLToPath } from "node:url";
import grpc from "@grpc/grpc-js";
import protoLoader from "@grpc/proto-loader";

const protos = fileURLToPath(new URL("../../../proto/src/main/proto", import.meta.url));
const definition = protoLoader.loadSync("sorcerer/v1/devices.proto", {
    includeDirs: [protos],
    defaults: true,
    enums: String,
    longs: Number,
});
/** @type {any} */
const api = grpc.loadPackageDefinition(definition);

/**
 * Attaches as a new writer to the session that the command line names.
 *
 * @param {object} wanted further fields of AttachStart
 * @param {(update: any) => void} onUpdate is given each AttachResponse
 */
export function attach(wanted, onUpdate) {
    const [address, sessionId] = process.argv.slice(2);
    if (!sessionId || !process.env.SORCERER_TOKEN) {
        console.error("Give HOST:PORT and SESSION as arguments, and the token in SORCERER_TOKEN.");
        process.exit(2);
    }
    const headers = new grpc.Metadata();
    headers.set("authorization", `Bearer ${process.env.SORCERER_TOKEN}`);
    const stream = new api.sorcerer.v1.DeviceService(address, grpc.credentials.createInsecure()).attach(headers);
    stream.on("data", onUpdate);
    stream.on("error", (/** @type {Error} */ error) => {
        console.error(error.message);
        process.exit(1);
    });
    stream.write({ start: { sessionId, writer: randomUUID(), ...wanted } });

    let number = 0;
    return {
        send: (/** @type {object} */ input) => stream.write({ input: { number: ++number, input } }),
        /** The server ends the stream once every input is committed. */
        end: () => stream.end(),
    };
}
