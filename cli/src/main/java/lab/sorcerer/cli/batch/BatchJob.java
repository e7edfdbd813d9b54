package lab.sorcerer.cli.batch;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A job as its JSON gave it. A field that was absent is null. No number is negative, and the rest is yet to be checked.
 *
 * @param program a program file in any form
 */
@SuppressWarnings("ArrayRecordComponent") // Jobs are passed on, and never compared.
public record BatchJob(
        @Nullable Integer ramKb,
        byte @Nullable [] program,
        String keys,
        byte @Nullable [] tape1,
        byte @Nullable [] tape2,
        @Nullable Long maxOutput,
        @Nullable Long maxStatements,
        @Nullable Long maxCycles,
        List<Range> reads) {
    public record Range(int address, int length) {}
}
