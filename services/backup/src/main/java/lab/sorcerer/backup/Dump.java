package lab.sorcerer.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import lab.sorcerer.storage.Database;
import org.flywaydb.core.Flyway;
import org.postgresql.PGConnection;

/**
 * The database as a zip file that does not depend on the kind of computer or on PostgreSQL's version. The first entry is
 * a manifest with the format and the schema's version; each further one is a table, as CSV with a header.
 *
 * <p>Kafka is left out: an event stays in the outbox until it is in the archive, and both of those are tables.
 */
public final class Dump {
    private static final int FORMAT = 1;
    private static final String MANIFEST = "sorcerer-backup.properties";
    private static final int LONGEST_MANIFEST = 4096;

    /** The processes that were running are not part of what is kept. */
    private static final String TABLES = """
            select tablename from pg_tables
            where schemaname = current_schema() and tablename not in ('flyway_schema_history', 'nodes') order by 1
            """;

    private static final String RESTART_IDENTITIES = """
            select format('select setval(pg_get_serial_sequence(%L, %L), coalesce(max(%I), 0) + 1, false) from %I',
                          table_name, column_name, column_name, table_name)
            from information_schema.columns where table_schema = current_schema() and is_identity = 'YES'
            """;

    private Dump() {}

    /** Writes the database as it is at one moment, however busy it is meanwhile. */
    public static void write(Database.Address address, OutputStream out) throws IOException, SQLException {
        try (Connection connection = connect(address)) {
            connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
            ZipOutputStream zip = new ZipOutputStream(out);
            String schema = column(connection, "select max(version::int) from flyway_schema_history")
                    .get(0);
            zip.putNextEntry(new ZipEntry(MANIFEST));
            zip.write(("format=" + FORMAT + "\nschema=" + schema + "\n").getBytes(UTF_8));
            PGConnection postgres = connection.unwrap(PGConnection.class);
            for (String table : column(connection, TABLES)) {
                zip.putNextEntry(new ZipEntry(table + ".csv"));
                postgres.getCopyAPI()
                        .copyOut("copy " + postgres.escapeIdentifier(table) + " to stdout (format csv, header)", zip);
            }
            zip.finish();
        }
    }

    /** Fills an empty database, all or nothing, and then brings it up to this version's schema. */
    public static void restore(InputStream in, Database.Address address) throws IOException, SQLException {
        ZipInputStream zip = new ZipInputStream(in);
        int schema = readManifest(zip);
        Flyway latest = Database.migrations(address).load();
        if (schema > latest.info().all().length) {
            throw new IOException("it was made by a newer version of Sorcerer Lab");
        }
        Database.migrations(address).target(Integer.toString(schema)).load().migrate();
        try (Connection connection = connect(address)) {
            fill(connection, zip);
            connection.commit();
        }
        latest.migrate();
        try (Connection connection = connect(address)) {
            // The new installation's Kafka has not seen them.
            execute(connection, "update outbox set published_at = null");
            connection.commit();
        }
    }

    private static int readManifest(ZipInputStream zip) throws IOException {
        ZipEntry first = zip.getNextEntry();
        Properties manifest = new Properties();
        if (first != null && first.getName().equals(MANIFEST)) {
            manifest.load(new ByteArrayInputStream(zip.readNBytes(LONGEST_MANIFEST)));
        }
        String format = manifest.getProperty("format", "");
        String schema = manifest.getProperty("schema", "");
        if (!format.matches("[1-9]\\d{0,5}") || !schema.matches("[1-9]\\d{0,5}")) {
            throw new IOException("it is not a backup of Sorcerer Lab");
        }
        if (Integer.parseInt(format) > FORMAT) {
            throw new IOException("it was made by a newer version of Sorcerer Lab");
        }
        return Integer.parseInt(schema);
    }

    private static void fill(Connection connection, ZipInputStream zip) throws IOException, SQLException {
        PGConnection postgres = connection.unwrap(PGConnection.class);
        // The tables come in any order, and were consistent when they were written.
        execute(connection, "set local session_replication_role = replica");
        Set<String> missing = new TreeSet<>(column(connection, TABLES));
        for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
            String table = entry.getName().replaceFirst("\\.csv$", "");
            if (!missing.remove(table)) {
                throw new IOException("it is damaged: it holds something that is not one of our tables");
            }
            execute(connection, "delete from " + postgres.escapeIdentifier(table));
            postgres.getCopyAPI()
                    .copyIn("copy " + postgres.escapeIdentifier(table) + " from stdin (format csv, header match)", zip);
        }
        if (!missing.isEmpty()) {
            throw new IOException("it is cut short: it lacks " + String.join(", ", missing));
        }
        for (String statement : column(connection, RESTART_IDENTITIES)) {
            execute(connection, statement);
        }
    }

    private static Connection connect(Database.Address address) throws SQLException {
        Connection connection = DriverManager.getConnection(address.url(), address.user(), address.password());
        connection.setAutoCommit(false);
        return connection;
    }

    private static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private static List<String> column(Connection connection, String sql) throws SQLException {
        List<String> values = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            while (rows.next()) {
                values.add(rows.getString(1));
            }
        }
        return values;
    }
}
