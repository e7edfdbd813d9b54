package lab.sorcerer.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Dependencies point inward, and no service imports another. */
class DependencyDirectionTest {
    private static final Pattern REFERENCE = Pattern.compile("\\blab\\.sorcerer\\.([a-z][a-z0-9]*)\\.");
    private static final Set<String> SHARED = Set.of("course", "machine", "proto", "storage", "support");

    /** What each package may use besides itself. One that is not here is a service, and may use what is shared. */
    private static final Map<String, Predicate<String>> MAY_USE = Map.of(
            "machine", "proto"::equals,
            "storage", "proto"::equals,
            "course", Set.of("machine", "proto")::contains,
            "cli", Set.of("course", "machine", "proto")::contains,
            "embedded", used -> false,
            "backup", Set.of("embedded", "storage")::contains,
            "testing", "embedded"::equals,
            "server", used -> !used.equals("cli") && !used.equals("embedded"));

    @Test
    void eachPartUsesOnlyWhatLiesInsideIt() throws IOException {
        Map<String, Set<String>> uses = new TreeMap<>();
        for (Path file : sources(Launcher.HOME)) {
            List<String> named = REFERENCE
                    .matcher(Files.readString(file).replaceFirst("(package lab\\.[\\w.]+);", "$1."))
                    .results()
                    .map(match -> match.group(1))
                    .toList();
            uses.computeIfAbsent(named.get(0), part -> new TreeSet<>()).addAll(named);
        }

        assertThat(uses).containsKeys("machine", "worker", "gateway", "server");
        uses.forEach((part, used) -> assertThat(used)
                .as("what %s uses", part)
                .allMatch(MAY_USE.getOrDefault(part, SHARED::contains).or(part::equals)));
    }

    /** It may be handed an executor to compile on, but makes none. */
    @Test
    void theMachineHasNoThreadsFilesNetworkClockOrFramework() throws IOException {
        List<Path> files = sources(Launcher.HOME.resolve("interpreter-core"));

        assertThat(files).isNotEmpty();
        for (Path file : files) {
            assertThat(Files.readString(file))
                    .as("%s", file)
                    .doesNotContainPattern(
                            "java\\.(net|sql|time|nio\\.file)\\.|java\\.io\\.File|\\b(Thread|Executors|ForkJoinPool|Timer)\\b|System\\.(nanoTime|currentTimeMillis)|import (io|jakarta)\\.");
        }
    }

    private static List<Path> sources(Path root) throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            return files.filter(file -> file.toString().matches(".*/src/main/java/lab/.*\\.java"))
                    .toList();
        }
    }
}
