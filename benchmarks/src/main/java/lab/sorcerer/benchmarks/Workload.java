package lab.sorcerer.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import lab.sorcerer.machine.Budget;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.files.ProgramFile;
import lab.sorcerer.machine.files.ProgramFileException;

/** One of the benchmark programs, whose line 10 sets how often it repeats its work. */
record Workload(String name) {
    static final List<Workload> ALL = Stream.of(
                    "calls", "functions", "mandelbrot", "queens", "sieve", "sort", "strings")
            .map(Workload::new)
            .toList();

    String listing(long repeats) throws IOException {
        return Files.readString(Path.of("benchmarks", "programs", name + ".bas"))
                .replace("10 R=1\n", "10 R=" + repeats + "\n");
    }

    /** A machine with the program in it, and RUN typed. */
    Machine machine(long repeats) throws IOException, ProgramFileException {
        Machine machine = Machine.switchOn(48);
        machine.load(ProgramFile.read(listing(repeats).getBytes(StandardCharsets.UTF_8))
                .image());
        machine.type("RUN\r");
        return machine;
    }

    long statementsPerRepeat() throws IOException, ProgramFileException {
        Machine once = machine(1);
        Machine twice = machine(2);
        once.run(Budget.UNLIMITED);
        twice.run(Budget.UNLIMITED);
        return twice.statements() - once.statements();
    }
}
