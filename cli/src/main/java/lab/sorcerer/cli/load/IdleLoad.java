package lab.sorcerer.cli.load;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.remote.Remote;
import lab.sorcerer.cli.remote.SessionWriter;
import lab.sorcerer.proto.v1.AttachResponse;

/** Fills the database with idle sessions, and times how long one takes to wake. */
final class IdleLoad {
    private static final int WAKES = 200;
    private static final String PROGRAM = IntStream.rangeClosed(1, 40)
            .mapToObj(line -> line * 10 + " PRINT \"LINE " + line + " OF A PROGRAM\";A*" + line + "\n")
            .collect(Collectors.joining());

    private IdleLoad() {}

    static Map<String, Object> run(Remote remote, int count, Consumer<String> progress) {
        List<String> ids = Collections.synchronizedList(LoadCommand.leftovers(remote));
        int missing = Math.max(0, count - ids.size());
        progress.accept("creating " + missing + " sessions; they stay until `sorcerer load clean`");
        LoadCommand.inParallel(missing, number -> ids.add(LoadCommand.create(remote, PROGRAM, 1)));
        Collections.shuffle(ids);
        Latencies wakes = new Latencies();
        ids.stream().limit(WAKES).forEach(id -> wakes.add(wake(remote, id)));
        Map<String, Object> report = new LinkedHashMap<>();
        report.put("idleSessions", ids.size());
        report.put("attachToEchoMs", wakes.summary());
        return report;
    }

    private static long wake(Remote remote, String id) {
        CompletableFuture<Long> echoed = new CompletableFuture<>();
        SessionWriter.Listener listener = new SessionWriter.Listener() {
            @Override
            public void update(AttachResponse update) {
                if (update.hasOutput()) {
                    echoed.complete(System.nanoTime());
                }
            }

            @Override
            public void failed(Failure failure) {
                echoed.completeExceptionally(failure);
            }
        };
        long began = System.nanoTime();
        try (SessionWriter writer = SessionWriter.open(remote, id, listener)) {
            writer.type("\r");
            return echoed.join() - began;
        } catch (CompletionException e) {
            throw (Failure) requireNonNull(e.getCause());
        }
    }
}
