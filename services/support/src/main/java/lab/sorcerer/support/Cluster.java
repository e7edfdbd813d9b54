package lab.sorcerer.support;

import io.grpc.ClientInterceptor;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.stub.MetadataUtils;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.Node;
import lab.sorcerer.storage.NodeTable;
import lab.sorcerer.storage.StorageException;
import lab.sorcerer.support.access.Tokens;
import org.slf4j.LoggerFactory;

/** This process among the others: its heartbeat, who else is alive, and a channel to each. */
public final class Cluster implements AutoCloseable {
    private static final Duration BEAT = Duration.ofMillis(400);

    /** While no worker has a session, no lease is at stake. */
    private static final Duration BEAT_AT_REST = Duration.ofSeconds(1);
    /** Half of the lease: a longer silence is treated as if the lease may have run out. */
    private static final Duration LAPSE = Duration.ofMillis(1_500);

    private final Database database;
    private final Node self;
    private final NodeChannels channels;
    private final String token = Tokens.generate();
    private final byte[] tokenHash = Tokens.hash(token);
    private final Loop heartbeat = new Loop("heartbeat", this::beat);
    private volatile List<Node> alive = List.of();
    private volatile IntSupplier load = () -> 0;
    private volatile Runnable afterLapse = () -> {};
    private volatile Runnable onRunnable = () -> {};
    private volatile int capacity;
    private volatile boolean draining;
    private volatile long lastBeat = System.nanoTime();
    private volatile long steadySince = lastBeat;

    public Cluster(Database database, String name, Set<Role> roles, String address, NodeChannels channels) {
        this.database = database;
        this.channels = channels;
        Set<String> labels = roles.stream().map(Role::label).collect(Collectors.toSet());
        self = new Node(name + "/" + Ids.random(), name, labels, channels.advertised(address), 0, 0, false);
    }

    /** Makes this process known. Call it once the port is open. */
    public void join() {
        database.run(NodeTable::removeLongDead);
        beat();
        heartbeat.start();
    }

    public String id() {
        return self.id();
    }

    public String name() {
        return self.name();
    }

    /** Says where the load in each heartbeat comes from, and what to do when others may have thought us dead. */
    public void report(IntSupplier load, int capacity, Runnable afterLapse) {
        this.capacity = capacity;
        this.load = load;
        this.afterLapse = afterLapse;
    }

    /** Says what to do when a heartbeat finds that some session should be running. */
    public void whenRunnable(Runnable action) {
        onRunnable = action;
    }

    /** Whether no worker had a session in memory at the last heartbeat, and this process has none now. */
    public boolean isAtRest() {
        return load.getAsInt() == 0 && alive.stream().allMatch(node -> node.load() == 0);
    }

    /** Tells the others to send no more work here. */
    public void drain() {
        draining = true;
        heartbeat.wake();
    }

    public boolean isDraining() {
        return draining;
    }

    /** Whether PostgreSQL has taken a heartbeat lately. */
    public boolean isConnected() {
        return !alive.isEmpty() && System.nanoTime() - lastBeat < 2 * LAPSE.toNanos();
    }

    /** Whether our heartbeats have got through for so long that another node's silence is no outage of PostgreSQL. */
    public boolean isSteady() {
        return lastBeat - steadySince > LAPSE.toNanos();
    }

    /** The nodes with a role that were alive at the last heartbeat. */
    public List<Node> alive(Role role) {
        return alive.stream()
                .filter(node -> node.roles().contains(role.label()))
                .toList();
    }

    /** The nodes with a role that take new work, least loaded first, and in a random order among equals. */
    public List<Node> available(Role role) {
        List<Node> nodes = new ArrayList<>(alive(role));
        nodes.removeIf(Node::draining);
        Collections.shuffle(nodes, ThreadLocalRandom.current());
        nodes.sort(Comparator.comparingInt(Node::load));
        return nodes;
    }

    /** The refusal for one more session, if the workers have all that they welcome. Those who are in are not asked. */
    public Optional<Status> overload() {
        List<Node> workers = available(Role.WORKER);
        int capacity = workers.stream().mapToInt(Node::capacity).sum();
        return workers.isEmpty() || workers.stream().mapToInt(Node::load).sum() < capacity
                ? Optional.empty()
                : Optional.of(GrpcErrors.serverFull(
                                GrpcErrors.LATER,
                                "the server is full, with " + capacity
                                        + " sessions in use; try again later, or have a worker added")
                        .getStatus());
    }

    /** A channel to a node. Its calls fail once the node is dead or frozen. */
    public ManagedChannel channel(Node node) {
        return channels.to(node);
    }

    /** A channel to any node that has the role and takes work, or else the refusal. */
    public ManagedChannel channel(Role role) {
        List<Node> nodes = available(role);
        if (nodes.isEmpty()) {
            throw GrpcErrors.unavailable("no " + role.label() + " is running");
        }
        return channel(nodes.get(ThreadLocalRandom.current().nextInt(nodes.size())));
    }

    /** Signs calls as the platform's own. The token is this process's alone, and its hash is in our row. */
    public ClientInterceptor credentials() {
        return MetadataUtils.newAttachHeadersInterceptor(Tokens.header(token));
    }

    private Duration beat() {
        long began = System.nanoTime();
        Node now = new Node(self.id(), self.name(), self.roles(), self.address(), load.getAsInt(), capacity, draining);
        NodeTable.Roll roll = database.call(sql -> NodeTable.beat(sql, now, tokenHash));
        alive = roll.alive();
        boolean lapsed = System.nanoTime() - lastBeat > LAPSE.toNanos();
        lastBeat = began;
        if (lapsed) {
            steadySince = began;
            afterLapse.run();
        }
        if (isSteady()) {
            channels.keepOnly(alive);
        }
        if (roll.anyRunnable()) {
            onRunnable.run();
        }
        return isAtRest() && isSteady() && !roll.anyRunnable() ? BEAT_AT_REST : BEAT;
    }

    @Override
    public void close() {
        heartbeat.close();
        channels.close();
        try {
            database.run(sql -> NodeTable.remove(sql, self.id()));
        } catch (StorageException e) {
            LoggerFactory.getLogger(Cluster.class).info("could not sign off; the lease will run out by itself");
        }
    }
}
