package lab.sorcerer.machine;

import java.util.concurrent.Executor;
import lab.sorcerer.machine.internal.compile.CompiledRegions;

/**
 * Makes machines that run flat out several times faster, by compiling their hot loops to JVM bytecode. It never changes
 * a result. Share one among all the machines of a process: it is thread-safe, and those that run the same program share
 * the code.
 */
public final class Accelerator {
    /** How often a statement is interpreted before it is compiled. */
    private static final int HOT = 1000;

    /** How many regions have code, at some tens of kilobytes each with the JVM's machine code. */
    private static final int MOST_REGIONS = 512;

    final CompiledRegions regions;

    Accelerator(CompiledRegions regions) {
        this.regions = regions;
    }

    /** Compiles on the given executor, for which one background thread is enough. Machines run on meanwhile. */
    public static Accelerator on(Executor executor) {
        return new Accelerator(new CompiledRegions(executor, HOT, MOST_REGIONS));
    }
}
