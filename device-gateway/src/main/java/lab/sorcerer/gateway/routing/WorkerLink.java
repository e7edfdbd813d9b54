package lab.sorcerer.gateway.routing;

import static java.util.Objects.requireNonNull;

import io.grpc.Status;
import io.grpc.stub.ClientCallStreamObserver;
import io.grpc.stub.ClientResponseObserver;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import lab.sorcerer.proto.internal.v1.LinkRequest;
import lab.sorcerer.proto.internal.v1.LinkResponse;
import lab.sorcerer.proto.internal.v1.ToGateway;
import lab.sorcerer.proto.internal.v1.ToWorker;
import lab.sorcerer.proto.internal.v1.WorkerServiceGrpc;
import lab.sorcerer.support.BatchingSender;
import org.jspecify.annotations.Nullable;

/** The one stream to a worker, which carries a channel for each session. Used on the router's thread only. */
final class WorkerLink {
    private final Map<Long, Route> routes = new HashMap<>();
    private @Nullable BatchingSender<ToWorker, LinkRequest> sender;
    private long lastChannel;
    private boolean broken;

    /** Opens the stream. Whatever comes of it is handled on {@code thread}. */
    void connect(WorkerServiceGrpc.WorkerServiceStub worker, Executor thread) {
        worker.link(new ClientResponseObserver<LinkRequest, LinkResponse>() {
            @Override
            public void beforeStart(ClientCallStreamObserver<LinkRequest> requests) {
                sender = new BatchingSender<>(
                        requests,
                        batch -> LinkRequest.newBuilder().addAllMessages(batch).build(),
                        thread);
            }

            @Override
            public void onNext(LinkResponse response) {
                thread.execute(() -> response.getMessagesList().forEach(WorkerLink.this::receive));
            }

            @Override
            public void onError(Throwable error) {
                onCompleted();
            }

            @Override
            public void onCompleted() {
                thread.execute(WorkerLink.this::breakOff);
            }
        });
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
