package lab.sorcerer.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import lab.sorcerer.embedded.DataFolder;
import lab.sorcerer.embedded.EmbeddedPostgres;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;

/** An empty database of its own, in one real PostgreSQL that lives as long as the tests' JVM. */
public record TestDatabase(String url, String user, String password) {
    private static @Nullable EmbeddedPostgres postgres;
    private static int count;

    public static synchronized TestDatabase create() throws IOException, SQLException {
        if (postgres == null) {
            postgres = start();
        }
        String name = "test" + ++count;
        try (Connection connection =
                        DriverManager.getConnection(postgres.url(), EmbeddedPostgres.USER, postgres.password());
                Statement statement = connection.createStatement()) {
            statement.execute("create database " + name);
        }
        return new TestDatabase(
                postgres.url().replaceFirst("postgres$", name), EmbeddedPostgres.USER, postgres.password());
    }

    private static EmbeddedPostgres start() throws IOException {
        Path folder = Files.createTempDirectory("sorcerer-test");
        EmbeddedPostgres started = EmbeddedPostgres.start(DataFolder.open(folder));
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            try {
                started.close();
                PathUtils.deleteDirectory(folder);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }));
        return started;
    }
}
