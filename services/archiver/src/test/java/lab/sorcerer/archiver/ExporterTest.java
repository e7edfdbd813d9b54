package lab.sorcerer.archiver;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.util.JsonFormat;
import com.google.protobuf.util.Timestamps;
import java.util.List;
import lab.sorcerer.proto.events.v1.Event;
import lab.sorcerer.proto.events.v1.Output;
import lab.sorcerer.proto.v1.TranscriptFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import org.junit.jupiter.api.Test;

class ExporterTest {
    @Test
    void asciicastHasAHeaderAndTimeThatNeverGoesBack() {
        String cast = new Exporter(TranscriptFormat.TRANSCRIPT_FORMAT_ASCIICAST)
                .write(List.of(output(5_000, "A\"\r"), output(6_500, "\nB"), output(6_000, "C")));

        assertThat(cast).isEqualTo("""
                {"version":2,"width":64,"height":30,"timestamp":5,"idle_time_limit":5}
                [0.000,"o","A\\"\\r\\n"]
                [1.500,"o","B"]
                [1.500,"o","C"]
                """);
    }

    @Property(tries = 200, seed = "1978")
    void jsonKeepsEveryByteAndHoldsNothingThatATerminalObeys(@ForAll @CharRange(from = 0, to = 0xFF) String text)
            throws Exception {
        String line = new Exporter(TranscriptFormat.TRANSCRIPT_FORMAT_JSON_LINES).write(List.of(output(0, text)));

        Event.Builder read = Event.newBuilder();
        JsonFormat.parser().merge(line, read);
        assertThat(read.getOutput().getText()).isEqualTo(text);
        assertThat(line).matches("\\P{Cc}*\n");
    }

    private static Event output(long millis, String text) {
        return Event.newBuilder()
                .setTime(Timestamps.fromMillis(millis))
                .setOutput(Output.newBuilder().setText(text))
                .build();
    }
}
