package lab.sorcerer.worker;

import lab.sorcerer.proto.internal.v1.ToGateway;

/** A gateway's channel to one session. */
interface Watcher {
    /** Never blocks. */
    void send(ToGateway.Builder message);
}
