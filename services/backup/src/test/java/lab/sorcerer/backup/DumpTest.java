package lab.sorcerer.backup;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import lab.sorcerer.storage.Database;
import lab.sorcerer.testing.TestDatabase;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DumpTest {
    private static final String AWKWARD_NAME = "Zoë, \"the\"\n\\.\n\tsecond";
    private static byte[] dump;

    @BeforeAll
    static void backUpSomething() throws IOException, SQLException {
        Database.Address address = empty();
        try (Database database = Database.open(address, "test")) {
            database.run(sql -> {
                sql.update("insert into programs (owner, name) values ('ada', ?), ('ada', '')", AWKWARD_NAME);
                sql.update("insert into program_contents values ('\\x01', '\\x000a5cff')");
                sql.update("insert into program_revisions (program_id, revision, hash) values (1, 1, '\\x01')");
                sql.update("insert into outbox values (default, 's', 1, 1, '', now(), now())");
            });
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Dump.write(address, out);
        dump = out.toByteArray();
    }

    private static Database.Address empty() throws IOException, SQLException {
        TestDatabase database = TestDatabase.create();
        return new Database.Address(database.url(), database.user(), database.password());
    }

    @Test
    void everyRowComesBackAndNewOnesCanFollow() throws IOException, SQLException {
        Database.Address address = empty();
        Dump.restore(new ByteArrayInputStream(dump), address);
        try (Database database = Database.open(address, "test")) {
            database.run(sql -> {
                assertThat(sql.number("select count(*) from programs where name in (?, '')", AWKWARD_NAME))
                        .isEqualTo(2);
                assertThat(
                                sql.number(
                                        "select count(*) from program_revisions natural join program_contents where crunched = '\\x000a5cff'"))
                        .isOne();
                assertThat(sql.number("insert into programs (owner, name) values ('ada', 'new') returning id"))
                        .isEqualTo(3);
                assertThat(sql.number("select count(*) from outbox where published_at is null"))
                        .isOne();
            });
        }
    }

    @Test
    void aFileThatIsCutShortRestoresNothing() throws IOException, SQLException {
        Database.Address address = empty();
        int lastTable = new String(dump, ISO_8859_1).lastIndexOf("PK\3\4");
        for (int length : List.of(lastTable, lastTable + 60, dump.length / 3)) {
            assertThatThrownBy(() -> Dump.restore(new ByteArrayInputStream(dump, 0, length), address))
                    .isInstanceOf(IOException.class);
        }
        try (Database database = Database.open(address, "test")) {
            database.run(sql ->
                    assertThat(sql.number("select count(*) from programs")).isZero());
        }
    }

    @ParameterizedTest
    @CsvSource({"format=2;schema=1, newer version", "format=1;schema=999, newer version", "hello, not a backup"})
    void saysWhyItCannotReadAFile(String manifest, String cause) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(out)) {
            zip.putNextEntry(new ZipEntry("sorcerer-backup.properties"));
            zip.write(manifest.replace(';', '\n').getBytes(UTF_8));
        }
        assertThatThrownBy(() -> Dump.restore(new ByteArrayInputStream(out.toByteArray()), empty()))
                .hasMessageContaining(cause);
    }
}
