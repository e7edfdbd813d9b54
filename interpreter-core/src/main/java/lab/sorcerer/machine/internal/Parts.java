package lab.sorcerer.machine.internal;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import lab.sorcerer.machine.Machine;
import org.jspecify.annotations.Nullable;

/** The inside of a {@link Machine}, for the packages of this library that the public interface does not serve. */
public record Parts(Computer computer, Sequencer sequencer) {
    private static @Nullable Function<Machine, Parts> opener;

    /** {@link Machine} calls this as it is loaded. */
    public static void openWith(Function<Machine, Parts> function) {
        opener = function;
    }

    public static Parts of(Machine machine) {
        return requireNonNull(opener).apply(machine);
    }
}
