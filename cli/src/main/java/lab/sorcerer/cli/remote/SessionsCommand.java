package lab.sorcerer.cli.remote;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Function;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.Speed;
import lab.sorcerer.cli.UserFiles;
import lab.sorcerer.machine.CharacterSet;
import lab.sorcerer.proto.v1.Activity;
import lab.sorcerer.proto.v1.AttachResponse;
import lab.sorcerer.proto.v1.CreateSessionRequest;
import lab.sorcerer.proto.v1.DeleteSessionRequest;
import lab.sorcerer.proto.v1.ExportSnapshotRequest;
import lab.sorcerer.proto.v1.ExportSnapshotResponse;
import lab.sorcerer.proto.v1.ForkSessionRequest;
import lab.sorcerer.proto.v1.GetSessionRequest;
import lab.sorcerer.proto.v1.HistoryServiceGrpc;
import lab.sorcerer.proto.v1.Hold;
import lab.sorcerer.proto.v1.ListMomentsRequest;
import lab.sorcerer.proto.v1.ListMomentsResponse;
import lab.sorcerer.proto.v1.ListSessionsRequest;
import lab.sorcerer.proto.v1.ListSessionsResponse;
import lab.sorcerer.proto.v1.ListWorkersRequest;
import lab.sorcerer.proto.v1.LoadProgramRequest;
import lab.sorcerer.proto.v1.MoveSessionRequest;
import lab.sorcerer.proto.v1.PauseSessionRequest;
import lab.sorcerer.proto.v1.ProgramName;
import lab.sorcerer.proto.v1.ProgramSource;
import lab.sorcerer.proto.v1.ResetSessionRequest;
import lab.sorcerer.proto.v1.ResumeSessionRequest;
import lab.sorcerer.proto.v1.Saved;
import lab.sorcerer.proto.v1.Session;
import lab.sorcerer.proto.v1.SessionServiceGrpc;
import lab.sorcerer.proto.v1.SessionStatus;
import lab.sorcerer.proto.v1.SetSessionSpeedRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Create and manage durable machines on a server.")
public final class SessionsCommand extends RemoteCommand {
    private static final int SNAPSHOT_BYTES = 8 << 20;

    /** A program from a file or from the library. */
    static final class Source {
        @Option(names = "--file", paramLabel = "FILE", description = "A program file of any form.")
        @Nullable
        Path file;

        @Option(names = "--program", paramLabel = "NAME", description = "A program in the library.")
        @Nullable
        String program;

        @Option(names = "--revision", paramLabel = "N", description = "That program's revision, if not the latest.")
        int revision;
    }

    /** How a new session is to be. */
    static final class Settings {
        @Option(names = "--name", paramLabel = "NAME", description = "A label for it.")
        String name = "";

        @Option(
                names = "--speed",
                paramLabel = "SPEED",
                converter = Speed.Converter.class,
                description = "period (the default), max, or a multiple.")
        Speed speed = Speed.PERIOD;

        CreateSessionRequest.Builder request() {
            return CreateSessionRequest.newBuilder().setName(name).setSpeed(multiple(speed));
        }
    }

    @Option(
            names = "--request-id",
            paramLabel = "ID",
            scope = CommandLine.ScopeType.INHERIT,
            description = "Makes the change once, however often the command is repeated with this id.")
    String requestId = Remote.requestId();

    static double multiple(Speed speed) {
        return speed.isMax() ? 0 : speed.multiple();
    }

    @Command(description = "Switch on a new machine, and print its id.")
    void create(
            @Mixin Source source,
            @Mixin Settings settings,
            @Option(names = "--ram", paramLabel = "KB", description = "8, 16, 32 or 48 (the default).") int ramKb,
            @Option(names = "--string-space", paramLabel = "BYTES", description = "As CLEAR sets it.") @Nullable
                    Integer stringSpace) {
        CreateSessionRequest.Builder request = settings.request().setRamKb(ramKb);
        program(source).ifPresent(request::setProgram);
        Optional.ofNullable(stringSpace).ifPresent(request::setStringSpace);
        start(request);
    }

    @Command(name = "import", description = "Make a session from a snapshot, and print its id.")
    void importSnapshot(@Parameters(paramLabel = "FILE") Path file, @Mixin Settings settings) {
        byte[] snapshot = UserFiles.read(file, in -> in.readNBytes(SNAPSHOT_BYTES + 1));
        if (snapshot.length == 0 || snapshot.length > SNAPSHOT_BYTES) {
            throw Failure.badCall(file + ": it is " + (snapshot.length == 0 ? "empty" : "too large to be a snapshot"));
        }
        start(settings.request().setSnapshot(ByteString.copyFrom(snapshot)));
    }

    private void start(CreateSessionRequest.Builder request) {
        Session session = call(stub ->
                        stub.createSession(request.setRequestId(requestId).build()))
                .getSession();
        show(session, session.getId());
    }

    @Command(description = "List sessions, newest first.")
    void list(
            @Option(names = "--owner", paramLabel = "ID", defaultValue = "", description = "Whose, if not yours.")
                    String owner) {
        with(remote -> table(
                token -> {
                    ListSessionsResponse page =
                            remote.sessions(stub -> stub.listSessions(ListSessionsRequest.newBuilder()
                                    .setOwner(owner)
                                    .setPageToken(token)
                                    .build()));
                    return new Page<>(page.getSessionsList(), page.getNextPageToken());
                },
                "%-16s  %-24s  %-10s  %-19s  %s",
                List.of("ID", "STATE", "WORKER", "SAVED", "NAME"),
                session -> List.of(
                        session.getId(),
                        state(session.getStatus()),
                        session.getStatus().getWorker(),
                        time(session.getUpdateTime()),
                        session.getName())));
    }

    @Command(name = "show", aliases = "inspect", description = "Show a session as it was last saved.")
    void inspect(@Parameters(paramLabel = "SESSION") String id) {
        Session session = call(stub -> stub.getSession(
                        GetSessionRequest.newBuilder().setSessionId(id).build()))
                .getSession();
        SessionStatus status = session.getStatus();
        show(
                session,
                "id:          " + session.getId(),
                "name:        " + session.getName(),
                "owner:       " + session.getOwner(),
                "state:       " + state(status)
                        + (status.getHoldMessage().isEmpty() ? "" : " (" + status.getHoldMessage() + ")"),
                "memory:      " + session.getRamKb() + "K",
                "speed:       " + (status.getSpeed() == 0 ? "max" : status.getSpeed() + " times the original's"),
                "worker:      " + (status.getWorker().isEmpty() ? "none" : status.getWorker()),
                "statements:  " + status.getStatements(),
                "events:      " + status.getLastSequence(),
                "created:     " + time(session.getCreateTime()),
                "saved:       " + time(session.getUpdateTime()));
    }

    @Command(description = "Type lines into a session, each with RETURN, and wait until they are saved.")
    void type(
            @Parameters(paramLabel = "SESSION") String id,
            @Parameters(paramLabel = "LINE", arity = "1..*") List<String> lines) {
        StringBuilder keys = new StringBuilder();
        (String.join("\r", lines) + "\r").replaceAll("\r?\n", "\r").codePoints().forEach(character -> {
            int code = CharacterSet.nearest(character);
            if (code == CharacterSet.NONE) {
                throw Failure.badCall("the Sorcerer has no key for " + Character.toString(character));
            }
            keys.append((char) code);
        });
        send(id, writer -> writer.type(keys.toString()));
    }

    @Command(name = "break", description = "Press Ctrl-C.")
    void pressBreak(@Parameters(paramLabel = "SESSION") String id) {
        send(id, SessionWriter::pressBreak);
    }

    private void send(String id, Consumer<SessionWriter> input) {
        CompletableFuture<Saved> saved = new CompletableFuture<>();
        SessionWriter.Listener listener = new SessionWriter.Listener() {
            @Override
            public void update(AttachResponse update) {
                if (update.getSaved().getAcknowledged() > 0) {
                    saved.complete(update.getSaved());
                } else if (!update.getOutage().getMessage().isEmpty()) {
                    streams().complain("waiting: " + update.getOutage().getMessage());
                }
            }

            @Override
            public void failed(Failure failure) {
                saved.completeExceptionally(failure);
            }
        };
        with(remote -> {
            try (SessionWriter writer = SessionWriter.open(remote, id, listener)) {
                input.accept(writer);
                show(saved.join().getStatus());
            } catch (CompletionException e) {
                throw (Failure) requireNonNull(e.getCause());
            }
        });
    }

    @Command(description = "Stop a session's clock.")
    void pause(@Parameters(paramLabel = "SESSION") String id) {
        changed(call(stub -> stub.pauseSession(PauseSessionRequest.newBuilder()
                        .setRequestId(requestId)
                        .setSessionId(id)
                        .build()))
                .getSession());
    }

    @Command(description = "Go on after a pause, a breakpoint, the output quota, or being set aside.")
    void resume(@Parameters(paramLabel = "SESSION") String id) {
        changed(call(stub -> stub.resumeSession(ResumeSessionRequest.newBuilder()
                        .setRequestId(requestId)
                        .setSessionId(id)
                        .build()))
                .getSession());
    }

    @Command(description = "Set the speed: period, max, or a multiple.")
    void speed(
            @Parameters(paramLabel = "SESSION") String id,
            @Parameters(paramLabel = "SPEED", converter = Speed.Converter.class) Speed speed) {
        changed(call(stub -> stub.setSessionSpeed(SetSessionSpeedRequest.newBuilder()
                        .setRequestId(requestId)
                        .setSessionId(id)
                        .setSpeed(multiple(speed))
                        .build()))
                .getSession());
    }

    @Command(description = "Press reset. The program is kept in the library as wiped/SESSION.")
    void reset(
            @Parameters(paramLabel = "SESSION") String id,
            @Option(names = "--keep-program", description = "As ESC with reset.") boolean keep) {
        changed(call(stub -> stub.resetSession(ResetSessionRequest.newBuilder()
                        .setRequestId(requestId)
                        .setSessionId(id)
                        .setKeepProgram(keep)
                        .build()))
                .getSession());
    }

    @Command(description = "Replace the program. The one before is kept in the library as wiped/SESSION.")
    void load(@Parameters(paramLabel = "SESSION") String id, @Mixin Source source) {
        ProgramSource program = program(source).orElseThrow(() -> Failure.badCall("give --file or --program"));
        changed(call(stub -> stub.loadProgram(LoadProgramRequest.newBuilder()
                        .setRequestId(requestId)
                        .setSessionId(id)
                        .setProgram(program)
                        .build()))
                .getSession());
    }

    @Command(description = "Hand a session to another worker.")
    void move(
            @Parameters(paramLabel = "SESSION") String id,
            @Parameters(
                            paramLabel = "WORKER",
                            arity = "0..1",
                            defaultValue = "",
                            description = "By default, the least loaded.")
                    String worker) {
        changed(call(stub -> stub.moveSession(MoveSessionRequest.newBuilder()
                        .setRequestId(requestId)
                        .setSessionId(id)
                        .setWorker(worker)
                        .build()))
                .getSession());
    }

    @Command(description = "List the moments of a session's history, oldest first.")
    void history(@Parameters(paramLabel = "SESSION") String id) {
        with(remote -> table(
                token -> {
                    ListMomentsResponse page = remote.call(
                            HistoryServiceGrpc::newBlockingStub,
                            stub -> stub.listMoments(ListMomentsRequest.newBuilder()
                                    .setSessionId(id)
                                    .setPageSize(1_000)
                                    .setPageToken(token)
                                    .build()));
                    return new Page<>(page.getMarksList(), page.getNextPageToken());
                },
                "%-23s  %12s  %s",
                List.of("TIME", "STATEMENT", "WHAT"),
                Moments::row));
    }

    @Command(description = "Copy a session, as it is or as it was, and print the copy's id.")
    void fork(
            @Parameters(paramLabel = "SESSION") String id,
            @Option(names = "--name", paramLabel = "NAME", defaultValue = "", description = "The copy's label.")
                    String name,
            @Mixin Moments moments) {
        ForkSessionRequest.Builder request = ForkSessionRequest.newBuilder()
                .setRequestId(requestId)
                .setSessionId(id)
                .setName(name);
        moments.chosen().ifPresent(request::setMoment);
        Session copy = call(stub -> stub.forkSession(request.build())).getSession();
        show(copy, copy.getId());
    }

    @Command(description = "Write a session's snapshot to a file; or, if its name ends in .bas, the program in it.")
    void export(@Parameters(paramLabel = "SESSION") String id, @Parameters(paramLabel = "FILE") Path file) {
        UserFiles.checkWritable(file);
        ExportSnapshotResponse export = call(stub -> stub.exportSnapshot(
                ExportSnapshotRequest.newBuilder().setSessionId(id).build()));
        // A server before 0.2 sends no text.
        ByteString text = export.getText().isEmpty() ? export.getListingBytes() : export.getTextBytes();
        UserFiles.write(file, (UserFiles.ending(file).equals("bas") ? text : export.getSnapshot())::writeTo);
    }

    @Command(description = "Delete sessions, with their transcripts and history, for good.")
    void delete(@Parameters(paramLabel = "SESSION", arity = "1..*") List<String> ids) {
        with(remote -> ids.forEach(id -> remote.sessions(stub -> stub.deleteSession(
                DeleteSessionRequest.newBuilder().setSessionId(id).build()))));
    }

    @Command(description = "List the workers that are alive.")
    void workers() {
        table(
                token -> new Page<>(
                        call(stub -> stub.listWorkers(ListWorkersRequest.getDefaultInstance()))
                                .getWorkersList(),
                        ""),
                "%-24s  %8s  %s",
                List.of("WORKER", "SESSIONS", ""),
                worker -> List.of(worker.getName(), worker.getSessions(), worker.getDraining() ? "draining" : ""));
    }

    private <T> T call(Function<SessionServiceGrpc.SessionServiceBlockingStub, T> call) {
        return ask(remote -> remote.sessions(call));
    }

    private Optional<ProgramSource> program(Source source) {
        if (source.file != null && source.program != null) {
            throw Failure.badCall("give --file or --program, not both");
        }
        if (source.program == null && source.revision != 0) {
            throw Failure.badCall("--revision goes with --program");
        }
        ProgramSource.Builder program = ProgramSource.newBuilder().setRevision(source.revision);
        return Optional.ofNullable(source.file)
                .map(file -> program.setFile(upload(file)))
                .or(() -> Optional.ofNullable(source.program)
                        .map(name -> program.setStored(ProgramName.newBuilder().setName(name))))
                .map(ProgramSource.Builder::build);
    }

    private void changed(Session session) {
        show(session, session.getId() + ": " + state(session.getStatus()));
    }

    private static String state(SessionStatus status) {
        String place = status.hasLine() ? " in " + status.getLine() : "";
        if (status.getHold() != Hold.HOLD_UNSPECIFIED) {
            return word(status.getHold(), "HOLD_") + place;
        }
        if (status.getActivity() != Activity.ACTIVITY_READY) {
            return word(status.getActivity(), "ACTIVITY_") + place;
        }
        if (!status.getErrorCode().isEmpty()) {
            return "?" + status.getErrorCode() + " error" + place;
        }
        return status.getCanContinue() ? "stopped" + place : "ready";
    }
}
