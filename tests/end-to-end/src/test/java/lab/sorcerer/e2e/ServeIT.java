package lab.sorcerer.e2e;

import static lab.sorcerer.e2e.Launcher.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.ServiceDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import io.grpc.reflection.v1.ServiceResponse;
import io.grpc.stub.ClientCalls;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import lab.sorcerer.cli.remote.Remote;
import lab.sorcerer.embedded.Ports;
import lab.sorcerer.proto.internal.v1.WorkerServiceGrpc;
import lab.sorcerer.proto.v1.DeviceServiceGrpc;
import lab.sorcerer.proto.v1.GetProgramRequest;
import lab.sorcerer.proto.v1.JobServiceGrpc;
import lab.sorcerer.proto.v1.ProgramName;
import lab.sorcerer.proto.v1.ProgramServiceGrpc;
import lab.sorcerer.proto.v1.SaveProgramRequest;
import lab.sorcerer.proto.v1.SessionServiceGrpc;
import lab.sorcerer.proto.v1.TranscriptServiceGrpc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServeIT {
    private final Platform platform = Platform.shared();

    @Test
    void aGatewayAloneServesEveryCallAndSharesSessionsWithAnother(@TempDir Path folder) throws Exception {
        int port = Ports.free();
        Process gateway = Launcher.command(
                        platform.serveEnvironment(), "serve", "--role", "gateway", "--port", "" + port)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        try (Remote second = Remote.connect("http://127.0.0.1:" + port, platform.token())) {
            eventually()
                    .ignoreExceptions()
                    .until(() -> platform.get(URI.create("http://127.0.0.1:" + port + "/q/health/ready"), null)
                                    .statusCode()
                            == 200);
            try (TestSession there = TestSession.create(second, "10 INPUT A:PRINT A*7\n", 0);
                    TestSession here = new TestSession(platform.remote(), there.id)) {
                there.type("RUN\r").awaitRest();
                long last = here.type("6\r").awaitRest().getLastSequence();

                there.awaitSaved(status -> status.getLastSequence() == last);
                assertThat(there.archivedOutput()).contains(" 42 ");
                assertThatThrownBy(() -> second.programs(stub -> stub.getProgram(GetProgramRequest.newBuilder()
                                .setProgram(ProgramName.newBuilder().setName("Zoë 100% + gone"))
                                .build())))
                        .hasMessage("there is no program Zoë 100% + gone");
            }
        } finally {
            gateway.destroy();
            gateway.waitFor();
        }
    }

    @Test
    void everyCallButReflectionNeedsATokenAndWorkersLinksNeedThePlatformsOwn() throws Exception {
        ManagedChannel anonymous = Grpc.newChannelBuilder(
                        "127.0.0.1:" + platform.port(), InsecureChannelCredentials.create())
                .build();
        List<ServiceDescriptor> services = List.of(
                SessionServiceGrpc.getServiceDescriptor(),
                DeviceServiceGrpc.getServiceDescriptor(),
                ProgramServiceGrpc.getServiceDescriptor(),
                JobServiceGrpc.getServiceDescriptor(),
                TranscriptServiceGrpc.getServiceDescriptor());
        try (Remote worker = Remote.connect(workerAddress(), platform.token())) {
            var reflection = ServerReflectionGrpc.newBlockingV2Stub(anonymous).serverReflectionInfo();
            reflection.write(
                    ServerReflectionRequest.newBuilder().setListServices("").build());
            assertThat(reflection.read().getListServicesResponse().getServiceList())
                    .extracting(ServiceResponse::getName)
                    .containsAll(
                            services.stream().map(ServiceDescriptor::getName).toList());

            for (ServiceDescriptor service : services) {
                service.getMethods()
                        .forEach(method -> assertThat(outcome(anonymous, method))
                                .as(method.getFullMethodName())
                                .isEqualTo(Status.Code.UNAUTHENTICATED));
            }
            assertThat(WorkerServiceGrpc.getServiceDescriptor().getMethods())
                    .extracting(method -> outcome(worker.channel(), method))
                    .containsOnly(Status.Code.PERMISSION_DENIED);
        } finally {
            anonymous.shutdownNow();
        }
    }

    @Test
    void metricsNeedTheToken() throws Exception {
        assertThat(platform.get("/q/metrics", null).statusCode()).isEqualTo(401);
        assertThat(platform.get("/q/metrics", "wrong").statusCode()).isEqualTo(401);
        assertThat(platform.get("/q/metrics", platform.token()).body())
                .contains("sorcerer_outbox_lag_seconds", "sorcerer_attachments");
        assertThat(platform.get(URI.create(workerAddress() + "/q/metrics"), platform.token())
                        .body())
                .contains(
                        "sorcerer_sessions",
                        "sorcerer_statements_total",
                        "sorcerer_commit_seconds_bucket",
                        "sorcerer_takeovers_total");
    }

    @Test
    void anOversizedRequestIsRefusedWithItsLimit() {
        SaveProgramRequest large = SaveProgramRequest.newBuilder()
                .setFile(ByteString.copyFrom(new byte[17 << 20]))
                .build();

        assertThatThrownBy(() -> platform.remote().programs(stub -> stub.saveProgram(large)))
                .hasMessageContaining("16 MB");
    }

    private String workerAddress() {
        return "http://"
                + platform.query("select address from live_nodes where name = 'worker-1' order by heartbeat_at desc")
                        .get(0)
                        .get(0);
    }

    /** How a call with one empty message ends. */
    private static <Q, A> Status.Code outcome(Channel channel, MethodDescriptor<Q, A> method) {
        try {
            ClientCalls.blockingUnaryCall(
                    channel,
                    method,
                    CallOptions.DEFAULT.withDeadlineAfter(Duration.ofMinutes(1)),
                    method.parseRequest(InputStream.nullInputStream()));
            return Status.Code.OK;
        } catch (StatusRuntimeException e) {
            return e.getStatus().getCode();
        }
    }
}
