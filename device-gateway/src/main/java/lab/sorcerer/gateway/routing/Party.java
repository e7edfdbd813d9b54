package lab.sorcerer.gateway.routing;

import io.grpc.Status;
import lab.sorcerer.proto.internal.v1.Interest;
import lab.sorcerer.proto.v1.AttachResponse;
import lab.sorcerer.proto.v1.SessionStatus;

/** Someone at this gateway who deals with a session. These calls come from the router's thread, and must not block. */
public interface Party {
    /** A commit, with this party's last applied number; 0 if the commit did not change that. */
    void saved(long mark, SessionStatus status);

    /** What it wants of the devices. It is asked once, on joining. */
    default Interest interest() {
        return Interest.getDefaultInstance();
    }

    /** Something live. */
    void show(AttachResponse update);

    /** The party is put out: its input was refused, or the session is gone. */
    void fail(Status status);
}
