package lab.sorcerer.machine.internal.compile;

import static java.util.Objects.requireNonNull;

import lab.sorcerer.machine.internal.Computer;
import lab.sorcerer.machine.internal.decode.Routine;
import org.jspecify.annotations.Nullable;

/** One machine's use of the fast tier: it counts what the interpreter runs, and takes over what has become hot. */
public final class HotCode {
    /** From {@link #run}: a RETURN has gone back to a typed line. */
    public static final int RETURNED_TO_TYPED_LINE = -1;

    /** A machine that keeps changing its program or its variables' places waits ever longer, up to this many times. */
    private static final int MOST_PATIENCE = 1024;

    private static final int REGIONS_PER_DOUBLING = 32;

    private final Computer computer;
    private final CompiledRegions regions;
    private @Nullable Activation activation;
    private @Nullable Binding latest;
    private int requested;
    private int threshold;

    /** Set once a slice has been too short for compiled code, and until the interpreter next jumps backwards. */
    private boolean awaitsLoop;

    private int lastAddress;

    public HotCode(Computer computer, CompiledRegions regions) {
        this.computer = computer;
        this.regions = regions;
        threshold = regions.threshold();
    }

    /**
     * Runs compiled code from a stored statement, if there is any that can.
     *
     * @return the address of the next statement, which is the same one if nothing ran; or a {@link #partway} place; or
     *     {@link #RETURNED_TO_TYPED_LINE}
     */
    public int run(Routine statement, int address) {
        // The JVM optimizes only for the ways in that it has seen, so a slice's first entry is at the top of a loop.
        awaitsLoop &= address > lastAddress;
        lastAddress = address;
        if (statement.compiled instanceof Binding binding) {
            return awaitsLoop ? address : enter(binding, address);
        }
        if (++statement.heat > threshold) {
            compileAround(statement, address);
        }
        return address;
    }

    private int enter(Binding binding, int address) {
        Activation running = requireNonNull(activation);
        if (!running.fitsSlice(binding)) {
            awaitsLoop = true;
            return address;
        }
        if (!binding.isWorthEntering()) {
            return address;
        }
        long before = computer.clock.statements;
        int place = address;
        if (running.start()) {
            try {
                place = runRegions(running, binding, address);
            } finally {
                running.finish();
            }
        }
        if (!awaitsLoop) {
            binding.entered(computer.clock.statements - before);
        }
        lastAddress = place;
        return place;
    }

    /** Goes from region to region, with the variables left unpacked, until one cannot run. */
    private int runRegions(Activation running, Binding first, int address) {
        Binding binding = first;
        int place = address;
        while (true) {
            CompiledCode code = binding.compilation.code();
            if (code == null || (binding.checkedAt != running.entries && !check(running, binding))) {
                if (binding.compilation.isEvicted()) {
                    binding.unbind();
                }
                return place;
            }
            if (!running.admit(binding)) {
                awaitsLoop = !running.fitsSlice(binding);
                return place;
            }
            place = code.run(running, place);
            Routine next = place >>> 16 == 0 ? computer.code.decodedAt(place) : null;
            if (next == null || !(next.compiled instanceof Binding following) || running.isStopped()) {
                latest = binding;
                return place;
            }
            binding = following;
        }
    }

    private boolean check(Activation running, Binding binding) {
        if (!running.suits(binding)) {
            binding.unbind();
            return false;
        }
        return running.prepare(binding);
    }

    /** A place within a statement, from which the interpreter must go on. Its operands are on the interpreter's stack. */
    static int partway(int address, int index) {
        return (index + 1) << 16 | address;
    }

    /** The index of the next instruction; −1 if the statement at that place has yet to start. */
    public static int index(int place) {
        return (place >>> 16) - 1;
    }

    /** The statement that the code last left partway, as it was when it started. */
    public Routine leftPartway(int address) {
        return requireNonNull(latest).routineAt(address);
    }

    private void compileAround(Routine statement, int address) {
        if (activation == null) {
            activation = new Activation(computer);
        }
        Region region = new RegionFinder(computer, activation.variables).around(address);
        statement.heat = 1;
        if (region.statements().isEmpty()) {
            return;
        }
        requested++;
        threshold = regions.threshold() * Math.min(MOST_PATIENCE, 1 << Math.min(16, requested / REGIONS_PER_DOUBLING));
        Compilation compilation = regions.compile(region);
        if (compilation != null) {
            new Binding(region, compilation).bind();
        }
    }
}
