package lab.sorcerer.gateway;

import io.grpc.BindableService;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Optional;
import lab.sorcerer.gateway.devices.DeviceService;
import lab.sorcerer.gateway.devices.Visits;
import lab.sorcerer.gateway.files.FileService;
import lab.sorcerer.gateway.history.HistoryService;
import lab.sorcerer.gateway.routing.ClusterDirectory;
import lab.sorcerer.gateway.routing.Router;
import lab.sorcerer.gateway.tapes.TapeRules;
import lab.sorcerer.gateway.tapes.TapeService;
import lab.sorcerer.storage.Database;
import lab.sorcerer.support.Cluster;
import lab.sorcerer.support.EventLoop;
import lab.sorcerer.support.Role;
import lab.sorcerer.support.RoleService;
import lab.sorcerer.support.access.Guard;
import lab.sorcerer.support.access.Quotas;
import lab.sorcerer.support.access.Rights;
import lab.sorcerer.support.access.Roster;

/** The gateway, as the server starts and stops it. */
public final class GatewayRole implements RoleService {
    private final Database database;
    private final Quotas quotas;
    private final Cluster cluster;
    private final Router router;
    private final Visits visits;
    private final HistoryService history;
    private final EventLoop loop;

    public GatewayRole(
            Database database, Quotas quotas, Cluster cluster, Roster roster, EventLoop loop, MeterRegistry meters) {
        this.loop = loop;
        this.database = database;
        this.quotas = quotas;
        this.cluster = cluster;
        router = new Router(new ClusterDirectory(database, cluster, loop), loop);
        Gauge.builder("sorcerer.attachments", router, Router::subscribers)
                .description("Clients attached to sessions")
                .register(meters);
        visits = new Visits(database, roster, cluster.id());
        history = new HistoryService(database, roster);
    }

    @Override
    public List<BindableService> services() {
        return List.of(
                new SessionService(database, quotas, cluster, router, history),
                history,
                new DeviceService(database, router, visits, loop),
                new TapeService(database, quotas, router),
                new FileService());
    }

    @Override
    public void addRules(Guard guard, Rights rights) {
        SessionRules.addTo(guard, rights);
        DeviceService.addRules(guard, rights);
        HistoryService.addRules(guard, rights);
        new TapeRules(database, rights).addTo(guard);
        FileService.addRules(guard, rights);
    }

    @Override
    public void start() {

        visits.start();
    }

    @Override
    public Optional<String> problem() {
        return cluster.available(Role.WORKER).isEmpty()
                ? Optional.of("no worker is taking sessions")
                : Optional.empty();
    }

    @Override
    public void close() {
        router.close();
        visits.close();
    }
}
