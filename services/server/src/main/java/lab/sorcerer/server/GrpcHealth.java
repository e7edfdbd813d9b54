package lab.sorcerer.server;

import io.grpc.BindableService;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.protobuf.services.HealthStatusManager;
import java.time.Duration;
import java.util.Collection;
import java.util.function.BooleanSupplier;
import lab.sorcerer.support.Loop;
import org.jspecify.annotations.Nullable;

/** {@code grpc.health.v1}. It says of the server, and of each service by name, what {@code /q/health/ready} says. */
final class GrpcHealth {
    private final HealthStatusManager statuses = new HealthStatusManager();

    private @Nullable ServingStatus shown;

    BindableService service() {
        return statuses.getHealthService();
    }

    void follow(Collection<String> services, BooleanSupplier ready) {
        set(services, false);
        Loop.every("gRPC health", Duration.ofSeconds(1), () -> set(services, ready.getAsBoolean()))
                .start();
    }

    private void set(Collection<String> services, boolean ready) {
        ServingStatus status = ready ? ServingStatus.SERVING : ServingStatus.NOT_SERVING;
        if (status != shown) {
            shown = status;
            statuses.setStatus(HealthStatusManager.SERVICE_NAME_ALL_SERVICES, status);
            services.forEach(service -> statuses.setStatus(service, status));
        }
    }
}
