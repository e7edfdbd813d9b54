package lab.sorcerer.machine.job;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@link Job} did. In each text, a character U+0000 to U+00FF stands for the byte of that value. */
public final class JobResult {
    /** Why a job ended. */
    public enum Stop {
        /** A line is wanted, and the keys are used up. This is how a program that runs to its end stops. */
        WAITING_FOR_KEYS,
        WAITING_FOR_TAPE,
        /** WAIT is watching a port that nothing will change. */
        WAITING_FOR_PORT,
        OUTPUT_LIMIT,
        STATEMENT_LIMIT,
        /** The job's own limit, or {@link JobRun#LONGEST_STALL}. */
        CYCLE_LIMIT,
        /** Machine code ran HALT. */
        HALTED
    }

    private final String output;
    private final String printer;
    private final Stop stop;
    private final List<String> memory;
    private final List<byte[]> recorded;
    private final long statements;
    private final long cycles;

    JobResult(
            String output,
            String printer,
            Stop stop,
            List<String> memory,
            List<byte[]> recorded,
            long statements,
            long cycles) {
        this.output = output;
        this.printer = printer;
        this.stop = stop;
        this.memory = List.copyOf(memory);
        this.recorded = List.copyOf(recorded);
        this.statements = statements;
        this.cycles = cycles;
    }

    /** Every byte sent to the output device after the first READY, the echo of typed keys included. */
    public String output() {
        return output;
    }

    public String printer() {
        return printer;
    }

    public Stop stop() {
        return stop;
    }

    /** One lower-case hex string for each read. */
    public List<String> memory() {
        return memory;
    }

    /** The bytes written to unit 1, or null if there were none. */
    public byte @Nullable [] recorded1() {
        return recorded(0);
    }

    public byte @Nullable [] recorded2() {
        return recorded(1);
    }

    private byte @Nullable [] recorded(int index) {
        return recorded.get(index).length == 0 ? null : recorded.get(index).clone();
    }

    public long statements() {
        return statements;
    }

    public long cycles() {
        return cycles;
    }
}
