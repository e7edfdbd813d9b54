package lab.sorcerer.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ChannelCredentials;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptors;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.MetadataUtils;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Base64;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Predicate;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import lab.sorcerer.proto.v1.AccountServiceGrpc;
import lab.sorcerer.proto.v1.ExportLabResponse;
import lab.sorcerer.proto.v1.JoinLabResponse;
import lab.sorcerer.proto.v1.Lab;
import lab.sorcerer.proto.v1.LabServiceGrpc;
import lab.sorcerer.proto.v1.SessionServiceGrpc;
import lab.sorcerer.proto.v1.Student;
import lab.sorcerer.proto.v1.StudentServiceGrpc;

/** Someone who calls a server with their token, or with none. Requests are JSON, with apostrophes for quotes. */
record Person(int port, String token) {
    private static final Map<Integer, ManagedChannel> CONNECTIONS = new ConcurrentHashMap<>();

    /** A student who has just joined. */
    record Pupil(Person as, String id, String name, String session, String personalCode) {}

    /** A stream, with all that has come on it. */
    static final class Stream<A> extends ClientCall.Listener<A> implements AutoCloseable {
        final Deque<A> messages = new ConcurrentLinkedDeque<>();
        private final CompletableFuture<Status> end = new CompletableFuture<>();
        private final ClientCall<?, A> call;

        private Stream(ClientCall<?, A> call) {
            this.call = call;
        }

        A await(Predicate<A> condition) {
            return Launcher.eventually().until(messages::peekLast, last -> last != null && condition.test(last));
        }

        Status.Code awaitEnd() {
            Launcher.eventually().until(end::isDone);
            return end.join().getCode();
        }

        /** OK once something has come, and else how it ended. */
        Status.Code awaitStart() {
            Launcher.eventually().pollInterval(Duration.ofMillis(2)).until(() -> end.isDone() || !messages.isEmpty());
            return messages.isEmpty() ? end.join().getCode() : Status.Code.OK;
        }

        boolean isOpen() {
            return !end.isDone();
        }

        @Override
        public void onMessage(A message) {
            messages.add(message);
        }

        @Override
        public void onClose(Status status, Metadata trailers) {
            end.complete(status);
        }

        @Override
        public void close() {
            call.cancel("the test has seen enough", null);
        }
    }

    static Person operator(Platform platform) {
        return new Person(platform.port(), platform.token());
    }

    /** Someone at a server that may take only TLS. */
    static Person at(int port, ChannelCredentials credentials, String token) {
        CONNECTIONS.put(
                port, Grpc.newChannelBuilder("127.0.0.1:" + port, credentials).build());
        return new Person(port, token);
    }

    Person with(String otherToken) {
        return new Person(port, otherToken);
    }

    Person newTeacher(String name) {
        return with(call(AccountServiceGrpc.getCreateTeacherMethod(), "{'name':'%s'}", name)
                .getToken());
    }

    Lab newLab(String name) {
        return call(LabServiceGrpc.getCreateLabMethod(), "{'name':'%s'}", name).getLab();
    }

    Pupil join(Lab lab, String name) {
        JoinLabResponse joined = with("").call(
                        StudentServiceGrpc.getJoinLabMethod(),
                        "{'joinCode':'%s','name':'%s'}",
                        lab.getJoinCode(),
                        name);
        Student student = joined.getStudent();
        return new Pupil(
                with(joined.getToken()),
                student.getId(),
                student.getName(),
                student.getSessionId(),
                joined.getPersonalCode());
    }

    void load(String session, String listing) {
        call(
                SessionServiceGrpc.getLoadProgramMethod(),
                "{'sessionId':'%s','program':{'file':'%s'}}",
                session,
                file(listing));
    }

    /** The files of a lab's export, as text, by path. */
    Map<String, String> exportLab(Lab lab) {
        try (Stream<ExportLabResponse> export =
                open(LabServiceGrpc.getExportLabMethod(), "{'labId':'%s'}", lab.getId())) {
            assertThat(export.awaitEnd()).isEqualTo(Status.Code.OK);
            ZipInputStream zip = new ZipInputStream(ByteString.copyFrom(export.messages.stream()
                            .map(ExportLabResponse::getData)
                            .toList())
                    .newInput());
            Map<String, String> files = new HashMap<>();
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                files.put(entry.getName(), new String(zip.readAllBytes(), UTF_8));
            }
            return files;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String file(String listing) {
        return Base64.getEncoder().encodeToString(listing.getBytes(UTF_8));
    }

    /** Sent again while the server says that it is unavailable, as every client does. */
    <Q, A> A call(MethodDescriptor<Q, A> method, String json, Object... values) {
        CallOptions options = CallOptions.DEFAULT.withWaitForReady().withDeadlineAfter(Duration.ofMinutes(2));
        while (true) {
            try {
                return ClientCalls.blockingUnaryCall(channel(), method, options, request(method, json, values));
            } catch (StatusRuntimeException e) {
                if (e.getStatus().getCode() != Status.Code.UNAVAILABLE) {
                    throw e;
                }
            }
        }
    }

    /** The status of a call that must fail, as its code and then its description. */
    String refusal(MethodDescriptor<?, ?> method, String json, Object... values) {
        StatusRuntimeException refused =
                catchThrowableOfType(StatusRuntimeException.class, () -> call(method, json, values));
        return refused == null ? "it was allowed" : refused.getMessage();
    }

    /** Sends one request. An Attach stream is left open for more. */
    <Q, A> Stream<A> open(MethodDescriptor<Q, A> method, String json, Object... values) {
        ClientCall<Q, A> call = channel().newCall(method, CallOptions.DEFAULT.withWaitForReady());
        Stream<A> stream = new Stream<>(call);
        call.start(stream, new Metadata());
        call.request(Integer.MAX_VALUE);
        call.sendMessage(request(method, json, values));
        if (method.getType() != MethodDescriptor.MethodType.BIDI_STREAMING) {
            call.halfClose();
        }
        return stream;
    }

    Channel channel() {
        Metadata headers = new Metadata();
        if (!token.isEmpty()) {
            headers.put(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer " + token);
        }
        ManagedChannel connection = CONNECTIONS.computeIfAbsent(
                port,
                free -> Grpc.newChannelBuilder("127.0.0.1:" + port, InsecureChannelCredentials.create())
                        .build());
        // Another test may have restarted the server.
        connection.resetConnectBackoff();
        return ClientInterceptors.intercept(connection, MetadataUtils.newAttachHeadersInterceptor(headers));
    }

    static String json(String template, Object... values) {
        return template.replace('\'', '"').formatted(values);
    }

    @SuppressWarnings("unchecked") // The builder is of the method's own request type.
    private static <Q> Q request(MethodDescriptor<Q, ?> method, String json, Object... values) {
        Message.Builder request = ((MethodDescriptor.PrototypeMarshaller<Message>) method.getRequestMarshaller())
                .getMessagePrototype()
                .newBuilderForType();
        try {
            JsonFormat.parser().merge(json(json, values), request);
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalArgumentException(json, e);
        }
        return (Q) request.build();
    }
}
