package lab.sorcerer.embedded;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The services' classes, ready to be mapped into memory. Three JVMs then start sooner, and share one copy.
 * The gateway writes it as it stops, the first time. Without it, all is only slower.
 */
final class ClassArchive {
    private final Path file;
    private final Path draft;

    /** It is kept in that folder, under a name that changes with the JVM and with the server's jars. */
    ClassArchive(Path folder, Path serverJar) throws IOException {
        long built;
        try (Stream<Path> jars = Files.walk(serverJar.resolveSibling("."))) {
            built = jars.mapToLong(jar -> jar.toFile().lastModified()).max().orElse(0);
        }
        int version = Objects.hash(System.getProperty("java.home"), System.getProperty("java.vm.version"), built);
        file = folder.resolve(
                "server-%08x-%08x.jsa".formatted(serverJar.toString().hashCode(), version));
        draft = file.resolveSibling(
                file.getFileName() + "." + ProcessHandle.current().pid());
    }

    /** The JVM's options for one of the services. */
    List<String> options(boolean mayWrite) {
        if (Files.exists(file)) {
            // A power cut may have spoiled it, and then it is passed over.
            return List.of("-XX:SharedArchiveFile=" + file, "-XX:+VerifySharedSpaces", "-Xlog:cds*=off");
        }
        File folder = requireNonNull(file.getParent()).toFile();
        boolean writable = mayWrite && (folder.mkdirs() || folder.canWrite());
        return writable ? List.of("-XX:ArchiveClassesAtExit=" + draft, "-Xlog:cds*=off") : List.of();
    }

    /** Once the writer has stopped, puts what it wrote in the place of any older archive of the same server. */
    void keep(boolean stoppedCleanly) throws IOException {
        if (stoppedCleanly && Files.exists(draft)) {
            String sameServer = file.getFileName().toString().substring(0, "server-12345678-".length());
            try (DirectoryStream<Path> older =
                    Files.newDirectoryStream(requireNonNull(file.getParent()), sameServer + "*.jsa")) {
                for (Path archive : older) {
                    Files.deleteIfExists(archive);
                }
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        }
        Files.deleteIfExists(draft);
    }
}
