package lab.sorcerer.server;

import static java.util.Objects.requireNonNullElse;

import io.grpc.Status;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import lab.sorcerer.support.Refusals;
import lab.sorcerer.support.access.Envelope;

/** What the port does ahead of all its routes: it takes gRPC calls, serves the page, and asks for a token for metrics. */
@Singleton
final class HttpRoutes {
    private static final int PRIORITY = 1_000;

    private final Services services;

    HttpRoutes(Services services) {
        this.services = services;
    }

    void install(@Observes Filters filters) {
        filters.register(this::filter, PRIORITY);
        services.web().ifPresent(web -> filters.register(web::handle, PRIORITY - 1));
    }

    private void filter(RoutingContext http) {
        String type = requireNonNullElse(http.request().getHeader("content-type"), "");
        if (type.equals("application/grpc") || type.startsWith("application/grpc+proto")) {
            GrpcBridge.serve(http, Envelope.from(clientAddress(http), services.channel()));
        } else if (http.normalizedPath().startsWith("/q/metrics")) {
            admitOperator(http);
        } else {
            http.next();
        }
    }

    private String clientAddress(RoutingContext http) {
        String passedOn = http.request().getHeader(Envelope.ADDRESS_HEADER);
        return passedOn == null || services.isGateway()
                ? http.request().remoteAddress().hostAddress()
                : passedOn;
    }

    private void admitOperator(RoutingContext http) {
        String authorization = http.request().getHeader("authorization");
        http.vertx()
                .executeBlocking(
                        () -> {
                            services.requireOperator(authorization);
                            return true;
                        },
                        false)
                .onSuccess(admitted -> http.next())
                .onFailure(error -> {
                    Status status = Refusals.statusOf(error);
                    int code = switch (status.getCode()) {
                        case UNAUTHENTICATED -> 401;
                        case PERMISSION_DENIED -> 403;
                        default -> 503;
                    };
                    http.response()
                            .setStatusCode(code)
                            .putHeader("content-type", "text/plain")
                            .end(status.getDescription() + "\n");
                });
    }
}
