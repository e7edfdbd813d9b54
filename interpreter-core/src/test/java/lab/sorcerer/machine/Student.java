package lab.sorcerer.machine;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import lab.sorcerer.machine.MachineEvent.Source;

/** Sits at a machine, types, and reads what comes back. */
public final class Student {
    /** Long enough for anything that a test expects to finish. */
    private static final long PATIENCE = 500_000_000;

    public Machine machine;
    public final List<MachineEvent> events = new ArrayList<>();
    public StopReason stop;

    public Student(int ramKb) {
        machine = Machine.switchOn(ramKb);
        machine.takeEvents();
    }

    public Student() {
        this(48);
    }

    public static Program program(String listing) {
        Student student = new Student();
        student.type(listing.replace('\n', '\r') + "\r");
        return student.machine.program();
    }

    /** Types, runs until the machine waits, and gives what it printed, less the echo, with plain line ends. */
    public String type(String keys) {
        machine.type(keys);
        return run(PATIENCE);
    }

    public String enter(String... lines) {
        return type(String.join("\r", lines) + "\r");
    }

    public String run(long cycles) {
        StringBuilder text = new StringBuilder();
        long end = machine.clock() + cycles;
        do {
            stop = machine.run(Budget.ofCycles(end - machine.clock()));
            for (MachineEvent event : machine.takeEvents()) {
                events.add(event);
                if (event instanceof MachineEvent.Output output && output.source() != Source.ECHO) {
                    text.append(output.text());
                }
            }
        } while (!stop.isWait() && machine.clock() < end);
        return text.toString().replace("\r\n", "\n");
    }

    public String pressBreak() {
        machine.pressBreak();
        return run(PATIENCE);
    }

    public <T extends MachineEvent> List<T> events(Class<T> kind) {
        return events.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    public String printed() {
        return events(MachineEvent.Printed.class).stream()
                .map(MachineEvent.Printed::text)
                .collect(Collectors.joining());
    }

    /** Puts machine code at address 0, and points USR at it. */
    public void machineCode(String hex) {
        machine.write(0, HexFormat.of().parseHex(hex.replace(" ", "")));
        machine.write(260, new byte[2]);
    }

    public void moveThroughSnapshot() throws SnapshotException {
        machine = Machine.restore(machine.snapshot());
    }
}
