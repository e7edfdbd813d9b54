package lab.sorcerer.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import lab.sorcerer.machine.files.ProgramFileException;

/** Times whole commands at two repeat counts, so that start-up cancels out, and prints a table in Markdown. */
public final class InterpreterBenchmark {
    private static final Command WWW_BASIC = new Command(
            List.of("node", "-e", "require('wwwbasic').Basic(require('fs').readFileSync(process.argv[1], 'utf8'))"),
            Map.of("NODE_PATH", "benchmarks/target/node_modules"));
    private static final Command BRANDY = new Command(List.of("brandy", "-quit"), Map.of("SDL_VIDEODRIVER", "dummy"));

    /** The shorter run takes at least this long, and the longer one has three times its repeats. */
    private static final double LEAST_SECONDS = 1.2;

    private InterpreterBenchmark() {}

    public static void main(String[] arguments) throws IOException, InterruptedException, ProgramFileException {
        System.out.println("| Program | Sorcerer Lab | wwwBASIC | Ratio | Brandy | Ratio |");
        System.out.println("|---|--:|--:|--:|--:|--:|");
        List<Double> overWwwBasic = new ArrayList<>();
        List<Double> overBrandy = new ArrayList<>();
        for (Workload workload : Workload.ALL) {
            double own = rate(Command.SORCERER, workload);
            // wwwBASIC cannot run the string program.
            String first =
                    workload.name().equals("strings") ? "|" : beside(own, rate(WWW_BASIC, workload), overWwwBasic);
            String second = beside(own, rate(BRANDY, workload), overBrandy);
            System.out.printf(Locale.ROOT, "| %s | %.1f | %s | %s |%n", workload.name(), own, first, second);
        }
        System.out.printf(
                Locale.ROOT, "| Geometric mean | | | %.2f | | %.2f |%n", mean(overWwwBasic), mean(overBrandy));
    }

    private static String beside(double own, double peer, List<Double> ratios) {
        ratios.add(own / peer);
        return String.format(Locale.ROOT, "%.1f | %.2f", peer, own / peer);
    }

    /** Millions of statements a second. */
    private static double rate(Command command, Workload workload)
            throws IOException, InterruptedException, ProgramFileException {
        long statements = workload.statementsPerRepeat();
        long repeats = 2_000_000 / statements;
        double shorter = command.time(workload.listing(repeats));
        while (shorter < LEAST_SECONDS) {
            repeats = (long) (repeats * Math.min(8, 1.5 * LEAST_SECONDS / shorter));
            shorter = command.time(workload.listing(repeats));
        }
        double longer = command.time(workload.listing(3 * repeats));
        return 2.0 * repeats * statements / (longer - shorter) / 1e6;
    }

    private static double mean(List<Double> ratios) {
        return Math.exp(ratios.stream().mapToDouble(Math::log).average().orElseThrow());
    }
}
