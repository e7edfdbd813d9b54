package lab.sorcerer.e2e;

import io.grpc.Status;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The page's WebSocket, with no page. */
final class PageSocket implements WebSocket.Listener, AutoCloseable {
    private static final Pattern ENVELOPE = Pattern.compile("\\{\"id\":(\\d+),\"(?:message\"|code\":\"(\\w+))");
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    private final Map<Long, CompletableFuture<Status.Code>> starts = new ConcurrentHashMap<>();
    private final Map<Long, CompletableFuture<Status.Code>> ends = new ConcurrentHashMap<>();
    private final StringBuilder text = new StringBuilder();
    private final WebSocket socket;
    private long lastId;

    PageSocket(int port) {
        socket = HTTP.newWebSocketBuilder()
                .buildAsync(URI.create("ws://127.0.0.1:" + port + "/rpc"), this)
                .join();
    }

    void send(String envelope) {
        socket.sendText(envelope, true).join();
    }

    /** Makes a call with one request, and cancels it once it has an outcome. */
    Status.Code outcome(String token, String method, String request) {
        long id = ++lastId;
        send(Person.json("{'id':%d,'method':'%s','token':'%s','message':%s,'end':true}", id, method, token, request));
        Status.Code outcome = outcome(id);
        send(Person.json("{'id':%d,'cancel':true}", id));
        return outcome;
    }

    /** OK once something has come, and else how the call ended. */
    Status.Code outcome(long id) {
        return of(starts, id).orTimeout(2, TimeUnit.MINUTES).join();
    }

    Status.Code end(long id) {
        return of(ends, id).orTimeout(2, TimeUnit.MINUTES).join();
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence piece, boolean last) {
        text.append(piece);
        if (last) {
            Matcher envelope = ENVELOPE.matcher(text);
            if (envelope.lookingAt()) {
                long id = Long.parseLong(envelope.group(1));
                String code = envelope.group(2);
                of(starts, id).complete(code == null ? Status.Code.OK : Status.Code.valueOf(code));
                if (code != null) {
                    of(ends, id).complete(Status.Code.valueOf(code));
                }
            }
            text.setLength(0);
        }
        from.request(1);
        return null;
    }

    private static CompletableFuture<Status.Code> of(Map<Long, CompletableFuture<Status.Code>> calls, long id) {
        return calls.computeIfAbsent(id, first -> new CompletableFuture<>());
    }

    @Override
    public void close() {
        socket.abort();
    }
}
