package lab.sorcerer.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A program to time, which is given a file as its last argument. */
record Command(List<String> words, Map<String, String> environment) {
    static final Command SORCERER = new Command(List.of("./sorcerer", "run"), Map.of());

    private static final int MOST_SECONDS = 120;

    /** Seconds from start to exit. */
    double time(String listing) throws IOException, InterruptedException {
        Path file = Files.createTempFile("benchmark", ".bas");
        try {
            Files.writeString(file, listing);
            ProcessBuilder builder = new ProcessBuilder(Stream.concat(words.stream(), Stream.of(file.toString()))
                            .toList())
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.DISCARD);
            builder.environment().putAll(environment);
            long start = System.nanoTime();
            Process process = builder.start();
            if (!process.waitFor(MOST_SECONDS, TimeUnit.SECONDS) || process.exitValue() != 0) {
                process.destroyForcibly();
                throw new IOException(words.get(0) + " failed, or took over " + MOST_SECONDS + " seconds");
            }
            return (System.nanoTime() - start) / 1e9;
        } finally {
            Files.delete(file);
        }
    }
}
