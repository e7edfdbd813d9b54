package lab.sorcerer.e2e;

import static lab.sorcerer.e2e.Launcher.eventually;

import com.google.common.util.concurrent.Uninterruptibles;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A seeded series of things done to the platform's processes. One may begin before the last has healed. */
final class Faults implements AutoCloseable {
    /** Each with its share of the faults, after one of every kind. */
    enum Kind {
        KILL_WORKER(6),
        FREEZE_WORKER(16),
        FREEZE_WORKER_IN_COMMIT(14),
        DRAIN_WORKER(4),
        RESTART_GATEWAY(1),
        RESTART_KAFKA(1),
        RESTART_POSTGRES(2);

        final int share;

        Kind(int share) {
            this.share = share;
        }
    }

    private static final String WAITING_IN_COMMIT = """
            select application_name from pg_stat_activity
            where wait_event_type = 'Lock' and application_name like 'worker-%' and query like 'insert into outbox%'
            """;

    final Map<Kind, Integer> done = new TreeMap<>();

    private final Platform platform;
    private final Random random;
    private final Deque<Kind> firstOfEach;
    private final Set<String> frozen = ConcurrentHashMap.newKeySet();
    private final ScheduledExecutorService thaws = Executors.newSingleThreadScheduledExecutor();

    Faults(Platform platform, long seed) {
        this.platform = platform;
        random = new Random(seed);
        List<Kind> kinds = Arrays.asList(Kind.values());
        Collections.shuffle(kinds, random);
        firstOfEach = new ArrayDeque<>(kinds);
    }

    void next() throws SQLException {
        List<Kind> weighted = Stream.of(Kind.values())
                .flatMap(kind -> Collections.nCopies(kind.share, kind).stream())
                .toList();
        Kind kind = firstOfEach.isEmpty() ? weighted.get(random.nextInt(weighted.size())) : firstOfEach.remove();
        boolean hard = random.nextBoolean();
        // Some freezes end within the lease of three seconds, and some after it.
        long freezeMillis = firstOfEach.isEmpty() ? 2_000 + random.nextInt(3_500) : 5_000;
        int choice = random.nextInt(4);
        switch (kind) {
            case KILL_WORKER -> platform.signal("KILL", victim(choice));
            case DRAIN_WORKER -> platform.signal("TERM", victim(choice));
            case FREEZE_WORKER -> freeze(victim(choice), freezeMillis);
            case FREEZE_WORKER_IN_COMMIT -> freezeInCommit(freezeMillis);
            case RESTART_GATEWAY -> platform.signal(hard ? "KILL" : "TERM", "gateway");
            case RESTART_KAFKA -> platform.signal(hard ? "KILL" : "TERM", "kafka");
            case RESTART_POSTGRES -> platform.signal(hard ? "KILL" : "INT", "postgres");
        }
        done.merge(kind, 1, Integer::sum);
    }

    /** Mostly the worker with the most sessions. It waits for two to be well, so that sessions have somewhere to go. */
    private String victim(int choice) {
        List<String> well = eventually()
                .ignoreExceptions()
                .until(
                        () -> platform.servingWorkers().stream()
                                .filter(name -> !frozen.contains(name))
                                .toList(),
                        names -> names.size() >= 2);
        List<String> byLoad = eventually()
                .ignoreExceptions()
                .until(
                        () -> platform.query("select name from nodes order by load desc, heartbeat_at desc").stream()
                                .map(row -> row.get(0))
                                .distinct()
                                .filter(well::contains)
                                .toList(),
                        names -> !names.isEmpty());
        return byLoad.get(choice == 0 ? byLoad.size() - 1 : 0);
    }

    private void freeze(String worker, long millis) {
        frozen.add(worker);
        ProcessHandle process = platform.signal("STOP", worker);
        Future<?> unused = thaws.schedule(
                () -> {
                    Launcher.signal("CONT", process.pid());
                    frozen.remove(worker);
                },
                millis,
                TimeUnit.MILLISECONDS);
    }

    /** Locks the outbox until a worker, with its sessions' rows already written and locked, is seen waiting for it. */
    private void freezeInCommit(long millis) {
        victim(0);
        eventually().ignoreExceptionsInstanceOf(SQLException.class).until(() -> {
            try (Connection holder = platform.connect();
                    Connection observer = platform.connect()) {
                holder.setAutoCommit(false);
                Platform.query(holder, "lock table outbox in share mode");
                for (long until = System.nanoTime() + 1_500_000_000L; System.nanoTime() < until; ) {
                    Optional<String> worker = Platform.query(observer, WAITING_IN_COMMIT).stream()
                            .map(row -> row.get(0))
                            .filter(name -> !frozen.contains(name))
                            .findFirst();
                    if (worker.isPresent()) {
                        freeze(worker.get(), millis);
                        return true;
                    }
                }
                return false;
            }
        });
    }

    @Override
    public void close() {
        thaws.shutdown();
        Uninterruptibles.awaitTerminationUninterruptibly(thaws);
    }
}
