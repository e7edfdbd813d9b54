package lab.sorcerer.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static lab.sorcerer.e2e.Launcher.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.remote.Remote;
import lab.sorcerer.cli.remote.SessionWriter;
import lab.sorcerer.machine.MachineEvent;
import lab.sorcerer.machine.files.ProgramFile;
import lab.sorcerer.machine.files.ProgramFileException;
import lab.sorcerer.proto.events.v1.Event;
import lab.sorcerer.proto.v1.AttachResponse;
import lab.sorcerer.proto.v1.CreateSessionRequest;
import lab.sorcerer.proto.v1.DeleteSessionRequest;
import lab.sorcerer.proto.v1.GetSessionRequest;
import lab.sorcerer.proto.v1.Input;
import lab.sorcerer.proto.v1.ReadTranscriptRequest;
import lab.sorcerer.proto.v1.Saved;
import lab.sorcerer.proto.v1.SessionStatus;
import lab.sorcerer.proto.v1.TranscriptSelection;
import lab.sorcerer.proto.v1.TranscriptServiceGrpc;

/** A session with one writer attached, which keeps all that it is sent. Closing it detaches, and leaves the session. */
final class TestSession implements SessionWriter.Listener, AutoCloseable {
    final String id;
    final Queue<AttachResponse> updates = new ConcurrentLinkedQueue<>();

    private final Remote remote;
    private final SessionWriter writer;
    private final AtomicLong sent = new AtomicLong();
    private volatile Saved saved = Saved.getDefaultInstance();
    private volatile Failure failure;

    TestSession(Remote remote, String id) {
        this.remote = remote;
        this.id = id;
        writer = SessionWriter.open(remote, id, this);
    }

    /** A new session with a listing in its memory. Speed 0 is flat out. */
    static TestSession create(Remote remote, String listing, double speed) {
        CreateSessionRequest.Builder request = CreateSessionRequest.newBuilder()
                .setRequestId(Remote.requestId())
                .setSpeed(speed);
        if (!listing.isEmpty()) {
            request.getProgramBuilder().setFile(ByteString.copyFromUtf8(listing));
        }
        return new TestSession(
                remote,
                remote.sessions(stub -> stub.createSession(request.build()))
                        .getSession()
                        .getId());
    }

    /** What an undisturbed local machine does with the same program and keys. */
    static List<MachineEvent> locally(String listing, String keys) {
        List<MachineEvent> events = new ArrayList<>();
        try {
            lab.sorcerer.machine.job.Job job = lab.sorcerer.machine.job.Job.builder()
                    .program(ProgramFile.read(listing.getBytes(UTF_8)).program())
                    .keys(keys)
                    .build();
            new lab.sorcerer.machine.job.JobRun(job).observe(events::add).finish();
        } catch (ProgramFileException e) {
            throw new AssertionError(e);
        }
        return events;
    }

    static String localOutput(String listing, String keys) {
        return locally(listing, keys).stream()
                .map(event -> event instanceof MachineEvent.Output output ? output.text() : "")
                .collect(Collectors.joining());
    }

    TestSession type(String keys) {
        sent.set(writer.type(keys));
        return this;
    }

    TestSession send(Input input) {
        sent.set(writer.send(input));
        return this;
    }

    /** An input as JSON, with {@code '} for {@code "}. */
    TestSession send(String json, Object... values) {
        Input.Builder input = Input.newBuilder();
        try {
            JsonFormat.parser().merge(Person.json(json, values), input);
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalArgumentException(json, e);
        }
        return send(input.build());
    }

    long acknowledged() {
        if (failure != null) {
            throw new AssertionError("session " + id + " failed", failure);
        }
        return saved.getAcknowledged();
    }

    /** Waits for a commit that has all the input so far, and meets the condition. */
    SessionStatus awaitSaved(Predicate<SessionStatus> condition) {
        eventually()
                .untilAsserted(() -> assertThat(
                                failure != null || (acknowledged() == sent.get() && condition.test(saved.getStatus())))
                        .as(() -> "session " + id + " has been sent " + sent + " inputs, and is at " + saved)
                        .isTrue());
        acknowledged();
        return saved.getStatus();
    }

    SessionStatus awaitRest() {
        return awaitSaved(SessionStatus::getWaiting);
    }

    Failure awaitFailure() {
        return eventually().until(() -> failure, Objects::nonNull);
    }

    /** The status in the database. */
    SessionStatus status() {
        return remote.sessions(stub -> stub.getSession(
                        GetSessionRequest.newBuilder().setSessionId(id).build()))
                .getSession()
                .getStatus();
    }

    /** Every committed event, once it has come through Kafka into the archive. */
    List<Event> archived() {
        List<Event> events = new ArrayList<>();
        eventually()
                .ignoreExceptionsMatching(
                        error -> String.valueOf(error.getMessage()).contains("through Kafka"))
                .until(() -> {
                    remote.stream(
                            channel -> TranscriptServiceGrpc.newBlockingStub(channel)
                                    .readTranscript(ReadTranscriptRequest.newBuilder()
                                            .setSelection(TranscriptSelection.newBuilder()
                                                    .setSessionId(id)
                                                    .setAfterSequence(events.size()))
                                            .build()),
                            piece -> {
                                assertThat(piece.getMissing())
                                        .as("events missing from %s", id)
                                        .isZero();
                                events.addAll(piece.getEventsList());
                            });
                    return true;
                });
        return events;
    }

    String archivedOutput() {
        return archived().stream().map(event -> event.getOutput().getText()).collect(Collectors.joining());
    }

    String liveOutput() {
        return updates.stream()
                .map(update -> update.getOutput().getOutput().getText())
                .collect(Collectors.joining());
    }

    void delete() {
        remote.sessions(stub -> stub.deleteSession(
                DeleteSessionRequest.newBuilder().setSessionId(id).build()));
    }

    @Override
    public void update(AttachResponse update) {
        updates.add(update);
        if (update.hasSaved()) {
            saved = update.getSaved();
        }
    }

    @Override
    public void failed(Failure cause) {
        failure = cause;
    }

    @Override
    public void close() {
        writer.close();
    }
}
