package lab.sorcerer.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Measures {@code sorcerer up} beside another checkout's, in the same run and under that checkout's load generator.
 * The arguments are that checkout, and the numbers of sessions to try. It needs Linux.
 */
public final class PlatformBenchmark {
    private static final Duration SETTLING = Duration.ofSeconds(75);
    private static final Duration RESTING = Duration.ofSeconds(30);
    private static final int STARTS = 3;

    private PlatformBenchmark() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<Path> checkouts =
                List.of(Path.of(arguments[0]).toRealPath(), Path.of(".").toRealPath());
        Path folder = Files.createTempDirectory(Files.createDirectories(Path.of("benchmarks/target")), "platform")
                .toRealPath();
        List<Path> data = List.of(folder.resolve("other"), folder.resolve("this"));
        for (int start = 0; start < STARTS; start++) {
            for (int i = 0; i < 2; i++) {
                try (RunningPlatform platform = new RunningPlatform(checkouts.get(i), data.get(i))) {
                    report(
                            checkouts.get(i),
                            "ready in %.1f s on %s folder",
                            platform.secondsToReady(),
                            start == 0 ? "a new" : "an existing");
                }
            }
        }
        try (RunningPlatform other = new RunningPlatform(checkouts.get(0), data.get(0));
                RunningPlatform own = new RunningPlatform(checkouts.get(1), data.get(1))) {
            atRest(checkouts, List.of(other, own));
        }
        for (String count : Arrays.asList(arguments).subList(1, arguments.length)) {
            for (int i = 0; i < 2; i++) {
                try (RunningPlatform platform = new RunningPlatform(checkouts.get(i), data.get(i))) {
                    report(checkouts.get(i), "%s", platform.load(checkouts.get(0), classOf(Integer.parseInt(count))));
                }
            }
        }
    }

    /** Both rest at once, since neither then gets in the other's way. */
    private static void atRest(List<Path> checkouts, List<RunningPlatform> platforms)
            throws IOException, InterruptedException {
        Thread.sleep(SETTLING.toMillis());
        List<Map<Path, Long>> before =
                List.of(platforms.get(0).threadTimes(), platforms.get(1).threadTimes());
        Thread.sleep(RESTING.toMillis());
        for (int i = 0; i < 2; i++) {
            Map<Path, Long> earlier = before.get(i);
            long nanos = platforms.get(i).threadTimes().entrySet().stream()
                    .mapToLong(thread -> thread.getValue() - earlier.getOrDefault(thread.getKey(), 0L))
                    .sum();
            report(
                    checkouts.get(i),
                    "at rest: %.1f%% of a core, and %d MB",
                    100.0 * nanos / RESTING.toNanos(),
                    platforms.get(i).megabytes());
        }
    }

    /** The load generator's own mix, at another size. */
    private static List<String> classOf(int sessions) {
        return List.of(
                "sessions",
                "--typing=" + sessions * 70 / 100,
                "--running=" + sessions * 28 / 100,
                "--looping=" + sessions * 2 / 100,
                "--warm-up=30",
                "--seconds=20");
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static void report(Path checkout, String format, Object... values) {
        System.out.println(checkout + ": " + String.format(Locale.ROOT, format, values));
    }
}
