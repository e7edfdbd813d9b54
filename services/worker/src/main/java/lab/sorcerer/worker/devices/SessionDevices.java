package lab.sorcerer.worker.devices;

import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import lab.sorcerer.machine.Key;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.MachineEvent;
import lab.sorcerer.proto.events.v1.Printed;
import lab.sorcerer.proto.internal.v1.DeckCommand;
import lab.sorcerer.proto.internal.v1.Interest;
import lab.sorcerer.proto.internal.v1.Ledger;
import lab.sorcerer.proto.v1.AttachResponse;
import lab.sorcerer.proto.v1.DrivePort;
import lab.sorcerer.proto.v1.Input;
import lab.sorcerer.storage.DeckTable;
import lab.sorcerer.support.GrpcErrors;

/** One machine's devices: what is done to them, and what viewers see of them. One thread at a time uses it. */
public final class SessionDevices {
    static final long NEVER = Long.MAX_VALUE;

    private final Machine machine;
    private final Consumer<AttachResponse> viewers;
    private final ScreenFeed screen;
    private final PortFeed ports;
    private final TapeDecks decks;

    public SessionDevices(Machine machine, Ledger ledger, Consumer<AttachResponse> viewers, long now) {
        this.machine = machine;
        this.viewers = viewers;
        screen = new ScreenFeed(machine, viewers, now);
        ports = new PortFeed(machine, ledger.getPortsList(), viewers, now);
        decks = new TapeDecks(machine, ledger.getDecksList(), viewers, now);
    }

    /** Takes what each gateway's viewers want, whenever that changes. */
    public void serve(Collection<Interest> interests, long now) {
        screen.setRate(
                interests.stream().mapToInt(Interest::getFramesPerSecond).max().orElse(0), now);
        ports.listen(interests.stream()
                .flatMap(interest -> interest.getPortsList().stream())
                .toList());
    }

    /** A held key, or a port. The gateway has checked it. */
    public void press(Input input) {
        switch (input.getKindCase()) {
            case KEY_DOWN -> machine.keyDown(Key.valueOf(input.getKeyDown()));
            case KEY_UP -> machine.keyUp(Key.valueOf(input.getKeyUp()));
            case RELEASE_KEYS -> machine.releaseKeys();
            case DRIVE_PORT -> drive(input.getDrivePort());
            case TEXT, EDIT_PROGRAM, DEBUG, PRESS_BREAK, PRESS_RESET, KIND_NOT_SET ->
                throw GrpcErrors.invalid("that is no device's input");
        }
    }

    private void drive(DrivePort drive) {
        if (drive.hasValue()) {
            machine.drivePort(drive.getPort(), drive.getValue());
        } else {
            machine.releasePort(drive.getPort());
        }
    }

    /** Whether the command must wait for the next commit, which will file the tape that it takes out. */
    public boolean mustFileFirst(DeckCommand command) {
        return decks.mustFileFirst(command);
    }

    public void operate(DeckCommand command) {
        decks.operate(command);
    }

    /** Something other than running may have changed the screen. */
    public void touched() {
        screen.touched();
    }

    /** Sees each thing that the machine does. */
    public void note(MachineEvent event) {
        if (event instanceof MachineEvent.PortWritten written) {
            ports.add(written);
        } else if (event instanceof MachineEvent.Recorded recorded) {
            decks.recorded(recorded.unit(), recorded.length());
        } else if (event instanceof MachineEvent.Printed printed) {
            viewers.accept(AttachResponse.newBuilder()
                    .setPrinted(Printed.newBuilder().setText(printed.text()))
                    .build());
        }
    }

    /** The next {@link #show} sends everything, and not only what has changed. */
    public void showEverything() {
        screen.showEverything();
        decks.showEverything();
    }

    /**
     * Sends viewers what has changed, as far as the rates allow.
     *
     * @param last whether the session is leaving, so that nothing may be kept for later
     * @return in how many nanoseconds to call again, though nothing more may have changed
     */
    public long show(long now, boolean last) {
        return Math.min(screen.show(now, last), Math.min(decks.show(now, last), ports.show(now, last)));
    }

    /**
     * How the decks' tapes have changed since the last call. It must be committed with the next {@link #ledger}.
     *
     * @param file whether the commit should add their recordings to the library
     */
    public List<DeckTable.Write> takeWrites(boolean file) {
        return decks.takeWrites(file);
    }

    /** The last {@link #takeWrites} is durable. */
    public void committed(List<DeckTable.Filed> filed) {
        decks.committed(filed);
    }

    /** Whether a deck has recordings that the library lacks. */
    public boolean hasUnfiled() {
        return decks.hasUnfiled();
    }

    /** The ledger with the devices' part filled in. */
    public Ledger ledger(Ledger counts) {
        return counts.toBuilder()
                .clearDecks()
                .addAllDecks(decks.labels())
                .clearPorts()
                .addAllPorts(ports.listened())
                .build();
    }
}
