package lab.sorcerer.cli.remote;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ChannelCredentials;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ClientInterceptors;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.TlsChannelCredentials;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.stub.AbstractStub;
import io.grpc.stub.MetadataUtils;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.Iterator;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.net.ssl.SSLHandshakeException;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.proto.v1.DeviceServiceGrpc;
import lab.sorcerer.proto.v1.ProgramServiceGrpc;
import lab.sorcerer.proto.v1.SessionServiceGrpc;
import lab.sorcerer.proto.v1.TapeServiceGrpc;
import lab.sorcerer.proto.v1.TranscriptServiceGrpc;

/** A connection to a server, with the caller's token on every call. */
public final class Remote implements AutoCloseable {
    /** How long a server that has answered before may be away before the command gives up. */
    static final Duration TIMEOUT = Duration.ofMinutes(2);

    /** If the server asks for a longer wait than this, the user is told why instead. */
    private static final Duration LONGEST_SILENT_WAIT = Duration.ofSeconds(5);

    private static final Duration CALL_TIMEOUT = Duration.ofSeconds(30);
    private static final int RESPONSE_BYTES = 96 << 20;

    private final String url;
    private final String token;
    private final ManagedChannel connection;
    private final Channel channel;
    private volatile boolean reached;

    private Remote(String url, String token, ManagedChannel connection, Channel channel) {
        this.token = token;
        this.url = url;
        this.connection = connection;
        this.channel = channel;
    }

    private static Channel signed(Channel connection, String token) {
        Metadata headers = new Metadata();
        headers.put(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer " + token);
        return ClientInterceptors.intercept(connection, MetadataUtils.newAttachHeadersInterceptor(headers));
    }

    /** Connects with the token in SORCERER_TOKEN, or else the one in the default data folder. */
    public static Remote connect(String url) {
        address(url);
        return connect(url, findToken());
    }

    public static Remote connect(String url, String token) {
        URI address = address(url);
        boolean secure = address.getScheme().equals("https");
        int port = address.getPort() >= 0 ? address.getPort() : secure ? 443 : 80;
        ManagedChannel connection = NettyChannelBuilder.forTarget(
                        address.getHost() + ":" + port, secure ? trust() : InsecureChannelCredentials.create())
                .maxInboundMessageSize(RESPONSE_BYTES)
                .keepAliveTime(10, TimeUnit.SECONDS)
                .keepAliveTimeout(10, TimeUnit.SECONDS)
                // A fixed window spares the pings with which gRPC would measure the line at every burst.
                .flowControlWindow(4 << 20)
                .disableRetry()
                .build();
        return new Remote(
                address.getScheme() + "://" + address.getHost() + ":" + port,
                token,
                connection,
                signed(connection, token));
    }

    /** The authorities in the file that SORCERER_TLS_CA names, or else Java's own. */
    private static ChannelCredentials trust() {
        String file = System.getenv().getOrDefault("SORCERER_TLS_CA", "");
        if (file.isEmpty()) {
            return TlsChannelCredentials.create();
        }
        try {
            byte[] pem = Files.readAllBytes(Path.of(file));
            CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(pem));
            return TlsChannelCredentials.newBuilder()
                    .trustManager(new ByteArrayInputStream(pem))
                    .build();
        } catch (IOException | CertificateException e) {
            throw Failure.badCall("cannot read a PEM certificate from " + file + ", which SORCERER_TLS_CA names");
        }
    }

    private static URI address(String url) {
        Failure bad = Failure.badCall("--server takes a URL such as http://localhost:8080, not " + url);
        try {
            URI address = new URI(url.contains("://") ? url : "http://" + url);
            if (address.getHost() == null
                    || address.getPort() > 0xFFFF
                    || !Set.of("http", "https").contains(address.getScheme())) {
                throw bad;
            }
            return address;
        } catch (URISyntaxException e) {
            throw bad;
        }
    }

    private static String findToken() {
        String token = System.getenv().getOrDefault("SORCERER_TOKEN", "").strip();
        if (token.isEmpty()) {
            Path file = Path.of(
                    System.getenv().getOrDefault("SORCERER_DATA", System.getProperty("user.home") + "/.sorcerer"),
                    "token");
            try {
                token = Files.readString(file).strip();
            } catch (IOException e) {
                throw Failure.badCall(
                        "no token: set SORCERER_TOKEN, or start a server with `sorcerer up`, which writes " + file);
            }
        }
        if (!token.matches("[!-~]{1,200}")) {
            throw Failure.badCall("the token is not valid: it holds a space or an odd character, or is too long");
        }
        return token;
    }

    /** A new id, for one change and all its retries. */
    public static String requestId() {
        return UUID.randomUUID().toString();
    }

    /** The same connection, for listeners that never block: they are called on its own thread, which is much cheaper. */
    public Remote direct() {
        return with(new ClientInterceptor() {
            @Override
            public <Q, A> ClientCall<Q, A> interceptCall(
                    MethodDescriptor<Q, A> method, CallOptions options, Channel next) {
                return next.newCall(
                        method, options.getExecutor() == null ? options.withExecutor(Runnable::run) : options);
            }
        });
    }

    /** The same connection, but it attaches to sessions as the page does. */
    public Remote attachingByWebSocket() {
        return with(new ClientInterceptor() {
            @Override
            public <Q, A> ClientCall<Q, A> interceptCall(
                    MethodDescriptor<Q, A> method, CallOptions options, Channel next) {
                return method.equals(DeviceServiceGrpc.getAttachMethod())
                        ? new PageCall<>(url, token, method)
                        : next.newCall(method, options);
            }
        });
    }

    private Remote with(ClientInterceptor interceptor) {
        Remote other = new Remote(url, token, connection, ClientInterceptors.intercept(channel, interceptor));
        other.reached = reached;
        return other;
    }

    /** For streams, which have no deadline. */
    public Channel channel() {
        return channel;
    }

    public <T> T sessions(Function<SessionServiceGrpc.SessionServiceBlockingStub, T> call) {
        return retrying(
                () -> call.apply(SessionServiceGrpc.newBlockingStub(channel).withDeadlineAfter(CALL_TIMEOUT)));
    }

    public <T> T programs(Function<ProgramServiceGrpc.ProgramServiceBlockingStub, T> call) {
        return retrying(
                () -> call.apply(ProgramServiceGrpc.newBlockingStub(channel).withDeadlineAfter(CALL_TIMEOUT)));
    }

    public <T> T tapes(Function<TapeServiceGrpc.TapeServiceBlockingStub, T> call) {
        return retrying(
                () -> call.apply(TapeServiceGrpc.newBlockingStub(channel).withDeadlineAfter(CALL_TIMEOUT)));
    }

    public <T> T transcripts(Function<TranscriptServiceGrpc.TranscriptServiceBlockingStub, T> call) {
        return retrying(
                () -> call.apply(TranscriptServiceGrpc.newBlockingStub(channel).withDeadlineAfter(CALL_TIMEOUT)));
    }

    /** A call of any other service. */
    public <S extends AbstractStub<S>, T> T call(Function<Channel, S> stub, Function<S, T> call) {
        return retrying(() -> call.apply(stub.apply(channel).withDeadlineAfter(TIMEOUT)));
    }

    /** The scheme, host and port. */
    String url() {
        return url;
    }

    /** Makes a call that is safe to repeat, until the server answers it or has been away for too long. */
    private <T> T retrying(Supplier<T> call) {
        long began = System.nanoTime();
        while (true) {
            try {
                T answer = call.get();
                reached = true;
                return answer;
            } catch (StatusRuntimeException e) {
                giveUpOrPause(e, began, CALL_TIMEOUT);
            }
        }
    }

    /** Reads a stream to its end. Whenever it breaks off, {@code open} is asked for the rest. */
    public <T> void stream(Function<Channel, Iterator<T>> open, Consumer<T> each) {
        long heard = System.nanoTime();
        while (true) {
            long opened = System.nanoTime();
            try {
                for (Iterator<T> messages = open.apply(channel); messages.hasNext(); ) {
                    reached = true;
                    each.accept(messages.next());
                    heard = System.nanoTime();
                }
                return;
            } catch (StatusRuntimeException e) {
                // A stream that stood open for long was served, though it had nothing to say.
                if (System.nanoTime() - opened > CALL_TIMEOUT.toNanos()) {
                    heard = System.nanoTime();
                }
                giveUpOrPause(e, heard, TIMEOUT);
            }
        }
    }

    /** Throws the {@link Failure} that an error amounts to, unless it is worth another try soon; then it waits. */
    void giveUpOrPause(Throwable thrown, long since, Duration timeout) {
        ServerError error = ServerError.of(thrown);
        reached |= error.fromServer();
        Optional<Duration> delay = error.retryDelay().filter(wanted -> wanted.compareTo(LONGEST_SILENT_WAIT) <= 0);
        if (!reached || delay.isEmpty() || System.nanoTime() - since > timeout.toNanos() || connection.isShutdown()) {
            throw failure(error.status());
        }
        Uninterruptibles.sleepUninterruptibly(delay.get());
        connection.resetConnectBackoff();
    }

    /** Whether the server refused for being full. */
    public static boolean isOverload(Failure failure) {
        return Status.fromThrowable(failure).getCode() == Status.Code.RESOURCE_EXHAUSTED;
    }

    /** A status in the user's words. */
    public Failure failure(Status status) {
        Failure failure = explain(status);
        failure.initCause(status.asRuntimeException());
        return failure;
    }

    private Failure explain(Status status) {
        String said =
                requireNonNullElse(status.getDescription(), status.getCode().name());
        if (status.getCause() instanceof SSLHandshakeException refused) {
            return new Failure(
                    Failure.FAILED,
                    "the certificate of " + url + " is not trusted ("
                            + Throwables.getRootCause(refused).getMessage()
                            + "); SORCERER_TLS_CA can name a file of authorities");
        }
        if (status.getCause() != null && !(status.getCause() instanceof InterruptedException)) {
            String cause =
                    String.valueOf(Throwables.getRootCause(status.getCause()).getMessage());
            return new Failure(
                    Failure.FAILED,
                    "no Sorcerer Lab server answers at " + url + " (" + cause + "); is `sorcerer up` running?");
        }
        return switch (status.getCode()) {
            case UNAUTHENTICATED ->
                Failure.badCall(
                        url + " refuses the token; set SORCERER_TOKEN to the one in its data folder's token file");
            case INVALID_ARGUMENT, OUT_OF_RANGE, NOT_FOUND, PERMISSION_DENIED -> Failure.badCall(said);
            case UNIMPLEMENTED -> Failure.badCall(url + " does not offer this; is it a Sorcerer Lab gateway?");
            case DEADLINE_EXCEEDED -> new Failure(Failure.FAILED, url + " did not answer in time");
            default -> new Failure(Failure.FAILED, said);
        };
    }

    void markReached() {
        reached = true;
    }

    @Override
    public void close() {
        connection.shutdownNow();
    }
}
