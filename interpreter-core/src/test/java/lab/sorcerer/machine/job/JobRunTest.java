package lab.sorcerer.machine.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JobRunTest {
    private static Job.Builder typing(String... lines) {
        return Job.builder().keys(String.join("\r", lines) + "\r");
    }

    @Test
    void endsWhatWouldNeverEnd() {
        assertThat(new JobRun(typing("WAIT 9,1,1").build()).finish().stop()).isEqualTo(JobResult.Stop.WAITING_FOR_PORT);
        assertThat(usr(0x76).stop()).isEqualTo(JobResult.Stop.HALTED);
        assertThat(usr(0xCD, 0x18, 0xE0, 0x18, 0xFB).stop()).isEqualTo(JobResult.Stop.CYCLE_LIMIT);
    }

    private static JobResult usr(int... code) {
        byte[] bytes = new byte[code.length];
        IntStream.range(0, code.length).forEach(index -> bytes[index] = (byte) code[index]);
        return new JobRun(
                        typing("POKE 260,0:POKE 261,0:X=USR(0)").block(0, bytes).build())
                .finish();
    }

    @Test
    void slicingDoesNotChangeWhereACycleLimitFalls() {
        Job job = typing("10 I=I+1:PRINT I;:LPRINT I:GOTO 10", "RUN")
                .maxCycles(5_000_000)
                .build();
        JobRun sliced = new JobRun(job);
        int slices = 1;
        while (!sliced.advance(7777)) {
            slices++;
        }
        JobResult whole = new JobRun(job).finish();
        assertThat(slices).isGreaterThan(100);
        assertThat(whole.stop()).isEqualTo(JobResult.Stop.CYCLE_LIMIT);
        assertThat(whole.printer()).startsWith(" 1 \r\n 2 \r\n");
        assertThat(sliced.result()).usingRecursiveComparison().isEqualTo(whole);
    }

    @Test
    void namesABadField() {
        assertThatThrownBy(() -> Job.builder().ramKb(4)).hasMessageContaining("ramKb");
        assertThatThrownBy(() -> Job.builder().keys("€")).hasMessageContaining("keys");
        assertThatThrownBy(() -> Job.builder().read(65535, 2)).hasMessageContaining("read");
        assertThatThrownBy(() -> Job.builder().maxOutput(-1)).hasMessageContaining("maxOutput");
    }
}
