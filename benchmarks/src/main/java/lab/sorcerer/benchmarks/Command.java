package lab.sorcerer.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;

/** A program to time. It is given a file, as its last argument or as its standard input. */
record Command(String name, List<String> words, Map<String, String> environment) {
    private static final int MOST_SECONDS = 120;

    static Command sorcerer(Path checkout, String command) {
        return new Command("Sorcerer Lab", List.of(checkout.resolve("sorcerer").toString(), command), Map.of());
    }

    /** Seconds from start to exit. */
    double time(String listing) throws IOException, InterruptedException {
        return time(listing, (builder, file) -> builder.command().add(file.toString()));
    }

    double timeWithInput(String input) throws IOException, InterruptedException {
        return time(input, (builder, file) -> builder.redirectInput(file.toFile()));
    }

    private double time(String text, BiConsumer<ProcessBuilder, Path> give) throws IOException, InterruptedException {
        Path file = Files.createTempFile("benchmark", ".bas");
        try {
            Files.writeString(file, text);
            ProcessBuilder builder = new ProcessBuilder(new ArrayList<>(words))
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.DISCARD);
            give.accept(builder, file);
            builder.environment().putAll(environment);
            long start = System.nanoTime();
            Process process = builder.start();
            if (!process.waitFor(MOST_SECONDS, TimeUnit.SECONDS) || process.exitValue() != 0) {
                process.destroyForcibly();
                throw new IOException(name + " failed, or took over " + MOST_SECONDS + " seconds");
            }
            return (System.nanoTime() - start) / 1e9;
        } finally {
            Files.delete(file);
        }
    }
}
