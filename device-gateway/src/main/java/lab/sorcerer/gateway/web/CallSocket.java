package lab.sorcerer.gateway.web;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.ServerWebSocket;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.admission.Account;
import lab.sorcerer.support.admission.Endpoint;
import lab.sorcerer.support.admission.Entrance;
import lab.sorcerer.support.admission.MeteredCall;
import lab.sorcerer.support.admission.SharedLimit;

/** One browser's WebSocket, which carries many gRPC calls. docs/websocket.md has the messages. It runs on the event loop. */
final class CallSocket implements JsonCall.Line {
    private static final int MOST_CALLS = 256;
    private static final int ANONYMOUS_MESSAGE_BYTES = 16 << 10;
    private static final short POLICY_VIOLATION = 1008;

    private static final int NANOS_PER_FRAME = 50_000;
    private static final int NANOS_PER_BYTE = 30;

    private final ServerWebSocket socket;
    private final ClientConnection connection;
    private final Entrance entrance;
    private final String address;
    private final Map<Long, JsonCall> calls = new HashMap<>();
    /** Who pays for reading the socket: its first caller with a valid token, once there is one. */
    private Account payer;

    private SharedLimit.Lease unreadMemory;
    private boolean throttled;

    CallSocket(ServerWebSocket socket, ClientConnection connection, Entrance entrance, String address) {
        this.socket = socket;
        this.connection = connection;
        this.entrance = entrance;
        this.address = address;
        payer = connection.account(address);
        unreadMemory = entrance.admission().memory(payer);
    }

    void start() {
        // An echo, its frame and its status are three messages, and then cost one write.
        connection
                .channel()
                .pipeline()
                .addFirst(new FlushConsolidationHandler(
                        FlushConsolidationHandler.DEFAULT_EXPLICIT_FLUSH_AFTER_FLUSHES, true));
        UnreadBytes unread = UnreadBytes.watch(connection.channel(), this::hold);
        connection.pingWith(() -> socket.writePing(Buffer.buffer()));
        socket.frameHandler(frame -> {
            unread.read(frame);
            charge(NANOS_PER_FRAME + (long) frame.binaryData().length() * NANOS_PER_BYTE);
        });
        socket.textMessageHandler(this::receive);
        socket.binaryMessageHandler(bytes -> hangUp("messages are JSON text"));
        socket.exceptionHandler(error -> hangUp("a message was too large, or the connection broke"));
        socket.closeHandler(nothing -> failAll(Status.CANCELLED));
        socket.drainHandler(nothing -> readIfAble());
        connection.channel().closeFuture().addListener(closed -> {
            unreadMemory.close();
            failAll(Status.CANCELLED);
        });
    }

    /** Charges the bytes of messages that have yet to be read, or to come whole. */
    private void hold(long bytes) {
        try {
            if (bytes > ANONYMOUS_MESSAGE_BYTES
                    && payer().isAnonymous()
                    && calls.values().stream().noneMatch(call -> call.metered().isIdentifying())) {
                throw GrpcErrors.tooLarge("until a call has shown a valid token, a message may be at most 16 KB");
            }
            unreadMemory.resize(connection.channel().isOpen() ? bytes : 0);
        } catch (StatusRuntimeException e) {
            failAll(e.getStatus());
            connection.channel().flush();
            ClientConnection.drop(connection.channel());
        }
    }

    private Account payer() {
        if (payer.isAnonymous()) {
            calls.values().forEach(call -> notePayer(call.metered().account()));
        }
        return payer;
    }

    private void notePayer(Account account) {
        if (payer.isAnonymous() && !account.isAnonymous()) {
            payer = account;
            unreadMemory.close();
            unreadMemory = entrance.admission().memory(account);
        }
    }

    private void charge(long nanos) {
        Duration wait = entrance.admission().charge(payer(), nanos);
        if (!wait.isZero() && !throttled) {
            throttled = true;
            connection.eventLoop().schedule(wait.toNanos(), () -> {
                throttled = false;
                connection.heard();
                readIfAble();
            });
        }
        pauseIfNeeded();
    }

    /** A client that does not read its answers, or has used up its time, cannot ask for more. */
    private boolean pauseIfNeeded() {
        boolean pause = socket.isClosed() || throttled || socket.writeQueueFull();
        if (pause && !socket.isClosed()) {
            socket.pause();
        }
        return pause;
    }

    private void readIfAble() {
        if (!pauseIfNeeded()) {
            socket.resume();
        }
    }

    private void receive(String text) {
        try {
            JsonNode envelope = JsonMessages.read(text);
            if (!envelope.isObject()
                    || (envelope.has("id") && !envelope.get("id").isIntegralNumber())) {
                hangUp("a message was not of the form that this socket takes");
            } else if (envelope.has("id")) {
                receive(envelope.get("id").asLong(), envelope, text.length());
            } else {
                send("{}");
            }
        } catch (JsonProcessingException e) {
            hangUp("a message was not JSON, or held too many values");
        }
    }

    private void receive(long id, JsonNode envelope, int length) {
        try {
            if (envelope.has("method")) {
                open(id, envelope.get("method").asText(), envelope.path("token").asText(""));
            }
        } catch (StatusRuntimeException e) {
            send(JsonCall.ending(id, e.getStatus()));
            return;
        }
        // A message for a call that has just ended is no fault of the client's.
        JsonCall call = calls.get(id);
        if (call != null) {
            call.receive(envelope, length);
        }
    }

    private void open(long id, String name, String token) {
        JsonCall before = calls.get(id);
        if (before != null) {
            before.metered().fail(Status.CANCELLED);
            throw GrpcErrors.invalid("call " + id + " was already open");
        }
        Endpoint<?, ?> endpoint = entrance.endpoint(name);
        if (calls.size() >= MOST_CALLS) {
            throw GrpcErrors.tooManyCalls(
                    GrpcErrors.SOON, "one connection carries at most " + MOST_CALLS + " calls at once");
        }
        MeteredCall.Origin origin = new MeteredCall.Origin(
                connection.account(address), address, token.matches("[!-~]{1,200}") ? "Bearer " + token : null);
        JsonCall call = new JsonCall(
                id,
                this,
                endpoint.requestPrototype(),
                transport ->
                        new MeteredCall(entrance.admission(), endpoint, origin, connection.eventLoop(), transport));
        calls.put(id, call);
        connection.add(call.metered());
        call.metered().start();
    }

    private void failAll(Status status) {
        List.copyOf(calls.values()).forEach(call -> call.metered().fail(status));
    }

    private void hangUp(String why) {
        if (!socket.isClosed()) {
            socket.close(POLICY_VIOLATION, why);
        }
    }

    @Override
    public CompletionStage<?> send(String text) {
        if (socket.isClosed() || !connection.channel().isOpen()) {
            return CompletableFuture.completedFuture(text);
        }
        CompletionStage<?> gone = socket.writeTextMessage(text).toCompletionStage();
        pauseIfNeeded();
        return gone;
    }

    @Override
    public void ended(long id) {
        JsonCall call = calls.remove(id);
        if (call != null) {
            notePayer(call.metered().account());
            connection.remove(call.metered());
        }
    }
}
