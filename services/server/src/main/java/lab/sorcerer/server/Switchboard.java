package lab.sorcerer.server;

import com.google.common.base.Suppliers;
import io.grpc.BindableService;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.InternalServer;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerInterceptors;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.protobuf.services.ProtoReflectionService;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import lab.sorcerer.classroom.ClassroomRole;
import lab.sorcerer.proto.internal.v1.WorkerServiceGrpc;
import lab.sorcerer.proto.v1.AccountServiceGrpc;
import lab.sorcerer.proto.v1.AssignmentServiceGrpc;
import lab.sorcerer.proto.v1.ClassListServiceGrpc;
import lab.sorcerer.proto.v1.CourseServiceGrpc;
import lab.sorcerer.proto.v1.DeviceServiceGrpc;
import lab.sorcerer.proto.v1.JobServiceGrpc;
import lab.sorcerer.proto.v1.LabServiceGrpc;
import lab.sorcerer.proto.v1.MarkbookServiceGrpc;
import lab.sorcerer.proto.v1.ProgramServiceGrpc;
import lab.sorcerer.proto.v1.ShareServiceGrpc;
import lab.sorcerer.proto.v1.StudentServiceGrpc;
import lab.sorcerer.proto.v1.TranscriptServiceGrpc;
import lab.sorcerer.support.Cluster;
import lab.sorcerer.support.EventLoop;
import lab.sorcerer.support.Role;
import lab.sorcerer.support.RoleService;
import lab.sorcerer.support.access.Guard;
import lab.sorcerer.support.admission.Admission;
import lab.sorcerer.support.admission.Endpoint;
import lab.sorcerer.support.admission.Entrance;
import lab.sorcerer.worker.jobs.JobService;

/** Every gRPC method that this process serves, or passes on. */
final class Switchboard {
    /** The public services that a gateway passes on. */
    private static final Map<ServiceDescriptor, Role> ELSEWHERE = Map.ofEntries(
            Map.entry(ProgramServiceGrpc.getServiceDescriptor(), Role.TOKENIZER),
            Map.entry(JobServiceGrpc.getServiceDescriptor(), Role.WORKER),
            Map.entry(TranscriptServiceGrpc.getServiceDescriptor(), Role.ARCHIVER),
            Map.entry(AccountServiceGrpc.getServiceDescriptor(), Role.CLASSROOM),
            Map.entry(LabServiceGrpc.getServiceDescriptor(), Role.CLASSROOM),
            Map.entry(ClassListServiceGrpc.getServiceDescriptor(), Role.CLASSROOM),
            Map.entry(MarkbookServiceGrpc.getServiceDescriptor(), Role.CLASSROOM),
            Map.entry(StudentServiceGrpc.getServiceDescriptor(), Role.CLASSROOM),
            Map.entry(AssignmentServiceGrpc.getServiceDescriptor(), Role.CLASSROOM),
            Map.entry(CourseServiceGrpc.getServiceDescriptor(), Role.CLASSROOM),
            Map.entry(ShareServiceGrpc.getServiceDescriptor(), Role.CLASSROOM));

    /** The path of a key. */
    private static final Set<MethodDescriptor<?, ?>> NON_BLOCKING =
            Set.of(DeviceServiceGrpc.getAttachMethod(), WorkerServiceGrpc.getLinkMethod());

    private final Map<String, Endpoint<?, ?>> endpoints = new HashMap<>();
    private final Entrance entrance;
    private final GrpcHealth health = new GrpcHealth();

    /** gRPC's reflection service lists what a {@link Server} has. This one is never started. */
    private final InProcessServerBuilder catalog = InProcessServerBuilder.forName("catalog");

    Switchboard(Map<Role, RoleService> roles, Guard guard, Admission admission, Cluster cluster, EventLoop loop) {
        roles.values().forEach(role -> role.services().forEach(service -> add(guard.protect(service), () -> {})));
        ELSEWHERE.forEach((service, role) -> {
            if (roles.containsKey(Role.GATEWAY) && !roles.containsKey(role)) {
                Forwarder forwarder = new Forwarder(cluster, role, loop);
                ServerServiceDefinition.Builder definition = ServerServiceDefinition.builder(service);
                service.getMethods().forEach(method -> definition.addMethod(forwarder.forward(method)));
                Runnable checkRoom = role == Role.WORKER ? () -> forwarder.checkRoom(JobService.CALLS) : () -> {};
                add(definition.build(), checkRoom, Endpoint.Trait.FORWARDED);
            }
        });
        Supplier<Server> server = Suppliers.memoize(catalog::build);
        ServerInterceptor withCatalog = new ServerInterceptor() {
            @Override
            public <Q, A> ServerCall.Listener<Q> interceptCall(
                    ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
                return Contexts.interceptCall(
                        Context.current().withValue(InternalServer.SERVER_CONTEXT_KEY, server.get()),
                        call,
                        headers,
                        next);
            }
        };
        for (BindableService standard : standardServices()) {
            standard.bindService().getServiceDescriptor().getMethods().forEach(guard::open);
            add(ServerInterceptors.intercept(guard.protect(standard), withCatalog), () -> {}, Endpoint.Trait.OPEN);
        }
        entrance = new Entrance(admission, Map.copyOf(endpoints));
    }

    private void add(ServerServiceDefinition service, Runnable checkRoom, Endpoint.Trait... shared) {
        catalog.addService(service);
        for (ServerMethodDefinition<?, ?> definition : service.getMethods()) {
            MethodDescriptor<?, ?> method = definition.getMethodDescriptor();
            Set<Endpoint.Trait> traits = new HashSet<>(List.of(shared));
            if (ClassroomRole.OPEN.contains(method)) {
                traits.add(Endpoint.Trait.OPEN);
            }
            if (NON_BLOCKING.contains(method)) {
                traits.add(Endpoint.Trait.NON_BLOCKING);
            }
            endpoints.put(method.getFullMethodName(), new Endpoint<>(definition, traits, checkRoom));
        }
    }

    @SuppressWarnings("deprecation") // Many clients still ask for the older version of reflection alone.
    private List<BindableService> standardServices() {
        return List.of(ProtoReflectionServiceV1.newInstance(), ProtoReflectionService.newInstance(), health.service());
    }

    /** The way in, for every call from outside. */
    Entrance entrance() {
        return entrance;
    }

    /** Has {@code grpc.health.v1} tell from now on whether the process is ready. */
    void reportHealth(BooleanSupplier ready) {
        health.follow(
                endpoints.values().stream()
                        .map(endpoint -> endpoint.method().getServiceName())
                        .collect(Collectors.toSet()),
                ready);
    }
}
