package lab.sorcerer.cli.batch;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a job did, field for field as it is written.
 *
 * @param memory lower-case hex for each range that was asked for
 * @param transcript the id of the transcript that it left on a server, or else empty
 */
@SuppressWarnings("ArrayRecordComponent") // Results are passed on, and never compared.
public record BatchResult(
        String output,
        String printer,
        String stop,
        List<String> memory,
        byte @Nullable [] recorded1,
        byte @Nullable [] recorded2,
        long statements,
        long cycles,
        String transcript) {}
