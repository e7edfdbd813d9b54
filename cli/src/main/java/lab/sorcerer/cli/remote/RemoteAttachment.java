package lab.sorcerer.cli.remote;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.MachineSetup;
import lab.sorcerer.cli.Speed;
import lab.sorcerer.cli.Streams;
import lab.sorcerer.cli.attach.Attachment;
import lab.sorcerer.machine.Key;
import lab.sorcerer.machine.ScreenFrame;
import lab.sorcerer.proto.v1.Activity;
import lab.sorcerer.proto.v1.AttachResponse;
import lab.sorcerer.proto.v1.AttachStart;
import lab.sorcerer.proto.v1.CreateSessionRequest;
import lab.sorcerer.proto.v1.GetSessionRequest;
import lab.sorcerer.proto.v1.Hold;
import lab.sorcerer.proto.v1.Input;
import lab.sorcerer.proto.v1.PressBreak;
import lab.sorcerer.proto.v1.PressReset;
import lab.sorcerer.proto.v1.Session;
import lab.sorcerer.proto.v1.SessionStatus;
import lab.sorcerer.proto.v1.SetSessionSpeedRequest;
import org.jspecify.annotations.Nullable;

/** A session on a server, which goes on after the terminal has left it. */
public final class RemoteAttachment implements Attachment {
    private static final Duration LAST_COMMIT = Duration.ofSeconds(3);
    private static final Set<Activity> AT_A_PROMPT =
            Set.of(Activity.ACTIVITY_READY, Activity.ACTIVITY_INPUT, Activity.ACTIVITY_MONITOR);

    private final Remote remote;
    private final String url;
    private final Session session;
    private final boolean watching;
    private final Streams streams;
    private final byte[] cells =
            " ".repeat(ScreenFrame.ROWS * ScreenFrame.COLUMNS).getBytes(US_ASCII);
    private final byte[] glyphs = new byte[2048];
    private final Set<Key> held = EnumSet.noneOf(Key.class);
    private final Semaphore commits = new Semaphore(0);
    private final ExecutorService calls = Executors.newSingleThreadExecutor();
    private Consumer<RuntimeException> failed = problem -> {};
    private @Nullable SessionWriter writer;
    private long sent;
    private volatile long acknowledged;
    private volatile SessionStatus status;

    private RemoteAttachment(Remote remote, String url, Session session, boolean watching, Streams streams) {
        this.remote = remote;
        this.url = url;
        this.session = session;
        this.watching = watching;
        this.streams = streams;
        status = session.getStatus();
    }

    /** Attaches to a session; or, if none is named, to a new one that is set up so. */
    public static RemoteAttachment open(
            String url, @Nullable String sessionId, MachineSetup setup, boolean watching, Streams streams) {
        Remote remote = Remote.connect(url);
        try {
            return new RemoteAttachment(
                    remote,
                    url,
                    sessionId == null ? create(remote, setup) : find(remote, sessionId),
                    watching,
                    streams);
        } catch (Failure failure) {
            remote.close();
            throw failure;
        }
    }

    private static Session create(Remote remote, MachineSetup setup) {
        CreateSessionRequest request = CreateSessionRequest.newBuilder()
                .setRequestId(Remote.requestId())
                .setName("terminal")
                .setSpeed(SessionsCommand.multiple(setup.speed()))
                .setSnapshot(ByteString.copyFrom(setup.switchOn().snapshot()))
                .build();
        return remote.sessions(stub -> stub.createSession(request)).getSession();
    }

    private static Session find(Remote remote, String id) {
        return remote.sessions(stub -> stub.getSession(
                        GetSessionRequest.newBuilder().setSessionId(id).build()))
                .getSession();
    }

    @Override
    public Speed speed() {
        double multiple = session.getStatus().getSpeed();
        return multiple == 0 ? Speed.MAX : new Speed(multiple);
    }

    @Override
    public void start(Consumer<View> viewer, Consumer<RuntimeException> failed) {
        this.failed = failed;
        AttachStart.Builder start = AttachStart.newBuilder()
                .setSessionId(session.getId())
                .setWriter(watching ? "" : Remote.requestId())
                .setOmitOutput(true);
        writer = SessionWriter.open(remote, start, new SessionWriter.Listener() {
            private String outage = "";

            @Override
            public void update(AttachResponse update) {
                outage = update.hasOutage() ? update.getOutage().getMessage() : outage;
                take(update);
                viewer.accept(view(outage));
            }

            @Override
            public void interrupted() {
                outage = "";
                viewer.accept(view("reconnecting"));
            }

            @Override
            public void failed(Failure failure) {
                failed.accept(failure);
            }
        });
    }

    private void take(AttachResponse update) {
        update.getFrame().getCellsList().forEach(patch -> patch.getData().copyTo(cells, patch.getOffset()));
        update.getFrame().getGlyphsList().forEach(patch -> patch.getData().copyTo(glyphs, patch.getOffset()));
        if (update.hasStatus()) {
            status = update.getStatus();
        } else if (update.hasSaved()) {
            SessionStatus saved = update.getSaved().getStatus();
            boolean behind = saved.getEpoch() == status.getEpoch() && saved.getClock() < status.getClock();
            status = behind ? status : saved;
            acknowledged = update.getSaved().getAcknowledged();
            commits.drainPermits();
            commits.release();
        }
    }

    private View view(String trouble) {
        String doing = trouble.isEmpty() ? describe(status) : Streams.printable(trouble);
        return new View(ScreenFrame.of(cells, glyphs), (watching ? "watching: " : "") + doing);
    }

    private static String describe(SessionStatus status) {
        if (status.getHold() != Hold.HOLD_UNSPECIFIED && status.getHold() != Hold.HOLD_OUTPUT_RATE) {
            return "paused";
        }
        return switch (status.getActivity()) {
            case ACTIVITY_READY ->
                status.getErrorCode().isEmpty() ? "ready" : "?" + Streams.printable(status.getErrorCode()) + " error";
            case ACTIVITY_RUNNING, ACTIVITY_UNSPECIFIED, UNRECOGNIZED -> "running";
            case ACTIVITY_INPUT -> "waiting for input";
            case ACTIVITY_PORT -> "waiting for a port";
            case ACTIVITY_TAPE -> "reading the tape";
            case ACTIVITY_MONITOR -> "Monitor (PP leaves)";
            case ACTIVITY_HALTED -> "halted";
        };
    }

    @Override
    public void type(String keys) {
        send(Input.newBuilder().setText(keys));
    }

    /** Nothing at a prompt reads the key matrix, so a paste there is not sent three times over. */
    @Override
    public void hold(Key key, boolean down) {
        if (down && !AT_A_PROMPT.contains(status.getActivity()) && held.add(key)) {
            send(Input.newBuilder().setKeyDown(key.name()));
        } else if (!down && held.remove(key)) {
            send(Input.newBuilder().setKeyUp(key.name()));
        }
    }

    @Override
    public void pressBreak() {
        send(Input.newBuilder().setPressBreak(PressBreak.getDefaultInstance()));
    }

    @Override
    public void warmReset() {
        send(Input.newBuilder().setPressReset(PressReset.newBuilder().setKeepProgram(true)));
    }

    private void send(Input.Builder input) {
        if (writer != null && !watching) {
            sent = writer.send(input.build());
        }
    }

    @Override
    public void setSpeed(Speed speed) {
        SetSessionSpeedRequest request = SetSessionSpeedRequest.newBuilder()
                .setRequestId(Remote.requestId())
                .setSessionId(session.getId())
                .setSpeed(SessionsCommand.multiple(speed))
                .build();
        if (!watching) {
            calls.execute(() -> {
                try {
                    remote.sessions(stub -> stub.setSessionSpeed(request));
                } catch (Failure failure) {
                    failed.accept(failure);
                }
            });
        }
    }

    @Override
    public void close() {
        long deadline = System.nanoTime() + LAST_COMMIT.toNanos();
        while (acknowledged < sent
                && Uninterruptibles.tryAcquireUninterruptibly(
                        commits, Duration.ofNanos(deadline - System.nanoTime()))) {
            // Each commit may be the one that has the last keys.
        }
        if (writer != null) {
            writer.close();
        }
        calls.shutdownNow();
        remote.close();
        if (acknowledged < sent) {
            streams.complain("the server did not confirm your last keys");
        }
        streams.print(
                "To come back: sorcerer attach " + Streams.printable(session.getId() + " --server " + url) + "\n");
    }
}
