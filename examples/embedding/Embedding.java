import java.nio.charset.StandardCharsets;
import lab.sorcerer.machine.Budget;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.MachineEvent;
import lab.sorcerer.machine.SnapshotException;
import lab.sorcerer.machine.files.ProgramFile;
import lab.sorcerer.machine.files.ProgramFileException;

/** Runs a program up to its INPUT on one machine, and finishes it on another. */
public final class Embedding {
    private static final String LISTING = """
            10 INPUT "SIDE";S
            20 PRINT "AREA";S*S
            """;

    private Embedding() {}

    public static void main(String[] arguments) throws ProgramFileException, SnapshotException {
        Machine first = Machine.switchOn(48);
        first.takeEvents(); // The banner.
        first.load(ProgramFile.read(LISTING.getBytes(StandardCharsets.UTF_8)).image());
        first.type("RUN\r");
        runUntilItWaits(first);

        Machine second = Machine.restore(first.snapshot());
        second.type("12\r");
        runUntilItWaits(second);
    }

    private static void runUntilItWaits(Machine machine) {
        boolean waiting = false;
        while (!waiting) {
            waiting = machine.run(Budget.QUANTUM).isWait();
            for (MachineEvent event : machine.takeEvents()) {
                if (event instanceof MachineEvent.Output output) {
                    System.out.print(output.text());
                }
            }
        }
    }
}
