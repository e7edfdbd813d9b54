package lab.sorcerer.gateway.routing;

import lab.sorcerer.proto.internal.v1.Command;

/** A party's place on a session's route. Any thread may use it. */
public interface Membership {
    /** Delivers a command, again and again if need be, until a commit acknowledges it. */
    void send(long number, Command command);

    void leave();
}
