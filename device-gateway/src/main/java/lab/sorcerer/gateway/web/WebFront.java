package lab.sorcerer.gateway.web;

import io.grpc.Channel;
import io.grpc.MethodDescriptor;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.util.Collection;
import java.util.Map;
import java.util.stream.Collectors;
import lab.sorcerer.support.access.Envelope;
import org.jspecify.annotations.Nullable;

/** The gateway's HTTP routes. None needs a token: each call on the socket carries its own, to the rules that gRPC has. */
public final class WebFront {
    private static final String SOCKET_PATH = "/rpc";
    private static final String PUBLIC_PACKAGE = "sorcerer.v1.";

    private final Channel channel;
    private final Map<String, MethodDescriptor<?, ?>> methods;
    private final PageFiles files = new PageFiles();

    /** Offers the public ones of these methods, which the channel serves behind their rules. */
    public WebFront(Channel channel, Collection<MethodDescriptor<?, ?>> served) {
        this.channel = channel;
        methods = served.stream()
                .filter(method -> method.getFullMethodName().startsWith(PUBLIC_PACKAGE))
                .collect(Collectors.toUnmodifiableMap(MethodDescriptor::getFullMethodName, method -> method));
    }

    /** Answers the request, or passes it on if it is not for the page. */
    public void handle(RoutingContext http) {
        HttpMethod method = http.request().method();
        if (http.normalizedPath().equals(SOCKET_PATH)) {
            upgrade(http);
        } else if (!(method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD)) || !files.serve(http)) {
            http.next();
        }
    }

    private void upgrade(RoutingContext http) {
        HttpServerRequest request = http.request();
        if (!"websocket".equalsIgnoreCase(request.getHeader(HttpHeaders.UPGRADE))) {
            refuse(http, 400, "this address takes only WebSocket connections");
        } else if (!isSameOrigin(request.getHeader(HttpHeaders.ORIGIN), request.getHeader(HttpHeaders.HOST))) {
            refuse(http, 403, "only this server's own pages may connect");
        } else {
            Channel addressed = Envelope.from(request.remoteAddress().hostAddress(), channel);
            request.toWebSocket()
                    .onSuccess(socket -> new CallSocket(socket, http.vertx().getOrCreateContext(), addressed, methods));
            request.resume();
        }
    }

    /** A browser always names the page that opens a socket. Other clients need not. */
    static boolean isSameOrigin(@Nullable String origin, @Nullable String host) {
        return origin == null
                || (host != null
                        && (origin.equalsIgnoreCase("http://" + host) || origin.equalsIgnoreCase("https://" + host)));
    }

    private static void refuse(RoutingContext http, int status, String why) {
        http.response()
                .setStatusCode(status)
                .putHeader(HttpHeaders.CONTENT_TYPE, "text/plain")
                .end(why + "\n");
    }
}
