package lab.sorcerer.archiver;

import static lab.sorcerer.support.access.Rights.Access.READ;

import io.grpc.BindableService;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import lab.sorcerer.proto.v1.TranscriptServiceGrpc;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.HistoryPurge;
import lab.sorcerer.storage.Outbox;
import lab.sorcerer.storage.Retention;
import lab.sorcerer.storage.TranscriptPurge;
import lab.sorcerer.storage.TranscriptQuota;
import lab.sorcerer.support.Cluster;
import lab.sorcerer.support.Loop;
import lab.sorcerer.support.RoleService;
import lab.sorcerer.support.access.Guard;
import lab.sorcerer.support.access.Quotas;
import lab.sorcerer.support.access.Rights;

/** The archiver, as the server starts and stops it. */
public final class ArchiverRole implements RoleService {
    private final Database database;
    private final Pipeline pipeline;
    private final TranscriptStreams streams;
    private final List<Loop> loops;
    private volatile Outbox.Backlog backlog = new Outbox.Backlog(0, Duration.ZERO);

    public ArchiverRole(
            Database database, Quotas quotas, Cluster cluster, ArchiverSettings settings, MeterRegistry meters) {
        this.database = database;
        ExpiryClock clock = ExpiryClock.of(database);
        pipeline = new Pipeline(
                database,
                settings,
                new Archive(database, settings.transcriptRetention(), clock, meters),
                cluster::isAtRest);
        streams = new TranscriptStreams(database, pipeline::isStarting, pipeline::hurry);
        Retention retention = new Retention(database, settings.transcriptRetention());
        loops = List.of(
                new Loop("outbox check", () -> {
                    backlog = database.call(Outbox::backlog);
                    return Duration.ofSeconds(cluster.isAtRest() && backlog.bytes() == 0 ? 10 : 2);
                }),
                Loop.inBatches(
                        "transcript quota",
                        Duration.ofMinutes(1),
                        () -> TranscriptQuota.trim(database, quotas.transcripts()::limitOf)),
                Loop.inBatches(
                        "purge",
                        Duration.ofSeconds(10),
                        () -> TranscriptPurge.resume(database) || HistoryPurge.resume(database)),
                Loop.inBatches(
                        "retention",
                        Duration.ofMinutes(10),
                        () -> retention.expire(clock.now())
                                || HistoryPurge.expire(database, clock.now().minus(settings.historyRetention()))));
        Gauge.builder("sorcerer.outbox", () -> backlog.bytes())
                .baseUnit("bytes")
                .description("Events that are committed and not yet archived")
                .register(meters);
        Gauge.builder("sorcerer.outbox.lag", () -> backlog.age().toMillis() / 1000.0)
                .baseUnit("seconds")
                .description("How long the oldest of them has waited")
                .register(meters);
    }

    @Override
    public List<BindableService> services() {
        return List.of(new TranscriptService(database, streams, pipeline));
    }

    @Override
    public void addRules(Guard guard, Rights rights) {
        guard.rule(
                TranscriptServiceGrpc.getListTranscriptsMethod(),
                (caller, request) -> rights.owner(caller, request.getOwner(), READ));
        guard.rule(
                TranscriptServiceGrpc.getListRunsMethod(),
                (caller, request) -> rights.session(caller, request.getSessionId(), READ));
        guard.rule(
                TranscriptServiceGrpc.getReadTranscriptMethod(),
                (caller, request) ->
                        rights.session(caller, request.getSelection().getSessionId(), READ));
        guard.rule(
                TranscriptServiceGrpc.getExportTranscriptMethod(),
                (caller, request) ->
                        rights.session(caller, request.getSelection().getSessionId(), READ));
        guard.rule(TranscriptServiceGrpc.getRebuildArchiveMethod(), (caller, request) -> rights.operator(caller));
    }

    @Override
    public void start() {
        pipeline.start();
        loops.forEach(Loop::start);
        streams.start();
    }

    @Override
    public Optional<String> problem() {
        return pipeline.problem();
    }

    @Override
    public void close() {
        streams.close();
        pipeline.close();
        loops.forEach(Loop::close);
    }
}
