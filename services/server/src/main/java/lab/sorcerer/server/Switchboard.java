package lab.sorcerer.server;

import io.grpc.BindableService;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallExecutorSupplier;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.protobuf.services.ProtoReflectionService;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import lab.sorcerer.proto.internal.v1.WorkerServiceGrpc;
import lab.sorcerer.proto.v1.AccountServiceGrpc;
import lab.sorcerer.proto.v1.AssignmentServiceGrpc;
import lab.sorcerer.proto.v1.JobServiceGrpc;
import lab.sorcerer.proto.v1.LabServiceGrpc;
import lab.sorcerer.proto.v1.ProgramServiceGrpc;
import lab.sorcerer.proto.v1.ShareServiceGrpc;
import lab.sorcerer.proto.v1.StudentServiceGrpc;
import lab.sorcerer.proto.v1.TranscriptServiceGrpc;
import lab.sorcerer.storage.Node;
import lab.sorcerer.support.Cluster;
import lab.sorcerer.support.Refusals;
import lab.sorcerer.support.Role;
import lab.sorcerer.support.RoleService;
import lab.sorcerer.support.Threads;
import lab.sorcerer.support.access.Guard;
import org.jspecify.annotations.Nullable;

/**
 * The way to every gRPC service. Those of this process run on a gRPC server with no socket, whose handlers may block.
 * A gateway passes calls for the others to a process that has the role, so that a client needs one address.
 */
final class Switchboard extends Channel {
    /** The public services that a gateway passes on. */
    private static final Map<ServiceDescriptor, Role> ELSEWHERE = Map.of(
            ProgramServiceGrpc.getServiceDescriptor(), Role.TOKENIZER,
            JobServiceGrpc.getServiceDescriptor(), Role.WORKER,
            TranscriptServiceGrpc.getServiceDescriptor(), Role.ARCHIVER,
            AccountServiceGrpc.getServiceDescriptor(), Role.CLASSROOM,
            LabServiceGrpc.getServiceDescriptor(), Role.CLASSROOM,
            StudentServiceGrpc.getServiceDescriptor(), Role.CLASSROOM,
            AssignmentServiceGrpc.getServiceDescriptor(), Role.CLASSROOM,
            ShareServiceGrpc.getServiceDescriptor(), Role.CLASSROOM);

    private static final int HANDLER_THREADS = 32;

    private final Cluster cluster;
    private final Channel local;
    private final List<MethodDescriptor<?, ?>> methods;
    private final Map<String, Role> passedOn = new HashMap<>();

    Switchboard(Map<Role, RoleService> roles, Guard guard, Cluster cluster) throws IOException {
        this.cluster = cluster;
        String name = InProcessServerBuilder.generateName();
        Executor handlers = Executors.newFixedThreadPool(HANDLER_THREADS, Threads.named("grpc"));
        InProcessServerBuilder server = InProcessServerBuilder.forName(name)
                .executor(handlers)
                .callExecutor(new ServerCallExecutorSupplier() {
                    @Override
                    public <Q, A> @Nullable Executor getExecutor(ServerCall<Q, A> call, Metadata headers) {
                        return call.getMethodDescriptor().equals(WorkerServiceGrpc.getLinkMethod())
                                ? directAfterFirst(handlers)
                                : null;
                    }
                });
        roles.values().forEach(role -> role.services().forEach(service -> server.addService(guard.protect(service))));
        for (BindableService reflection : reflection()) {
            reflection.bindService().getServiceDescriptor().getMethods().forEach(guard::open);
            server.addService(guard.protect(reflection));
        }
        ELSEWHERE.forEach((service, role) -> {
            if (roles.containsKey(Role.GATEWAY) && !roles.containsKey(role)) {
                passedOn.put(service.getName(), role);
                server.addService(forReflectionOnly(service));
            }
        });
        methods = server.build().start().getServices().stream()
                .<MethodDescriptor<?, ?>>flatMap(service -> service.getServiceDescriptor().getMethods().stream())
                .toList();
        local = InProcessChannelBuilder.forName(name).disableRetry().build();
    }

    /** For a stream that waits for the database when it opens, and never afterwards. */
    private static Executor directAfterFirst(Executor first) {
        AtomicBoolean opened = new AtomicBoolean();
        return task -> {
            if (opened.getAndSet(true)) {
                task.run();
            } else {
                first.execute(task);
            }
        };
    }

    @SuppressWarnings("deprecation") // Many clients still ask for the older version of reflection alone.
    private static List<BindableService> reflection() {
        return List.of(ProtoReflectionServiceV1.newInstance(), ProtoReflectionService.newInstance());
    }

    private static ServerServiceDefinition forReflectionOnly(ServiceDescriptor service) {
        ServerServiceDefinition.Builder definition = ServerServiceDefinition.builder(service);
        for (MethodDescriptor<?, ?> method : service.getMethods()) {
            definition.addMethod(method, (call, headers) -> {
                throw new IllegalStateException(method.getFullMethodName() + " is served elsewhere");
            });
        }
        return definition.build();
    }

    /** Every method that can be called through it. */
    List<MethodDescriptor<?, ?>> methods() {
        return methods;
    }

    /** @throws StatusRuntimeException UNAVAILABLE if no process has the role that the method needs */
    @Override
    public <Q, A> ClientCall<Q, A> newCall(MethodDescriptor<Q, A> method, CallOptions options) {
        Role role = passedOn.get(method.getServiceName());
        if (role == null) {
            return local.newCall(method, options);
        }
        List<Node> nodes = cluster.available(role);
        if (nodes.isEmpty()) {
            throw Refusals.unavailable("no " + role.label() + " is running");
        }
        return cluster.channel(nodes.get(ThreadLocalRandom.current().nextInt(nodes.size())))
                .newCall(method, options);
    }

    @Override
    public String authority() {
        return local.authority();
    }
}
