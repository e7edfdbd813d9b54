package lab.sorcerer.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import lab.sorcerer.proto.internal.v1.Delivery;
import lab.sorcerer.proto.v1.Hold;
import lab.sorcerer.proto.v1.Saved;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.SessionLeases;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.support.Cluster;
import lab.sorcerer.support.Role;
import lab.sorcerer.testing.TestDatabase;
import org.junit.jupiter.api.Test;

class SessionHostTest {
    @Test
    void aSessionThatMakesTheWorkerThrowIsSetAsideAtItsLastCommitAndTheOthersGoOn() throws Exception {
        TestDatabase test = TestDatabase.create();
        try (Database database = Database.open(new Database.Address(test.url(), test.user(), test.password()), "test");
                Cluster cluster = new Cluster(database, "worker", Set.of(Role.WORKER), "127.0.0.1:0");
                Scheduler scheduler = new Scheduler(1);
                SessionHost host = new SessionHost(
                        database, cluster, SessionMachineTest.SETTINGS, scheduler, new SimpleMeterRegistry())) {
            for (String id : List.of("bad", "good")) {
                database.transaction(sql -> SessionTable.insert(sql, id, "ann", "", 48, SessionMachineTest.fresh(0)));
            }
            host.start();
            cluster.join();
            Watcher throwing = message -> {
                if (message.getLive().getOutput().getOutput().getText().contains("42")) {
                    throw new IllegalStateException("a fault in the worker");
                }
            };
            Function<String, Saved> saved =
                    id -> database.call(sql -> SessionTable.saved(sql, id, "w")).orElseThrow();
            BiConsumer<String, Delivery> deliver = (id, delivery) -> {
                host.open(id).watch(throwing);
                host.open(id).deliver(throwing, delivery);
            };

            deliver.accept("bad", SessionMachineTest.typed("w", 1, "10 PRINT 6*7\r"));
            await().atMost(Duration.ofMinutes(1)).until(() -> saved.apply("bad").getAcknowledged() == 1);
            byte[] lastGood = database.call(sql -> SessionTable.state(sql, "bad"))
                    .orElseThrow()
                    .snapshot();
            deliver.accept("bad", SessionMachineTest.typed("w", 2, "RUN\r"));
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> saved.apply("bad").getStatus().getHold() == Hold.HOLD_SET_ASIDE);
            deliver.accept("good", SessionMachineTest.typed("w", 1, "PRINT 1\r"));
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> saved.apply("good").getAcknowledged() == 1);

            assertThat(saved.apply("bad").getAcknowledged()).isOne();
            assertThat(database.call(sql -> SessionTable.state(sql, "bad"))
                            .orElseThrow()
                            .snapshot())
                    .isEqualTo(lastGood);
            List<SessionLeases.Lease> taken =
                    database.transact(sql -> SessionLeases.claim(sql, "other", List.of("bad")));
            assertThat(taken).isEmpty();
        }
    }
}
