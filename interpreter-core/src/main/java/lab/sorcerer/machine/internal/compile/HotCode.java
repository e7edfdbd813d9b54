package lab.sorcerer.machine.internal.compile;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import lab.sorcerer.machine.internal.Computer;
import lab.sorcerer.machine.internal.decode.Routine;
import org.jspecify.annotations.Nullable;

/** One machine's use of the fast tier: it counts what the interpreter runs, and takes over what has become hot. */
public final class HotCode {
    /** From {@link #run}: a RETURN has gone back to a typed line. */
    public static final int RETURNED_TO_TYPED_LINE = -1;

    /** The heat of a statement that is not worth looking at again. */
    private static final int COLD = Integer.MIN_VALUE;

    /** A machine that keeps changing its program or its variables' places waits ever longer, up to this many times. */
    private static final int MOST_PATIENCE = 1024;

    private static final int REGIONS_PER_DOUBLING = 16;

    private final Computer computer;
    private final CompiledRegions regions;
    private @Nullable Activation latest;
    private int requested;

    public HotCode(Computer computer, CompiledRegions regions) {
        this.computer = computer;
        this.regions = regions;
        computer.code.onForget(() -> {
            if (latest != null) {
                latest.stop();
            }
        });
    }

    /**
     * Runs compiled code from a stored statement, if there is any that can.
     *
     * @return the address of the next statement, which is the same one if nothing ran; or a {@link #partway} place; or
     *     {@link #RETURNED_TO_TYPED_LINE}
     */
    public int run(Routine statement, int address) {
        if (!(statement.compiled instanceof Activation activation)) {
            if (++statement.heat > threshold()) {
                compileAround(statement, address);
            }
            return address;
        }
        if (!activation.isCompiled() || !activation.fitsSlice()) {
            return address;
        }
        if (!activation.isWorthwhile() || !activation.fitsLayout()) {
            unbind(activation, activation.isWorthwhile() ? 1 : COLD);
            return address;
        }
        latest = activation;
        return activation.run(address);
    }

    /** A place after THEN, from which the interpreter must go on. */
    static int partway(int address, int index) {
        return index << 16 | address;
    }

    /** The index of the next instruction; 0 if the place is the start of a statement. */
    public static int index(int place) {
        return place >>> 16;
    }

    /** The statement that the code last left partway, as it was when it started. */
    public Routine leftPartway(int address) {
        return Objects.requireNonNull(Objects.requireNonNull(latest).routines().get(address));
    }

    private int threshold() {
        return regions.threshold() * Math.min(MOST_PATIENCE, 1 << Math.min(16, requested / REGIONS_PER_DOUBLING));
    }

    private void compileAround(Routine statement, int address) {
        Region region = new RegionFinder(computer).around(address);
        if (region.statements().isEmpty()) {
            statement.heat = COLD;
            return;
        }
        requested++;
        statement.heat = 1;
        CompletableFuture<CompiledCode> code = regions.compile(region);
        if (code != null) {
            Activation activation = new Activation(computer, region, code);
            activation.routines().values().forEach(routine -> routine.compiled = activation);
        }
    }

    private static void unbind(Activation activation, int heat) {
        for (Routine routine : activation.routines().values()) {
            if (routine.compiled == activation) {
                routine.compiled = null;
                routine.heat = heat;
            }
        }
    }
}
