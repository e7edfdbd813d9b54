package lab.sorcerer.gateway;

import com.google.protobuf.ByteString;
import com.google.protobuf.util.Timestamps;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import lab.sorcerer.gateway.history.HistoryService;
import lab.sorcerer.gateway.routing.Router;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.SnapshotException;
import lab.sorcerer.machine.files.Listing;
import lab.sorcerer.proto.internal.v1.Command;
import lab.sorcerer.proto.internal.v1.MemoryImage;
import lab.sorcerer.proto.v1.CreateSessionRequest;
import lab.sorcerer.proto.v1.CreateSessionResponse;
import lab.sorcerer.proto.v1.DeleteSessionRequest;
import lab.sorcerer.proto.v1.DeleteSessionResponse;
import lab.sorcerer.proto.v1.ExportSnapshotRequest;
import lab.sorcerer.proto.v1.ExportSnapshotResponse;
import lab.sorcerer.proto.v1.ForkSessionRequest;
import lab.sorcerer.proto.v1.ForkSessionResponse;
import lab.sorcerer.proto.v1.GetSessionRequest;
import lab.sorcerer.proto.v1.GetSessionResponse;
import lab.sorcerer.proto.v1.Input;
import lab.sorcerer.proto.v1.ListSessionsRequest;
import lab.sorcerer.proto.v1.ListSessionsResponse;
import lab.sorcerer.proto.v1.ListWorkersRequest;
import lab.sorcerer.proto.v1.ListWorkersResponse;
import lab.sorcerer.proto.v1.LoadProgramRequest;
import lab.sorcerer.proto.v1.LoadProgramResponse;
import lab.sorcerer.proto.v1.MoveSessionRequest;
import lab.sorcerer.proto.v1.MoveSessionResponse;
import lab.sorcerer.proto.v1.PauseSessionRequest;
import lab.sorcerer.proto.v1.PauseSessionResponse;
import lab.sorcerer.proto.v1.PressReset;
import lab.sorcerer.proto.v1.ProgramSource;
import lab.sorcerer.proto.v1.Replacement;
import lab.sorcerer.proto.v1.ReplacementKind;
import lab.sorcerer.proto.v1.ResetSessionRequest;
import lab.sorcerer.proto.v1.ResetSessionResponse;
import lab.sorcerer.proto.v1.ResumeSessionRequest;
import lab.sorcerer.proto.v1.ResumeSessionResponse;
import lab.sorcerer.proto.v1.Session;
import lab.sorcerer.proto.v1.SessionServiceGrpc;
import lab.sorcerer.proto.v1.SetSessionSpeedRequest;
import lab.sorcerer.proto.v1.SetSessionSpeedResponse;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.Node;
import lab.sorcerer.storage.NodeTable;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.support.Cluster;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Ids;
import lab.sorcerer.support.Page;
import lab.sorcerer.support.Requests;
import lab.sorcerer.support.Role;
import lab.sorcerer.support.access.Caller;
import lab.sorcerer.support.access.Quotas;
import lab.sorcerer.support.machines.NewSessions;
import lab.sorcerer.support.machines.ProgramFiles;
import lab.sorcerer.support.machines.StoredMachine;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates, lists and deletes sessions in PostgreSQL, and passes changes to the worker that has the machine. */
final class SessionService extends SessionServiceGrpc.SessionServiceImplBase {
    private static final Logger LOG = LoggerFactory.getLogger(SessionService.class);
    /** Latecomers who ask again at once would otherwise take all the time that a full server has left. */
    private static final Executor AFTER_A_MOMENT =
            CompletableFuture.delayedExecutor(60, TimeUnit.MILLISECONDS, Runnable::run);

    private final Database database;
    private final Quotas quotas;

    private final Cluster cluster;
    private final Router router;
    private final HistoryService history;

    SessionService(Database database, Quotas quotas, Cluster cluster, Router router, HistoryService history) {
        this.cluster = cluster;
        this.history = history;

        this.database = database;
        this.quotas = quotas;
        this.router = router;
    }

    @Override
    public void createSession(CreateSessionRequest request, StreamObserver<CreateSessionResponse> response) {
        String name = Requests.name("name", request.getName());
        double speed = request.hasSpeed() ? Requests.speed(request.getSpeed()) : 1;

        Optional<Status> full = cluster.overload();
        if (full.isPresent()) {
            AFTER_A_MOMENT.execute(() -> response.onError(full.get().asRuntimeException()));
            return;
        }
        Machine machine = NewSessions.machine(request);
        String text = NewSessions.textIn(request.getSnapshot());
        if (request.hasProgram()) {
            MemoryImage image = image(request.getProgram());
            ProgramFiles.load(image, machine);
            text = image.hasText() ? image.getText() : null;
        }
        if (request.hasStringSpace()) {
            NewSessions.setStringSpace(machine, request.getStringSpace());
        }
        Session session = insert(
                "create", request.getRequestId(), name, machine.ramKb(), NewSessions.state(machine, text, speed));
        Requests.reply(
                response, CreateSessionResponse.newBuilder().setSession(session).build());
    }

    @Override
    public void forkSession(ForkSessionRequest request, StreamObserver<ForkSessionResponse> response) {
        Session original = find(request.getSessionId());
        String name = request.getName().isEmpty() ? original.getName() : Requests.name("name", request.getName());
        SessionTable.State state = request.hasMoment()
                ? history.withPast(
                        original.getId(), past -> NewSessions.fork(past.present(), past.exactly(request.getMoment())))
                : NewSessions.fork(state(original.getId()));
        Session copy = insert("fork " + original.getId(), request.getRequestId(), name, original.getRamKb(), state);
        Requests.reply(
                response, ForkSessionResponse.newBuilder().setSession(copy).build());
    }

    private Session insert(String purpose, String requestId, String name, int ramKb, SessionTable.State state) {
        String owner = Caller.current().id();
        String id = Ids.forRequest(owner, purpose, Requests.id("request_id", requestId));
        return database.transact(sql -> {
                    SessionTable.insert(sql, id, owner, name, ramKb, state);
                    quotas.checkSessions(sql, owner);
                    return SessionTable.find(sql, id);
                })
                .orElseThrow(() ->
                        GrpcErrors.precondition("that request made session " + id + ", which has since been deleted"));
    }

    @Override
    public void getSession(GetSessionRequest request, StreamObserver<GetSessionResponse> response) {
        Requests.reply(
                response,
                GetSessionResponse.newBuilder()
                        .setSession(find(request.getSessionId()))
                        .build());
    }

    @Override
    public void listSessions(ListSessionsRequest request, StreamObserver<ListSessionsResponse> response) {
        String owner = Caller.current().ownerOr(request.getOwner());
        Page page = new Page(request.getPageSize(), request.getPageToken());
        List<Session> sessions =
                database.call(sql -> SessionTable.list(sql, owner, page.time(), page.id(), page.size()));
        Requests.reply(
                response,
                ListSessionsResponse.newBuilder()
                        .addAllSessions(sessions)
                        .setNextPageToken(
                                page.nextToken(sessions, last -> Page.key(last.getCreateTime(), last.getId())))
                        .build());
    }

    @Override
    public void exportSnapshot(ExportSnapshotRequest request, StreamObserver<ExportSnapshotResponse> response) {
        SessionTable.State state = state(request.getSessionId());
        ExportSnapshotResponse.Builder export =
                ExportSnapshotResponse.newBuilder().setSnapshot(ByteString.copyFrom(state.snapshot()));
        try {
            StoredMachine stored = StoredMachine.of(state);
            export.setSnapshot(stored.export())
                    .setListing(Listing.write(stored.program()))
                    .setText(stored.text().getText());
        } catch (SnapshotException e) {
            LOG.warn("session {} is exported with no listing: {}", request.getSessionId(), e.getMessage());
        }
        Requests.reply(response, export.build());
    }

    @Override
    public void deleteSession(DeleteSessionRequest request, StreamObserver<DeleteSessionResponse> response) {
        database.transaction(sql -> SessionTable.delete(sql, request.getSessionId()));
        LOG.info("session {} is deleted", request.getSessionId());
        Requests.reply(response, DeleteSessionResponse.getDefaultInstance());
    }

    @Override
    public void listWorkers(ListWorkersRequest request, StreamObserver<ListWorkersResponse> response) {
        ListWorkersResponse.Builder list = ListWorkersResponse.newBuilder();
        for (Node node : workers()) {
            list.addWorkersBuilder()
                    .setName(node.name())
                    .setSessions(node.load())
                    .setDraining(node.draining());
        }
        Requests.reply(response, list.build());
    }

    @Override
    public void pauseSession(PauseSessionRequest request, StreamObserver<PauseSessionResponse> response) {
        command(
                request.getSessionId(),
                request.getRequestId(),
                Command.newBuilder().setPaused(true),
                response,
                session -> PauseSessionResponse.newBuilder().setSession(session).build());
    }

    @Override
    public void resumeSession(ResumeSessionRequest request, StreamObserver<ResumeSessionResponse> response) {
        database.run(sql -> SessionTable.bringBack(sql, request.getSessionId()));
        command(
                request.getSessionId(),
                request.getRequestId(),
                Command.newBuilder().setPaused(false),
                response,
                session ->
                        ResumeSessionResponse.newBuilder().setSession(session).build());
    }

    @Override
    public void setSessionSpeed(SetSessionSpeedRequest request, StreamObserver<SetSessionSpeedResponse> response) {
        command(
                request.getSessionId(),
                request.getRequestId(),
                Command.newBuilder().setSpeed(Requests.speed(request.getSpeed())),
                response,
                session ->
                        SetSessionSpeedResponse.newBuilder().setSession(session).build());
    }

    @Override
    public void resetSession(ResetSessionRequest request, StreamObserver<ResetSessionResponse> response) {
        Input.Builder reset =
                Input.newBuilder().setPressReset(PressReset.newBuilder().setKeepProgram(request.getKeepProgram()));
        command(
                request.getSessionId(),
                request.getRequestId(),
                Command.newBuilder().setInput(reset),
                response,
                session -> ResetSessionResponse.newBuilder().setSession(session).build());
    }

    @Override
    public void loadProgram(LoadProgramRequest request, StreamObserver<LoadProgramResponse> response) {
        command(
                request.getSessionId(),
                request.getRequestId(),
                Command.newBuilder()
                        .setLoad(image(request.getProgram()).toBuilder()
                                .setReplacement(reason(request.getReplacement()))),
                response,
                session -> LoadProgramResponse.newBuilder().setSession(session).build());
    }

    @Override
    public void moveSession(MoveSessionRequest request, StreamObserver<MoveSessionResponse> response) {
        String wanted = Requests.name("worker", request.getWorker());
        String present = find(request.getSessionId()).getStatus().getWorker();
        Node target = workers().stream()
                .filter(node -> !node.draining()
                        && (wanted.isEmpty()
                                ? !node.name().equals(present)
                                : node.name().equals(wanted)))
                .min(Comparator.comparingInt(Node::load))
                .orElseThrow(() -> GrpcErrors.precondition(
                        wanted.isEmpty()
                                ? "there is no other worker to move it to"
                                : "no worker named " + wanted + " is taking sessions"));
        command(
                request.getSessionId(),
                request.getRequestId(),
                Command.newBuilder().setMoveTo(target.id()),
                response,
                session -> MoveSessionResponse.newBuilder().setSession(session).build());
    }

    /** The request id is stored like a writer's last input, in the same commit, so a retry changes nothing. */
    private <T> void command(
            String id,
            String requestId,
            Command.Builder command,
            StreamObserver<T> response,
            Function<Session, T> answer) {
        String writer = "request "
                + Ids.forRequest(
                        Caller.current().id(), command.getKindCase().name(), Requests.id("request_id", requestId));
        Session session = find(id);
        CompletableFuture<?> unused = router.request(id, writer, command.build())
                .whenComplete((status, error) -> {
                    if (error == null) {
                        Requests.reply(
                                response,
                                answer.apply(session.toBuilder()
                                        .setStatus(status)
                                        .setUpdateTime(Timestamps.now())
                                        .build()));
                    } else {
                        response.onError(GrpcErrors.statusOf(error).asRuntimeException());
                    }
                });
    }

    private MemoryImage image(ProgramSource source) {
        return switch (source.getSourceCase()) {
            case FILE -> ProgramFiles.image(source.getFile());
            case STORED -> ProgramFiles.image(ProgramFiles.stored(database, source.getStored(), source.getRevision()));
            case TEXT ->
                MemoryImage.newBuilder()
                        .setText(ProgramFiles.text(source.getText()))
                        .build();
            case SOURCE_NOT_SET -> throw GrpcErrors.invalid("give a file, or the name of a stored program");
        };
    }

    private static Replacement reason(Replacement given) {
        ReplacementKind kind = switch (given.getKind()) {
            case REPLACEMENT_KIND_UNSPECIFIED, REPLACEMENT_KIND_LOAD -> ReplacementKind.REPLACEMENT_KIND_LOAD;
            case REPLACEMENT_KIND_HANDOUT, REPLACEMENT_KIND_STARTER -> given.getKind();
            default -> throw GrpcErrors.invalid("a load's replacement is of the kind LOAD, HANDOUT or STARTER");
        };
        return Replacement.newBuilder()
                .setKind(kind)
                .setName(Requests.name("name", given.getName()))
                .build();
    }

    private List<Node> workers() {
        return database.call(NodeTable::alive).stream()
                .filter(node -> node.roles().contains(Role.WORKER.label()))
                .toList();
    }

    private Session find(String id) {
        return database.call(sql -> SessionTable.find(sql, id)).orElseThrow(() -> GrpcErrors.noSession(id));
    }

    private SessionTable.State state(String id) {
        return database.call(sql -> SessionTable.state(sql, id)).orElseThrow(() -> GrpcErrors.noSession(id));
    }
}
