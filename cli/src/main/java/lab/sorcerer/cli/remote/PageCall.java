package lab.sorcerer.cli.remote;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import lab.sorcerer.cli.Json;
import org.jspecify.annotations.Nullable;

/** One streaming call, made as the page makes it: in JSON, on a WebSocket of its own. */
final class PageCall<Q, A> extends ClientCall<Q, A> implements WebSocket.Listener {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().executor(Runnable::run).build();
    private static final String MESSAGE = "{\"id\":1,\"message\":";

    private final URI address;
    private final String token;
    private final MethodDescriptor<Q, A> method;
    private final StringBuilder text = new StringBuilder();
    private final AtomicBoolean over = new AtomicBoolean();
    private ClientCall.Listener<A> listener = new ClientCall.Listener<>() {};

    /** Completes when the last text has been sent, for the socket takes one at a time. */
    private CompletableFuture<WebSocket> sent = new CompletableFuture<>();

    PageCall(String url, String token, MethodDescriptor<Q, A> method) {
        address = URI.create(url.replaceFirst("^http", "ws") + "/rpc");
        this.token = token;
        this.method = method;
    }

    @Override
    public synchronized void start(ClientCall.Listener<A> responses, Metadata headers) {
        listener = responses;
        sent = HTTP.newWebSocketBuilder().buildAsync(address, this);
        send(Json.line(Map.of("id", 1, "method", method.getFullMethodName(), "token", token)));
    }

    @Override
    public void sendMessage(Q request) {
        try {
            send(MESSAGE
                    + JsonFormat.printer().omittingInsignificantWhitespace().print((Message) request) + "}");
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalArgumentException(e);
        }
    }

    private synchronized void send(String envelope) {
        sent = sent.thenCompose(socket -> socket.sendText(envelope, true));
        // Not on this thread, which holds its caller's locks.
        CompletableFuture<?> unused = sent.whenComplete((socket, error) -> {
            if (error != null) {
                CompletableFuture<?> unusedEnding =
                        CompletableFuture.runAsync(() -> end(Status.UNAVAILABLE.withCause(error)));
            }
        });
    }

    /** Responses are not held back. */
    @Override
    public void request(int count) {}

    @Override
    public void halfClose() {
        send("{\"id\":1,\"end\":true}");
    }

    @Override
    public void cancel(@Nullable String message, @Nullable Throwable cause) {
        over.set(true);
        hangUp();
    }

    private synchronized void hangUp() {
        CompletableFuture<?> unused = sent.thenAccept(WebSocket::abort);
    }

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket socket, CharSequence piece, boolean last) {
        text.append(piece);
        if (last) {
            receive(text.toString());
            text.setLength(0);
        }
        socket.request(1);
        return null;
    }

    @SuppressWarnings("unchecked") // It is built from the method's own prototype.
    private void receive(String envelope) {
        if (envelope.startsWith(MESSAGE)) {
            Message prototype = (Message) requireNonNull(
                    ((MethodDescriptor.PrototypeMarshaller<A>) method.getResponseMarshaller()).getMessagePrototype());
            Message.Builder response = prototype.newBuilderForType();
            try {
                JsonFormat.parser().merge(envelope.substring(MESSAGE.length(), envelope.length() - 1), response);
                listener.onMessage((A) response.build());
            } catch (InvalidProtocolBufferException e) {
                end(Status.INTERNAL.withDescription(e.getMessage()));
            }
        } else if (Json.read(envelope) instanceof Map<?, ?> ending && ending.get("code") instanceof String code) {
            end(Status.Code.valueOf(code).toStatus().withDescription(String.valueOf(ending.get("description"))));
        }
    }

    @Override
    public @Nullable CompletionStage<?> onClose(WebSocket socket, int code, String reason) {
        end(Status.UNAVAILABLE.withDescription(reason));
        return null;
    }

    @Override
    public void onError(WebSocket socket, Throwable error) {
        end(Status.UNAVAILABLE.withCause(error));
    }

    private void end(Status status) {
        if (!over.getAndSet(true)) {
            hangUp();
            listener.onClose(status, new Metadata());
        }
    }
}
