package lab.sorcerer.storage;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.jspecify.annotations.Nullable;

/** A pool of connections to PostgreSQL, on which no transaction can outlast two seconds. */
public final class Database implements AutoCloseable {
    /** A process that freezes inside a transaction must lose its row locks before its lease runs out. */
    private static final String LIMITS = "set transaction_timeout = '2s'";

    private final HikariDataSource pool;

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
                .dataSource(address.url(), address.user(), address.password())
                .failOnMissingLocations(true);
    }

    /** Brings the schema up to date, and opens the pool. PostgreSQL knows its connections by {@code clientName}. */
    public static Database open(Address address, String clientName) {
        migrations(address).load().migrate();
        HikariConfig config = new HikariConfig();
        config.setPoolName(clientName);
        config.setJdbcUrl(address.url());
        config.setUsername(address.user());
        config.setPassword(address.password());
        config.setMaximumPoolSize(12);
        config.setMinimumIdle(3);
        config.setConnectionTimeout(2_000);
        config.setValidationTimeout(1_000);
        config.setConnectionInitSql(LIMITS);
        config.addDataSourceProperty("ApplicationName", clientName);
        config.addDataSourceProperty("socketTimeout", "10");
        config.addDataSourceProperty("connectTimeout", "3");
        return new Database(new HikariDataSource(config));
    }

    /** Runs statements that each commit by themselves. */
    public <T> T call(Function<Sql, T> work) {
        try (Connection connection = pool.getConnection()) {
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
        // The pool rolls back whatever is uncommitted when a connection returns to it.
        try (Connection connection = pool.getConnection()) {
            connection.setAutoCommit(false);
            T result = work.apply(new Sql(connection));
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

    @Override
    public void close() {
        pool.close();
    }
}
