package lab.sorcerer.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static lab.sorcerer.e2e.Launcher.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The sample clients, and the terminal client in a real terminal. */
class ClientsIT {
    private static final Path CLIENTS = Launcher.HOME.resolve("examples/clients");

    private final Platform platform = Platform.shared();
    private final List<Process> started = new ArrayList<>();

    @TempDir
    Path folder;

    @AfterEach
    void stopClients() {
        started.forEach(Process::destroy);
    }

    @Test
    void theJavaSamplesRun() throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        List<String> command = List.of(java, "-XX:TieredStopAtLevel=1", "-cp", "cli/target/lib/*");
        tellTheTime(command, "java/PortClock.java", "java/RemoteScreen.java");
    }

    @Test
    void theNodeSamplesRun() throws Exception {
        Tools.require(Files.exists(Launcher.HOME.resolve("node_modules/@grpc")), "`npm ci` has not been run");
        tellTheTime(List.of(Tools.find("node").toString()), "node/port-clock.js", "node/remote-screen.js");
    }

    private void tellTheTime(List<String> command, String device, String screen) throws Exception {
        try (TestSession session =
                TestSession.create(platform.remote(), Files.readString(CLIENTS.resolve("clock.bas")), 1)) {
            Process clock = start(command, device, session.id, "clock");
            Process viewer = start(command, screen, session.id, "screen");
            await(clock, "clock", "plugged in");
            viewer.getOutputStream().write("RUN\n".getBytes(UTF_8));
            viewer.getOutputStream().flush();

            // A port that nothing drives reads 255.
            await(viewer, "screen", "THE TIME IS \\d\\d? : \\d\\d? : \\d\\d?\n");
            viewer.getOutputStream().close();
            eventually().until(() -> !viewer.isAlive());
            assertThat(viewer.exitValue()).isZero();
        }
    }

    private Process start(List<String> command, String sample, String session, String log) throws IOException {
        List<String> line = new ArrayList<>(command);
        line.addAll(List.of(CLIENTS.resolve(sample).toString(), "localhost:" + platform.port(), session));
        ProcessBuilder builder = new ProcessBuilder(line)
                .directory(Launcher.HOME.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(log).toFile());
        builder.environment().put("SORCERER_TOKEN", platform.token());
        Process process = builder.start();
        started.add(process);
        return process;
    }

    private void await(Process client, String log, String pattern) throws IOException {
        Path file = folder.resolve(log);
        eventually()
                .until(() ->
                        Pattern.compile(pattern).matcher(Files.readString(file)).find() || !client.isAlive());
        assertThat(Files.readString(file)).containsPattern(pattern);
    }

    @Test
    void theTerminalAttachesBreaksDetachesAndIsRestored() {
        try (TestSession session = TestSession.create(
                platform.remote(), "10 POKE -2050,27:PRINT CHR$(153);CHR$(27);\"[2J\"\n20 GOTO 20", 1)) {
            String script = "stty -g; ./sorcerer attach " + session.id + " --server " + platform.url()
                    + "; echo \"left with $?\"; stty -g; read line";
            tmux("new-session", "-d", "-x", "200", "-y", "36", "sh", "-c", script);
            try {
                awaitTerminal("READY");
                tmux("send-keys", "RUN", "Enter");
                assertThat(awaitTerminal("♥[2J")).contains("READY", "␛");
                tmux("send-keys", "C-c");
                awaitTerminal("BREAK IN 20");
                tmux("send-keys", "C-]");

                List<String> lines =
                        awaitTerminal("left with 0\n").strip().lines().toList();
                assertThat(lines.get(1)).contains("sorcerer attach " + session.id);
                eventually().until(() -> awaitTerminal("left").strip().endsWith("0\n" + lines.get(0)));
            } finally {
                tmux("kill-session");
            }
        }
    }

    private String awaitTerminal(String text) {
        return eventually().until(() -> tmux("capture-pane", "-p"), shown -> shown.contains(text));
    }

    /** A tmux of this test's own. */
    private String tmux(String... arguments) {
        List<String> line = new ArrayList<>(List.of(
                Tools.find("tmux").toString(),
                "-u",
                "-f",
                "/dev/null",
                "-S",
                folder.resolve("tmux").toString()));
        line.addAll(List.of(arguments));
        ProcessBuilder command = platform.command().command(line);
        command.environment().put("LC_ALL", "C.UTF-8");
        return Launcher.run(command, "").ok();
    }
}
