package lab.sorcerer.e2e;

import static lab.sorcerer.e2e.Launcher.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import lab.sorcerer.embedded.Ports;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A whole installation of its own, in which every process takes only TLS. */
class TlsIT {
    @TempDir
    Path folder;

    @Test
    @LongRun
    void everyHopIsEncryptedAndAWrongKeyOrAuthorityIsNamed() throws Exception {
        Certificates.make(folder, "own");
        Certificates.make(folder, "other");
        int port = Ports.free();
        Path output = folder.resolve("up.out");
        Map<String, String> settings = Map.of(
                "SORCERER_JAVA_OPTIONS",
                "-XX:TieredStopAtLevel=1",
                "SORCERER_DATA",
                path("data"),
                "SORCERER_SERVER",
                "https://localhost:" + port,
                "SORCERER_TLS_CA",
                path("own.crt"));
        Launcher.run(
                        Launcher.command(
                                settings,
                                "serve",
                                "--role=gateway",
                                "--database-url=unused",
                                "--tls-cert",
                                path("own.crt"),
                                "--tls-key",
                                path("other.key")),
                        "")
                .isRefusal("other.key");
        Process up = Launcher.command(
                        settings,
                        "up",
                        "--port=" + port,
                        "--workers=1",
                        "--tls-cert",
                        path("own.crt"),
                        "--tls-key",
                        path("own.key"))
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            eventually().until(() -> Files.readString(output).contains("Data:") || !up.isAlive());
            assertThat(Files.readString(output)).contains("https://localhost:" + port + "/teach#token=");

            String program =
                    Files.writeString(folder.resolve("a.bas"), "10 PRINT 6*7\n").toString();
            assertThat(Launcher.run(
                                    Launcher.command(settings, "run", program, "--server", "https://localhost:" + port),
                                    "")
                            .ok())
                    .isEqualTo(" 42 \n");
            assertThat(Launcher.run(
                                    Launcher.command(settings, "labs", "list", "--server", "http://localhost:" + port),
                                    "")
                            .exit())
                    .isNotZero();
            ProcessBuilder distrustful = Launcher.command(settings, "labs", "list");
            distrustful.environment().put("SORCERER_TLS_CA", path("other.crt"));
            Launcher.run(distrustful, "").isRefusal("not trusted");
        } finally {
            up.destroy();
            up.waitFor();
        }
    }

    private String path(String name) {
        return folder.resolve(name).toString();
    }
}
