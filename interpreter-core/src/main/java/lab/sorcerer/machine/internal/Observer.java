package lab.sorcerer.machine.internal;

import lab.sorcerer.machine.MachineEvent;
import lab.sorcerer.machine.StopReason;
import lab.sorcerer.proto.internal.v1.InputKind;

/** Hears what is done to a machine, and what it does, as each thing happens. It must not change the machine. */
public interface Observer {
    Observer NONE = new Observer() {};

    /** An input has been applied. */
    default void input(InputKind kind, int number, byte[] data) {}

    default void input(InputKind kind, int number) {
        input(kind, number, new byte[0]);
    }

    /** A slice has ended. */
    default void stopped(StopReason reason) {}

    default void lineEntered(String line) {}

    /** An error has been reported, from a statement or else from a line that was to be stored. */
    default void failed(boolean inStatement) {}

    /** Any event but those of text. */
    default void happened(MachineEvent event) {}
}
