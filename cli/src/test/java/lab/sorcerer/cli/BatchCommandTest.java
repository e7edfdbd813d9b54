package lab.sorcerer.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BatchCommandTest {
    private static final String GOOD = "{\"id\":\"good\",\"keys\":\"?CHR$(153)\\r\"}\n";

    private static List<Object> field(Call call, String name) {
        return call.out()
                .lines()
                .map(line -> (Object) ((Map<?, ?>) Json.read(line)).get(name))
                .toList();
    }

    @Test
    void aResultHasEveryField() {
        // The program is 10 LPRINT 7:CSAVE A.
        String job = """
                {"id":{"a":[1,true]},"program":"MTAgTFBSSU5UIDc6Q1NBVkUgQQ==","keys":"RUN\\r","read":[{"address":471,"length":2}]}""";
        Call call = Call.of(job, "batch");
        assertThat(call.out())
                .startsWith("{\"id\":{\"a\":[1,true]},\"output\":\"RUN\\r\\n")
                .contains(
                        "\"stop\":\"WAITING_FOR_KEYS\",\"memory\":[\"0a00\"],\"recorded1\":\"AAAA",
                        "\"printer\":\" 7 \\r",
                        "\"statements\":3");
        assertThat(call.exitCode()).isZero();
        assertThat(Call.of(job, "batch", "--snapshot-every", 1)).isEqualTo(call);
    }

    @Test
    void resultsKeepTheOrderOfTheJobs() {
        List<String> ids = IntStream.range(0, 300).mapToObj(String::valueOf).toList();
        String jobs = ids.stream()
                .map(id -> "{\"id\":\"" + id + "\",\"keys\":\"FOR I=1 TO " + (id.endsWith("7") ? 20_000 : 1)
                        + ":NEXT\\r\"}")
                .collect(Collectors.joining("\r\n\r\n"));
        assertThat(field(Call.of(jobs, "batch"), "id")).isEqualTo(ids);
    }

    @Test
    void takesJobsAsWindowsSavesThem() {
        Call plain = Call.of(GOOD, "batch");
        assertThat(plain.out()).contains("\\u0099");
        assertThat(Call.of("\uFEFF" + GOOD, "batch")).isEqualTo(plain);
        assertThat(Call.reading(new ByteArrayInputStream(GOOD.getBytes(UTF_16)), "batch"))
                .isEqualTo(plain);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"keys":                       | not valid JSON
            {} {}                          | not valid JSON
            [1]                            | a job is a JSON object
            {"ramKb":12}                   | ramKb is 8, 16, 32 or 48
            {"maxOutput":-1}               | maxOutput must be a whole number
            {"maxStatements":1e999999999}  | maxStatements must be a whole number
            {"maxStatements":1.5}          | maxStatements must be a whole number
            {"keys":5}                     | keys must be a string
            {"keys":"♥"}                   | U+00FF
            {"tape1":"*"}                  | tape1 must be Base64
            {"program":"SEVMTE8="}         | program: the file has no numbered line
            {"read":[{"address":1}]}       | read must be a list
            """)
    void aBadJobGetsAnErrorAndTheRestRun(String bad, String cause) {
        Call call = Call.of(GOOD + bad + "\n" + GOOD, "batch");
        assertThat(field(call, "stop")).containsExactly("WAITING_FOR_KEYS", null, "WAITING_FOR_KEYS");
        assertThat(field(call, "error").get(1)).asString().contains(cause);
        assertThat(call.err())
                .startsWith("sorcerer: 1 of 3 jobs could not run; job 2")
                .hasLineCount(1);
        assertThat(call.exitCode()).isEqualTo(1);
    }
}
