package lab.sorcerer.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.files.ProgramFile;
import lab.sorcerer.machine.files.ProgramFileException;

/** One of the benchmark programs, whose line 10 sets how often it repeats its work. */
record Workload(String name) {
    private static final Path PROGRAMS = Path.of("benchmarks", "programs");

    static final List<Workload> KERNELS = named("calls functions mandelbrot queens sieve sort strings");

    /** Among them they use all that a class's programs commonly do. */
    static final List<Workload> ORDINARY =
            named("automaton cube darts data dice formula hanoi life matrix names orbit table town words");

    private static List<Workload> named(String names) {
        return Stream.of(names.split(" ", -1)).map(Workload::new).toList();
    }

    String listing(long repeats) throws IOException {
        return read(PROGRAMS.resolve(name + ".bas"), repeats);
    }

    /** The same work without DEF FN, ON or CLEAR, where the program has those: a peer lacks each. */
    String listingForPeers(long repeats) throws IOException {
        Path own = PROGRAMS.resolve("peers").resolve(name + ".bas");
        return Files.exists(own) ? read(own, repeats) : listing(repeats);
    }

    private static String read(Path file, long repeats) throws IOException {
        return Files.readString(file).replace("10 R=1\n", "10 R=" + repeats + "\n");
    }

    /** A machine with the program in it, and RUN typed. */
    Machine machine(long repeats) throws IOException, ProgramFileException {
        Machine machine = Machine.switchOn(48);
        machine.load(ProgramFile.read(listing(repeats).getBytes(StandardCharsets.UTF_8))
                .image());
        machine.type("RUN\r");
        return machine;
    }
}
