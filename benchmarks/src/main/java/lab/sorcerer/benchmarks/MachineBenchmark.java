package lab.sorcerer.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import lab.sorcerer.machine.Budget;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.SnapshotException;
import lab.sorcerer.machine.files.ProgramFileException;

/** Measures the library in this process, after warming it up, and prints a table in Markdown. */
public final class MachineBenchmark {
    private static final long SECOND = 1_000_000_000;
    private static final long ENDLESS = 10_000_000;
    private static final Path RECORDINGS = Path.of("interpreter-core/src/test/resources/conformance");

    /** Sums a page of memory into the next page, calls a subroutine, copies a block, and starts again. */
    private static final String MACHINE_CODE = "2100400600AF86247725CD1C002C10F6110050014000EDB018E60000E5DDE1DD3400C9";

    private MachineBenchmark() {}

    public static void main(String[] arguments)
            throws IOException, InterruptedException, ProgramFileException, SnapshotException {
        System.out.println("| What | Figure |\n|---|--:|");
        Path checkout = Path.of(arguments.length == 0 ? "." : arguments[0]);
        startUp(checkout);
        batch(checkout);
        interpreterAlone();
        machineCode();
        snapshots();
        memory();
    }

    private static void startUp(Path checkout) throws IOException, InterruptedException {
        double[] seconds = new double[9];
        for (int run = 0; run < seconds.length; run++) {
            seconds[run] = Command.sorcerer(checkout, "run").time("10 PRINT 1\n");
        }
        Arrays.sort(seconds);
        row("`./sorcerer run` of one line, median", seconds[seconds.length / 2], "s");
    }

    private static void batch(Path checkout) throws IOException, InterruptedException {
        StringBuilder jobs = new StringBuilder();
        for (String name : List.of("language", "devices", "generated")) {
            for (String line : Files.readAllLines(RECORDINGS.resolve(name + ".jsonl"))) {
                jobs.append(line, "{\"job\":".length(), line.indexOf(",\"expect\":"))
                        .append('\n');
            }
        }
        double best = Double.MAX_VALUE;
        for (int run = 0; run < 3; run++) {
            best = Math.min(best, Command.sorcerer(checkout, "batch").timeWithInput(jobs.toString()));
        }
        row(
                "`./sorcerer batch` of the " + jobs.toString().lines().count() + " recorded jobs, best of three",
                best,
                "s");
    }

    private static void interpreterAlone() throws IOException, ProgramFileException {
        double logarithms = 0;
        for (Workload workload : Workload.KERNELS) {
            Machine machine = workload.machine(ENDLESS);
            runForASecond(machine);
            long before = machine.statements();
            double seconds = runForASecond(machine);
            logarithms += Math.log((machine.statements() - before) / seconds / 1e6);
        }
        row(
                "The seven kernels with no accelerator, geometric mean",
                Math.exp(logarithms / Workload.KERNELS.size()),
                "million statements a second");
    }

    private static void machineCode() {
        Machine machine = Machine.switchOn(48);
        machine.write(0, HexFormat.of().parseHex(MACHINE_CODE));
        machine.type("POKE 260,0:POKE 261,0:X=USR(0)\r");
        runForASecond(machine);
        long before = machine.machineCodeCycles();
        double seconds = runForASecond(machine);
        row(
                "Z80 code",
                (machine.machineCodeCycles() - before) / seconds / Machine.CYCLES_PER_SECOND,
                "times the original");
    }

    private static void snapshots() throws IOException, ProgramFileException, SnapshotException {
        Machine machine = playing("sort");
        int rounds = 5000;
        byte[] snapshot = machine.snapshot();
        long taking = 0;
        long restoring = 0;
        for (int round = -rounds; round < rounds; round++) {
            long start = System.nanoTime();
            snapshot = machine.snapshot();
            long middle = System.nanoTime();
            machine = Machine.restore(snapshot);
            taking += round < 0 ? 0 : middle - start;
            restoring += round < 0 ? 0 : System.nanoTime() - middle;
        }
        row("A snapshot of the sort program, running, with a screen full of text", snapshot.length / 1024.0, "KB");
        row("Taking it", taking / 1e6 / rounds, "ms");
        row("Restoring it", restoring / 1e6 / rounds, "ms");
    }

    private static void memory() throws IOException, ProgramFileException {
        List<Machine> machines = new ArrayList<>();
        long before = heapInUse();
        while (machines.size() < 500) {
            machines.add(playing("sort"));
        }
        row("Heap for that machine", (heapInUse() - before) / 1024.0 / machines.size(), "KB");
    }

    private static Machine playing(String name) throws IOException, ProgramFileException {
        Machine machine = new Workload(name).machine(1);
        machine.type("LIST\rFOR I=1 TO 90:PRINT RND(1),:NEXT:RUN\r");
        machine.run(Budget.UNLIMITED.withStatements(50_000));
        machine.takeEvents();
        return machine;
    }

    private static long heapInUse() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }

    private static double runForASecond(Machine machine) {
        long start = System.nanoTime();
        while (System.nanoTime() - start < SECOND) {
            if (machine.run(Budget.QUANTUM).isWait()) {
                throw new IllegalStateException(
                        "the benchmark stopped early:\n" + machine.screen().toText());
            }
            machine.takeEvents();
        }
        return (System.nanoTime() - start) / 1e9;
    }

    private static void row(String what, double figure, String unit) {
        System.out.printf(Locale.ROOT, figure < 10 ? "| %s | %.2f %s |%n" : "| %s | %.0f %s |%n", what, figure, unit);
    }
}
