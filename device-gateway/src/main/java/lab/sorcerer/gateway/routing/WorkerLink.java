package lab.sorcerer.gateway.routing;

import static java.util.Objects.requireNonNull;

import io.grpc.Status;
import io.grpc.stub.ClientCallStreamObserver;
import io.grpc.stub.ClientResponseObserver;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import lab.sorcerer.proto.internal.v1.LinkRequest;
import lab.sorcerer.proto.internal.v1.LinkResponse;
import lab.sorcerer.proto.internal.v1.ToGateway;
import lab.sorcerer.proto.internal.v1.ToWorker;
import lab.sorcerer.proto.internal.v1.WorkerServiceGrpc;
import lab.sorcerer.support.BatchingSender;
import org.jspecify.annotations.Nullable;

/** The one stream to a worker, which carries a channel for each session. Used on the router's thread only. */
final class WorkerLink {
    /** A lone key goes at once. On a busy link keys wait this long for company, which saves a wake-up at every later step. */
    private static final long SPACING_NANOS = 5_000_000;

    private final Map<Long, Route> routes = new HashMap<>();
    private @Nullable BatchingSender<ToWorker, LinkRequest> sender;
    private long flushedAt = System.nanoTime() - SPACING_NANOS;
    private long lastChannel;
    private boolean broken;

    /** Opens the stream. Whatever comes of it is handled on {@code thread}. */
    void connect(WorkerServiceGrpc.WorkerServiceStub worker, Executor thread) {
        worker.withExecutor(thread).link(new ClientResponseObserver<LinkRequest, LinkResponse>() {
            @Override
            public void beforeStart(ClientCallStreamObserver<LinkRequest> requests) {
                sender = new BatchingSender<>(
                        requests,
                        batch -> LinkRequest.newBuilder().addAllMessages(batch).build(),
                        flush -> spaced(flush, thread));
            }

            @Override
            public void onNext(LinkResponse response) {
                response.getMessagesList().forEach(WorkerLink.this::receive);
            }

            @Override
            public void onError(Throwable error) {
                onCompleted();
            }

            @Override
            public void onCompleted() {
                breakOff();
            }
        });
    }

    private void spaced(Runnable flush, Executor thread) {
        long now = System.nanoTime();
        long wait = Math.max(0, flushedAt + SPACING_NANOS - now);
        flushedAt = now + wait;
        // The flush needs no route, so it can run on the timer's own thread.
        (wait == 0 ? thread : CompletableFuture.delayedExecutor(wait, TimeUnit.NANOSECONDS, Runnable::run))
                .execute(flush);
    }

    boolean isBroken() {
        return broken;
    }

    long open(Route route) {
        routes.put(++lastChannel, route);
        send(lastChannel, ToWorker.newBuilder().setOpen(route.sessionId()));
        return lastChannel;
    }

    void close(long channel) {
        routes.remove(channel);
        send(channel, ToWorker.newBuilder().setClose(true));
    }

    void send(long channel, ToWorker.Builder message) {
        requireNonNull(sender).send(message.setChannel(channel).build());
    }

    private void receive(ToGateway message) {
        Route route = message.getClosed() ? routes.remove(message.getChannel()) : routes.get(message.getChannel());
        if (route != null) {
            route.receive(message);
        }
    }

    private void breakOff() {
        broken = true;
        requireNonNull(sender).close(Status.CANCELLED);
        List<Route> lost = List.copyOf(routes.values());
        routes.clear();
        lost.forEach(Route::disconnected);
    }
}
