package lab.sorcerer.server;

import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Readiness;

/** {@code /q/health/ready}: up only while every role of this process can do its job, and it says which cannot. */
@Readiness
@Singleton
final class ReadinessCheck implements HealthCheck {
    private final Services services;

    ReadinessCheck(Services services) {
        this.services = services;
    }

    @Override
    public HealthCheckResponse call() {
        Map<String, Optional<String>> problems = services.problems();
        HealthCheckResponseBuilder response = HealthCheckResponse.named("sorcerer");
        problems.forEach((part, problem) -> response.withData(part, problem.orElse("ok")));
        return response.status(problems.values().stream().allMatch(Optional::isEmpty))
                .build();
    }
}
