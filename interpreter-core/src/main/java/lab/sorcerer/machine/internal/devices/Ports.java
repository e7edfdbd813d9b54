package lab.sorcerer.machine.internal.devices;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import lab.sorcerer.machine.MachineEvent;
import lab.sorcerer.machine.internal.Clock;
import lab.sorcerer.machine.internal.EventLog;
import lab.sorcerer.machine.internal.cassette.Cassette;
import lab.sorcerer.machine.internal.snapshot.Saved;
import lab.sorcerer.proto.snapshot.v1.DrivenPortState;
import lab.sorcerer.proto.snapshot.v1.PortsState;

/** The 256 ports: four of the machine's own, and the rest for clients. */
public final class Ports {
    public static final int DATA = 0xFC;
    public static final int STATUS = 0xFD;
    public static final int CONTROL = 0xFE;
    public static final int PARALLEL = 0xFF;

    private static final int SYNC = 0x20;
    private static final int FRAME_CYCLES = 35_061;
    private static final int SYNC_STARTS = FRAME_CYCLES - 2821;

    private static final int FIRST_MOTOR = 0x10;
    private static final int MOTORS = 0x30;
    private static final int SERIAL = 0x80;
    private static final int STROBE = 0x80;

    private final Clock clock;
    private final EventLog events;
    private final Keyboard keyboard;
    private final List<Cassette> cassettes;
    private final Map<Integer, Integer> driven = new TreeMap<>();
    private final BitSet listened = new BitSet();
    private int control;
    private int parallel;

    public Ports(Clock clock, EventLog events, Keyboard keyboard, List<Cassette> cassettes) {
        this.clock = clock;
        this.events = events;
        this.keyboard = keyboard;
        this.cassettes = cassettes;
    }

    public int in(int port) {
        Integer value = driven.isEmpty() ? null : driven.get(port);
        if (value != null) {
            return value;
        }
        return switch (port) {
            case DATA -> tapeHasByte() ? playing().read() : 0;
            case STATUS -> tapeHasByte() ? 0xE3 : 0xE1;
            case CONTROL -> 0xC0 | (clock.now % FRAME_CYCLES < SYNC_STARTS ? SYNC : 0) | keyboard.line(control & 0x0F);
            case PARALLEL -> 0x7F;
            default -> 0xFF;
        };
    }

    public void out(int port, int value) {
        if (port == CONTROL) {
            control = value;
        } else if (port == PARALLEL) {
            if ((parallel & ~value & STROBE) != 0) {
                events.printed(value & ~STROBE);
            }
            parallel = value;
        } else if (port == DATA && tapeIsRunning()) {
            playing().record(new byte[] {(byte) value});
        }
        if (listened.get(port)) {
            events.add(new MachineEvent.PortWritten(clock.now, port, value));
        }
    }

    /**
     * For WAIT: moves the clock on to when these bits of the port may next change by themselves.
     *
     * @return false if only the outside can change them
     */
    public boolean awaitChange(int port, int mask) {
        if (driven.containsKey(port)) {
            return false;
        }
        if (port == CONTROL && (mask & SYNC) != 0) {
            long phase = clock.now % FRAME_CYCLES;
            clock.spend((phase < SYNC_STARTS ? SYNC_STARTS : FRAME_CYCLES) - phase);
            return true;
        }
        return port == DATA && tapeHasByte();
    }

    /** The unit whose motor is on; unit 1 if both are, or neither. */
    public Cassette playing() {
        return cassettes.get(!motorIsOn(1) && motorIsOn(2) ? 1 : 0);
    }

    public boolean motorIsOn(int unit) {
        return (control & FIRST_MOTOR << (unit - 1)) != 0;
    }

    public void startMotor(int unit) {
        control = (control & ~(MOTORS | SERIAL)) | FIRST_MOTOR << (unit - 1);
    }

    public void stopMotors() {
        control &= ~MOTORS;
    }

    private boolean tapeIsRunning() {
        return (control & MOTORS) != 0 && (control & SERIAL) == 0;
    }

    private boolean tapeHasByte() {
        return tapeIsRunning() && playing().remaining() > 0;
    }

    public void drive(int port, int value) {
        driven.put(port, value);
    }

    public void release(int port) {
        driven.remove(port);
    }

    public void listen(int port, boolean listening) {
        listened.set(port, listening);
    }

    public void reset() {
        control = 0;
        parallel = 0;
    }

    public PortsState save() {
        PortsState.Builder state = PortsState.newBuilder().setControl(control).setParallel(parallel);
        for (Map.Entry<Integer, Integer> entry : driven.entrySet()) {
            state.addDrivenBuilder().setPort(entry.getKey()).setValue(entry.getValue());
        }
        return state.build();
    }

    public void restore(PortsState state) {
        control = Saved.unsignedByte(state.getControl());
        parallel = Saved.unsignedByte(state.getParallel());
        for (DrivenPortState port : state.getDrivenList()) {
            drive(Saved.unsignedByte(port.getPort()), Saved.unsignedByte(port.getValue()));
        }
    }
}
