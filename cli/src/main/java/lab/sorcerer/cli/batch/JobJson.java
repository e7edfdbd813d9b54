package lab.sorcerer.cli.batch;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lab.sorcerer.cli.Json;
import org.jspecify.annotations.Nullable;

/** One line of JSON as a job, and its result as another. A bad job is an {@link IllegalArgumentException}. */
final class JobJson {
    private final Map<?, ?> fields;

    JobJson(String line) {
        if (!(Json.read(line) instanceof Map<?, ?> object)) {
            throw new IllegalArgumentException("a job is a JSON object, such as {\"id\":1,\"keys\":\"PRINT 1\\r\"}");
        }
        this.fields = object;
    }

    @Nullable
    Object id() {
        return fields.get("id");
    }

    BatchJob job() {
        Long ramKb = number(fields, "ramKb", Integer.MAX_VALUE);
        String keys = text("keys");
        return new BatchJob(
                ramKb == null ? null : ramKb.intValue(),
                bytes("program"),
                keys == null ? "" : keys,
                bytes("tape1"),
                bytes("tape2"),
                number(fields, "maxOutput", Long.MAX_VALUE),
                number(fields, "maxStatements", Long.MAX_VALUE),
                number(fields, "maxCycles", Long.MAX_VALUE),
                ranges());
    }

    private @Nullable String text(String name) {
        Object value = fields.get(name);
        if (value != null && !(value instanceof String)) {
            throw new IllegalArgumentException(name + " must be a string");
        }
        return (String) value;
    }

    private byte @Nullable [] bytes(String name) {
        String text = text(name);
        try {
            return text == null
                    ? null
                    : Base64.getDecoder().decode(text.replace("\n", "").replace("\r", ""));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(name + " must be Base64", e);
        }
    }

    private static @Nullable Long number(Map<?, ?> object, String name, long most) {
        Object value = object.get(name);
        if (value == null) {
            return null;
        }
        if (value instanceof BigDecimal number
                && number.signum() >= 0
                && number.compareTo(BigDecimal.valueOf(most)) <= 0
                && number.stripTrailingZeros().scale() <= 0) {
            return number.longValue();
        }
        throw new IllegalArgumentException(name + " must be a whole number from 0 to " + most);
    }

    private List<BatchJob.Range> ranges() {
        List<BatchJob.Range> ranges = new ArrayList<>();
        Object read = fields.get("read");
        if (read == null) {
            return ranges;
        }
        String shape = "read must be a list such as [{\"address\":0,\"length\":16}]";
        if (!(read instanceof List<?> list)) {
            throw new IllegalArgumentException(shape);
        }
        for (Object item : list) {
            Map<?, ?> range = item instanceof Map<?, ?> object ? object : Map.of();
            Long address = number(range, "address", 0xFFFF);
            Long length = number(range, "length", 0x10000);
            if (address == null || length == null) {
                throw new IllegalArgumentException(shape);
            }
            ranges.add(new BatchJob.Range(address.intValue(), length.intValue()));
        }
        return ranges;
    }

    static String result(@Nullable Object id, BatchResult result) {
        Map<String, @Nullable Object> line = new LinkedHashMap<>();
        line.put("id", id);
        line.put("output", result.output());
        line.put("stop", result.stop());
        if (!result.memory().isEmpty()) {
            line.put("memory", result.memory());
        }
        if (result.recorded1() != null) {
            line.put("recorded1", Base64.getEncoder().encodeToString(result.recorded1()));
        }
        if (result.recorded2() != null) {
            line.put("recorded2", Base64.getEncoder().encodeToString(result.recorded2()));
        }
        if (!result.printer().isEmpty()) {
            line.put("printer", result.printer());
        }
        line.put("statements", result.statements());
        line.put("cycles", result.cycles());
        if (!result.transcript().isEmpty()) {
            line.put("transcript", result.transcript());
        }
        return Json.line(line);
    }

    static String error(@Nullable Object id, String message) {
        Map<String, @Nullable Object> line = new LinkedHashMap<>();
        line.put("id", id);
        line.put("error", message);
        return Json.line(line);
    }
}
