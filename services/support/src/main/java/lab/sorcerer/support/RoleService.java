package lab.sorcerer.support;

import io.grpc.BindableService;
import java.util.List;
import java.util.Optional;
import lab.sorcerer.support.access.Guard;
import lab.sorcerer.support.access.Rights;

/** One role's part of a server process: plain objects, which the server puts on its port. */
public interface RoleService extends AutoCloseable {
    List<BindableService> services();

    /** Gives every method of those services its rule of access. */
    void addRules(Guard guard, Rights rights);

    /** Begins any background work. */
    default void start() {}

    /** What keeps this role from doing its job just now, the database aside. */
    default Optional<String> problem() {
        return Optional.empty();
    }

    /** Finishes or hands over its work. The port is still open. */
    @Override
    default void close() {}
}
