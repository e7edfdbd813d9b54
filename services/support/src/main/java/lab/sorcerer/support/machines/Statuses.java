package lab.sorcerer.support.machines;

import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.Status;
import lab.sorcerer.proto.v1.Activity;
import lab.sorcerer.proto.v1.SessionStatus;

/** Describes a machine as the API does. */
public final class Statuses {
    public static final String PAUSED = "the session is paused";

    private Statuses() {}

    /** The fields of a status that the machine itself knows. */
    public static SessionStatus.Builder of(Machine machine) {
        Status status = machine.status();
        SessionStatus.Builder described = SessionStatus.newBuilder()
                .setActivity(activity(status.activity()))
                .setCanContinue(status.canContinue())
                .setKeysWaiting(machine.keysWaiting())
                .setClock(machine.clock())
                .setStatements(machine.statements());
        if (status.line() != Status.NO_LINE) {
            described.setLine(status.line());
        }
        if (status.error() != null) {
            described.setErrorCode(status.error().code()).setErrorCause(machine.explainError());
        }
        return described;
    }

    private static Activity activity(Status.Activity activity) {
        return switch (activity) {
            case READY -> Activity.ACTIVITY_READY;
            case RUNNING -> Activity.ACTIVITY_RUNNING;
            case INPUT -> Activity.ACTIVITY_INPUT;
            case PORT -> Activity.ACTIVITY_PORT;
            case TAPE -> Activity.ACTIVITY_TAPE;
            case MONITOR -> Activity.ACTIVITY_MONITOR;
            case HALTED -> Activity.ACTIVITY_HALTED;
        };
    }
}
