package lab.sorcerer.server;

import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerMethodDefinition;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.ServerCalls;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import lab.sorcerer.support.Cluster;
import lab.sorcerer.support.EventLoop;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Role;

/** Passes calls for one role to a process that has it, so that a client needs one address. Each has one request. */
final class Forwarder {
    private final Cluster cluster;
    private final Role role;
    private final EventLoop loop;
    private final AtomicInteger underWay = new AtomicInteger();

    Forwarder(Cluster cluster, Role role, EventLoop loop) {
        this.loop = loop;
        this.cluster = cluster;
        this.role = role;
    }

    <Q, A> ServerMethodDefinition<Q, A> forward(MethodDescriptor<Q, A> method) {
        return ServerMethodDefinition.create(
                method,
                (call, headers) -> ServerCalls.<Q, A>asyncServerStreamingCall((request, responses) ->
                                forward(method, headers, request, (ServerCallStreamObserver<A>) responses))
                        .startCall(call, headers));
    }

    /** Throws the refusal that any node would give, if each takes so many calls. That spares reading the request, and passing it on. */
    void checkRoom(int callsEach) {
        int most = callsEach * cluster.alive(role).size();
        if (most > 0 && underWay.get() >= most) {
            throw GrpcErrors.serverFull(
                    GrpcErrors.SOON, "the " + role.label() + "s are running " + most + " calls already; try later");
        }
    }

    private <Q, A> void forward(
            MethodDescriptor<Q, A> method, Metadata headers, Q request, ServerCallStreamObserver<A> client) {

        // The call inherits this thread's context, and is cancelled with it.
        ClientCall<Q, A> peer = cluster.channel(role).newCall(method, CallOptions.DEFAULT.withExecutor(loop));
        AtomicBoolean owed = new AtomicBoolean();
        Runnable askIfReady = () -> {
            if (client.isReady() && owed.getAndSet(false)) {
                peer.request(1);
            }
        };
        client.setOnReadyHandler(askIfReady);
        client.setOnCancelHandler(() -> {});
        underWay.incrementAndGet();
        peer.start(
                new ClientCall.Listener<>() {
                    @Override
                    public void onMessage(A response) {
                        client.onNext(response);
                        owed.set(true);
                        askIfReady.run();
                    }

                    @Override
                    public void onClose(Status status, Metadata trailers) {
                        underWay.decrementAndGet();
                        if (status.isOk()) {
                            client.onCompleted();
                        } else {
                            client.onError(status.asRuntimeException(trailers));
                        }
                    }
                },
                headers);
        peer.sendMessage(request);
        peer.halfClose();
        peer.request(1);
    }
}
