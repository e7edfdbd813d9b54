package lab.sorcerer.classroom;

import com.google.common.base.Ticker;
import io.grpc.BindableService;
import io.grpc.MethodDescriptor;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import lab.sorcerer.proto.v1.StudentServiceGrpc;
import lab.sorcerer.storage.Database;
import lab.sorcerer.support.Cluster;
import lab.sorcerer.support.RoleService;
import lab.sorcerer.support.access.Guard;
import lab.sorcerer.support.access.Quotas;
import lab.sorcerer.support.access.Rights;

/** The classroom, as the server starts and stops it. */
public final class ClassroomRole implements RoleService {
    /** The methods that need no token. A gateway must know them, though it may only pass them on. */
    public static final Set<MethodDescriptor<?, ?>> OPEN = Set.of(
            StudentServiceGrpc.getJoinLabMethod(),
            StudentServiceGrpc.getRejoinLabMethod(),
            StudentServiceGrpc.getAskToReturnMethod());

    private final LabWatchers watchers;
    private final List<BindableService> services;

    /** @param origins where other computers reach the page, likeliest first */
    public ClassroomRole(Database database, Quotas quotas, Cluster cluster, Supplier<List<String>> origins) {
        watchers = new LabWatchers(database);
        Peers peers = new Peers(cluster);
        SlowCalls slow = new SlowCalls();
        JoinRateLimiter joinLimiter = new JoinRateLimiter(Ticker.systemTicker());
        LabCourses courses = new LabCourses(database);
        Markbook markbook = new Markbook(
                database, List.of(new AssignmentColumns(database, peers), new CourseColumns(database, courses)));
        services = List.of(
                new AccountService(database, quotas, slow, origins),
                new LabService(database, quotas, peers, slow, joinLimiter, watchers, markbook),
                new ClassListService(database, slow),
                new MarkbookService(database, slow, markbook),
                new StudentService(database, joinLimiter, watchers),
                new AssignmentService(database, quotas, peers, slow),
                new CourseService(database, peers, slow, courses),
                new ShareService(database));
    }

    @Override
    public List<BindableService> services() {
        return services;
    }

    @Override
    public void addRules(Guard guard, Rights rights) {
        ClassroomRules.addTo(guard, rights);
    }

    @Override
    public void start() {
        watchers.start();
    }

    @Override
    public void close() {
        watchers.close();
    }
}
