package lab.sorcerer.machine.internal.basic;

import lab.sorcerer.machine.internal.Clock;
import lab.sorcerer.machine.internal.devices.Ports;
import lab.sorcerer.machine.internal.firmware.Processor;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;

/** INP, OUT and WAIT. They go through two stubs in RAM, which programs patch to call other machine code. */
public final class PortStatements {
    // The stubs as they are at first, with port 0.
    static final int IN_STUB = 0xC900DB;
    static final int OUT_STUB = 0xC900D3;

    private static final int OPCODES = 0xFF00FF;
    private static final int CYCLES_PER_POLL = 60;

    private final Memory memory;
    private final Clock clock;
    private final Ports ports;
    private final Processor processor;

    public PortStatements(Memory memory, Clock clock, Ports ports, Processor processor) {
        this.memory = memory;
        this.clock = clock;
        this.ports = ports;
        this.processor = processor;
    }

    public void selectIn(int port) {
        memory.write(Layout.IN_STUB + 1, port);
    }

    public void select(int port) {
        selectIn(port);
        memory.write(Layout.OUT_STUB + 1, port);
    }

    /** Leaves the byte in the processor's accumulator, at once or when the machine code returns. */
    public void in(int depth) {
        if (inIsPatched()) {
            processor.setAccumulator(inPort());
            processor.call(Layout.IN_STUB, depth + 2);
        } else {
            processor.setAccumulator(ports.in(inPort()));
        }
    }

    public void out(int depth, int value) {
        if ((memory.readInt(Layout.OUT_STUB) & OPCODES) == OUT_STUB) {
            ports.out(memory.read(Layout.OUT_STUB + 1), value & 0xFF);
        } else {
            processor.setAccumulator(value & 0xFF);
            processor.call(Layout.OUT_STUB, depth);
        }
    }

    /** Lets time pass for WAIT's next look at the port; false if none can help. */
    boolean awaitChange(int mask) {
        boolean worthLooking = inIsPatched() || ports.awaitChange(inPort(), mask);
        clock.spend(worthLooking ? CYCLES_PER_POLL : 0);
        return worthLooking;
    }

    private boolean inIsPatched() {
        return (memory.readInt(Layout.IN_STUB) & OPCODES) != IN_STUB;
    }

    private int inPort() {
        return memory.read(Layout.IN_STUB + 1);
    }
}
