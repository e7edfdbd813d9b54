package lab.sorcerer.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Times whole processes beside the faster of two other BASICs on each program, and prints a table in Markdown. */
public final class InterpreterBenchmark {
    private static final Command SORCERER = Command.sorcerer(Path.of("."), "run");
    private static final Command WWW_BASIC = new Command(
            "wwwBASIC",
            List.of("node", "-e", "require('wwwbasic').Basic(require('fs').readFileSync(process.argv[1], 'utf8'))"),
            Map.of("NODE_PATH", "benchmarks/target/node_modules"));
    private static final Command BRANDY =
            new Command("Brandy", List.of("brandy", "-quit"), Map.of("SDL_VIDEODRIVER", "dummy"));

    /** The work is sized to take the faster peer about this long, and at least a second. */
    private static final double SECONDS = 1.4;

    private static final int RUNS = 3;

    /** Fewer than 2^24, up to which a loop can count. */
    private static final long MOST_REPEATS = 10_000_000;

    /** How often a peer repeats a program in {@link #SECONDS}. */
    private record Pace(Command peer, long repeats) {}

    private InterpreterBenchmark() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        System.out.println("| Program | Faster peer | Its seconds | Our seconds | Our speed |\n|---|---|--:|--:|--:|");
        for (List<Workload> group : List.of(Workload.KERNELS, Workload.ORDINARY)) {
            double logarithms = 0;
            for (Workload workload : group) {
                logarithms += Math.log(compare(workload));
            }
            System.out.printf(Locale.ROOT, "| Geometric mean | | | | %.2f |%n", Math.exp(logarithms / group.size()));
        }
    }

    private static double compare(Workload workload) throws IOException, InterruptedException {
        Pace pace = fasterPeer(workload);
        double theirs = Double.MAX_VALUE;
        double ours = Double.MAX_VALUE;
        for (int run = 0; run < RUNS; run++) {
            theirs = Math.min(theirs, pace.peer().time(workload.listingForPeers(pace.repeats())));
            ours = Math.min(ours, SORCERER.time(workload.listing(pace.repeats())));
        }
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %.2f | %.2f | %.2f |%n",
                workload.name(),
                pace.peer().name(),
                theirs,
                ours,
                theirs / ours);
        return theirs / ours;
    }

    private static Pace fasterPeer(Workload workload) throws IOException, InterruptedException {
        // wwwBASIC has no ASC.
        if (workload.listingForPeers(1).contains("ASC(")) {
            return pace(BRANDY, workload, 100);
        }
        Pace first = pace(WWW_BASIC, workload, 100);
        boolean brandyIsClose = BRANDY.time(workload.listingForPeers(first.repeats() / 4)) < SECONDS / 3;
        Pace second = brandyIsClose ? pace(BRANDY, workload, first.repeats()) : first;
        return second.repeats() > first.repeats() ? second : first;
    }

    private static Pace pace(Command peer, Workload workload, long guess) throws IOException, InterruptedException {
        for (long repeats = guess; repeats < MOST_REPEATS; ) {
            double seconds = peer.time(workload.listingForPeers(repeats));
            repeats = (long) (repeats * SECONDS / seconds);
            if (seconds > 0.6 * SECONDS) {
                return new Pace(peer, repeats);
            }
        }
        throw new IOException(peer.name() + " does not run " + workload.name());
    }
}
