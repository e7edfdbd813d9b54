package lab.sorcerer.storage;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.jspecify.annotations.Nullable;

/** A pool of connections to PostgreSQL, on which no transaction can outlast two seconds. */
public final class Database implements AutoCloseable {
    /** A pooler such as PgBouncer may run each transaction on another connection, which lacks our named statements. */
    private static final Map<String, String> UNNAMED_STATEMENTS = Map.of("prepareThreshold", "0");

    /** A process that freezes inside a transaction must lose its row locks before its lease runs out. */
    private static final String TRANSACTION_TIMEOUT = "2s";

    /** The last migration. */
    static final int SCHEMA_VERSION = 9;

    private final HikariDataSource pool;
    private volatile @Nullable String refusal;

    /**
     * Where PostgreSQL is.
     *
     * @param url a JDBC URL, whose parameters, TLS settings among them, go to the driver as they are
     */
    public record Address(
            String url, @Nullable String user, @Nullable String password) {
        @Override
        public String toString() {
            return url.replaceFirst("\\?.*", "");
        }
    }

    private Database(HikariDataSource pool) {
        this.pool = pool;
    }

    /** The schema's migrations, for one who must stop short of the latest. */
    public static FluentConfiguration migrations(Address address) {
        return Flyway.configure(Database.class.getClassLoader())
                .jdbcProperties(UNNAMED_STATEMENTS)
                .dataSource(address.url(), address.user(), address.password())
                .failOnMissingLocations(true);
    }

    /** Brings the schema up to date, and opens the pool. PostgreSQL knows its connections by {@code clientName}. */
    public static Database open(Address address, String clientName) {
        ServerCheck server = ServerCheck.run(address);
        // Starting Flyway takes a third of a process's start, so it is left out when there is nothing for it to do.
        if (server.schemaVersion() < SCHEMA_VERSION) {
            migrations(address).load().migrate();
        }
        HikariConfig config = new HikariConfig();
        config.setPoolName(clientName);
        config.setJdbcUrl(address.url());
        config.setUsername(address.user());
        config.setPassword(address.password());
        config.setMaximumPoolSize(12);
        config.setMinimumIdle(1);
        config.setIdleTimeout(30_000);
        config.setConnectionTimeout(2_000);
        config.setValidationTimeout(1_000);
        if (server.pooled()) {
            // A setting made for the session would be lost to us, and left behind for the pooler's other clients.
            UNNAMED_STATEMENTS.forEach(config::addDataSourceProperty);
        } else {
            config.setConnectionInitSql("set transaction_timeout = '" + TRANSACTION_TIMEOUT + "'");
        }
        config.addDataSourceProperty("ApplicationName", clientName);
        config.addDataSourceProperty("socketTimeout", "10");
        config.addDataSourceProperty("connectTimeout", "3");
        return new Database(new HikariDataSource(config));
    }

    /** Runs statements that each commit by themselves. */
    public <T> T call(Function<Sql, T> work) {
        try (Connection connection = connect()) {
            return work.apply(new Sql(connection));
        } catch (SQLException e) {
            throw new StorageException(e);
        }
    }

    /** As {@link #call}, for work with no result. */
    public void run(Consumer<Sql> work) {
        call(sql -> {
            work.accept(sql);
            return true;
        });
    }

    /** Runs the work as one transaction, which is rolled back if it throws. */
    public <T> T transact(Function<Sql, T> work) {
        return transact(Duration.ZERO, Duration.ZERO, work);
    }

    /** As {@link #transact(Function)}, but it fails rather than wait so long for one lock or statement. Zero is no limit. */
    public <T> T transact(Duration lockTimeout, Duration statementTimeout, Function<Sql, T> work) {
        // The pool rolls back whatever is uncommitted when a connection returns to it.
        try (Connection connection = connect()) {
            connection.setAutoCommit(false);
            Sql sql = new Sql(connection);
            // Behind a pooler the connection's own limit is lost.
            WriteMeter.CURRENT.get().charge(WriteMeter.STATEMENT_BYTES);
            sql.exists(
                    """
                    select set_config('transaction_timeout', ?, true), set_config('lock_timeout', ?, true),
                           set_config('statement_timeout', ?, true)
                    """,
                    TRANSACTION_TIMEOUT,
                    Long.toString(lockTimeout.toMillis()),
                    Long.toString(statementTimeout.toMillis()));
            T result = work.apply(sql);
            connection.commit();
            return result;
        } catch (SQLException e) {
            throw new StorageException(e);
        }
    }

    /** As {@link #transact}, for work with no result. */
    public void transaction(Consumer<Sql> work) {
        transact(sql -> {
            work.accept(sql);
            return true;
        });
    }

    /** Why PostgreSQL last turned a connection away, unless it has taken one since. */
    public Optional<String> refusal() {
        return Optional.ofNullable(refusal);
    }

    /** Whatever keeps us from connecting is an outage, and never the fault of the work that was to be done. */
    private Connection connect() throws SQLException {
        try {
            Connection connection = pool.getConnection();
            refusal = null;
            return connection;
        } catch (SQLException e) {
            boolean login = String.valueOf(e.getSQLState()).startsWith("28");
            refusal = login ? "PostgreSQL refuses the user or the password; check SORCERER_DATABASE_PASSWORD" : null;
            String cause = (e.getCause() == null ? e : e.getCause()).getMessage();
            throw new SQLException("cannot connect to PostgreSQL: " + cause, "08001", e);
        }
    }

    @Override
    public void close() {
        pool.close();
    }
}
