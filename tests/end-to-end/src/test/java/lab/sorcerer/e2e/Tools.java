package lab.sorcerer.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Programs that some tests need and the product does not. CI requires them; elsewhere such a test is skipped. */
final class Tools {
    private Tools() {}

    /** The first of these commands that is on the PATH. */
    static Path find(String... names) {
        Optional<Path> found = Stream.of(names)
                .flatMap(name -> Stream.of(System.getenv("PATH").split(File.pathSeparator))
                        .map(folder -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
        require(found.isPresent(), names[0] + " is not installed");
        return found.orElseThrow();
    }

    static void require(boolean present, String lack) {
        if (System.getenv("SORCERER_REQUIRE_TOOLS") != null) {
            assertThat(present).as(lack).isTrue();
        } else if (!present) {
            System.err.println("Skipping a test: " + lack);
        }
        assumeTrue(present, lack);
    }
}
