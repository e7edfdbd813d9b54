package lab.sorcerer.e2e;

import static lab.sorcerer.e2e.Launcher.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lab.sorcerer.cli.remote.Remote;
import lab.sorcerer.embedded.Ports;
import lab.sorcerer.proto.v1.AssignmentServiceGrpc;
import lab.sorcerer.proto.v1.HandIn;
import lab.sorcerer.proto.v1.MarkbookServiceGrpc;
import lab.sorcerer.proto.v1.ProgramServiceGrpc;
import lab.sorcerer.proto.v1.SessionServiceGrpc;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The archive that people download, unpacked under a path with spaces, and used by somebody who is not root. */
class DistributionIT {
    @TempDir
    static Path folder;

    private static Path home;
    private static Path sorcerer;

    @BeforeAll
    static void unpack() throws IOException {
        Path archive =
                Launcher.HOME.resolve("distribution/target/sorcerer-" + System.getProperty("version") + ".tar.gz");
        assertThat(archive).as("the archive, which -Dquick leaves out").exists();
        Path programs = Files.createDirectory(folder.resolve("my programs"));
        home = Files.createDirectory(folder.resolve("my home"));
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        Files.setPosixFilePermissions(home, PosixFilePermissions.fromString("rwxrwxrwx"));
        Launcher.run(
                        new ProcessBuilder(
                                "tar", "-xzf", archive.toString(), "-C", programs.toString(), "--strip-components=1"),
                        "")
                .ok();
        sorcerer = Files.createSymbolicLink(folder.resolve("sorcerer"), programs.resolve("bin/sorcerer"));
    }

    private static ProcessBuilder command(String... arguments) {
        List<String> line = new ArrayList<>();
        if (System.getProperty("user.name").equals("root")) {
            line.addAll(List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"));
        }
        line.add(sorcerer.toString());
        line.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(line).directory(home.toFile());
        builder.environment().clear();
        builder.environment()
                .putAll(Map.of(
                        "PATH",
                        "/usr/bin:/bin",
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "HOME",
                        home.toString(),
                        "SORCERER_JAVA_OPTIONS",
                        "-XX:TieredStopAtLevel=1",
                        // A release's transcripts and history grow old.
                        "SORCERER_HISTORY_DAYS",
                        "36500",
                        "SORCERER_TRANSCRIPT_DAYS",
                        "36500"));
        return builder;
    }

    private static Launcher.Result run(String... arguments) {
        return Launcher.run(command(arguments), "");
    }

    @Test
    void runsAProgramAndSaysWhatItIs() throws IOException {
        Files.writeString(home.resolve("my answer.bas"), "10 PRINT 6*7");
        assertThat(run("run", "my answer.bas").ok()).isEqualTo(" 42 \n");
        assertThat(run("--version").ok()).isEqualTo("Sorcerer Lab " + System.getProperty("version") + "\n");
        assertThat(Files.readString(folder.resolve("my programs/THIRD-PARTY.txt")))
                .contains("kafka", "flyway", "picocli");
        try (Stream<Path> servers = Files.list(folder.resolve("my programs/lib/postgres"))) {
            assertThat(servers).hasSize(4);
        }
    }

    @Test
    void bashCompletesCommandsAndOptions() {
        String script = run("completion").ok()
                + "\nCOMP_WORDS=(sorcerer run --scr); COMP_CWORD=2; COMP_LINE='sorcerer run --scr'; _complete_sorcerer; echo $COMPREPLY\n"
                + "COMP_WORDS=(sorcerer bac); COMP_CWORD=1; COMP_LINE='sorcerer bac'; _complete_sorcerer; echo $COMPREPLY\n";
        assertThat(Launcher.run(new ProcessBuilder("bash"), script).ok()).isEqualTo("--screenshot\nbackup\n");
    }

    /** Through this version's own backup too, so that both ways are tried on everything that an installation holds. */
    @ParameterizedTest
    @MethodSource("lab.sorcerer.e2e.Release#all")
    void aReleasesBackupIsRestoredAndCarriesOn(Release release) throws Exception {
        String name = release.folder().getFileName().toString();
        assumeTrue(
                Boolean.getBoolean("long") || !name.equals(System.getProperty("version")),
                "this version's own is a long run");
        Files.write(home.resolve(name + ".zip"), Files.readAllBytes(release.backup()));
        run("restore", name + ".zip", "--data", name + " first").ok();
        run("restore", name + ".zip", "--data", name + " first").isRefusal("holds an installation already");
        run("backup", name + " again.zip", "--data", name + " first").ok();
        run("restore", "../my programs/LICENSE", "--data", name).isRefusal("not a backup");
        run("restore", name + " again.zip", "--data", name).ok();

        int port = Ports.free();
        Path output = folder.resolve(name + ".out");
        Process up = command("up", "--data", name, "--port=" + port, "--workers=1")
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            eventually().until(() -> Files.readString(output).contains("Data:") || !up.isAlive());
            assertThat(Files.readString(output)).contains("is ready");
            checkContents(
                    release,
                    port,
                    Files.readString(home.resolve(name).resolve("token")).strip());
            assertThat(run("backup", name + " live.zip", "--data", name).ok()).startsWith("Saved");
        } finally {
            up.destroy();
            up.waitFor();
        }
    }

    private static void checkContents(Release release, int port, String token) throws IOException {
        Person operator = new Person(port, token);
        String id = release.facts().getProperty("session");
        try (Remote remote = Remote.connect("http://localhost:" + port, token);
                TestSession session = new TestSession(remote, id)) {
            operator.call(SessionServiceGrpc.getResumeSessionMethod(), "{'sessionId':'%s'}", id);
            session.type(Release.REMAINING_KEYS).awaitRest();
            assertThat(session.archivedOutput()).endsWith("LPRINT 1\r\nREADY\r\nRUN\r\n" + Release.REMAINING_OUTPUT);
        }
        // A session of 0.1.0 had no history, and starts one where it wakes.
        History history = new History(operator, id);
        history.checkReplays();
        assertThat(history.list().getFirst().getStatements())
                .isEqualTo(
                        release.facts().containsKey("V7__history.sql")
                                ? 0
                                : History.stateIn(Files.readAllBytes(release.snapshot()))
                                        .getStatements());
        assertThat(operator.call(ProgramServiceGrpc.getGetProgramMethod(), "{'program':{'name':'kept'}}")
                        .getListing())
                .isEqualTo(Release.PROGRAM);
        assertThat(operator.call(
                                AssignmentServiceGrpc.getExportMarksMethod(),
                                "{'assignmentId':'%s'}",
                                release.facts().getProperty("assignment"))
                        .getCsv()
                        .toStringUtf8())
                .contains("Student");
        String task = release.facts().getProperty("task");
        if (task != null) {
            HandIn handIn = operator.call(
                            MarkbookServiceGrpc.getGetHandInMethod(),
                            "{'studentId':'%s','columnId':'%s'}",
                            release.facts().getProperty("student"),
                            task)
                    .getHandIn();
            assertThat(handIn.getCell().getFeedback().getComment()).isEqualTo("Say more");
            assertThat(handIn.getText()).isEqualTo("10 PRINT \"HELLO\"");
        }
    }
}
