package lab.sorcerer.course.folder;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A piece of JSON that knows its place, so that each refusal names the line.
 *
 * @param value a map or list of these, a string, a BigDecimal or a boolean
 */
record JsonValue(Place place, Object value) {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_LEADING_DECIMAL_POINT_FOR_NUMBERS)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(10)
                    .maxNumberLength(40)
                    .build())
            .build();
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{([A-Za-z]\\w*)}");
    private static final int LONGEST_TEXT = 4_000;
    private static final double LARGEST_NUMBER = 2e38;

    /** Reads a text whose first line is at the place. */
    static JsonValue parse(String text, Place start) {
        try (JsonParser parser = FACTORY.createParser(text)) {
            start.require(parser.nextToken() != null, "there is no JSON here");
            JsonValue whole = read(parser, start);
            start.require(parser.nextToken() == null, "more follows the JSON's closing bracket");
            return whole;
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            throw start.below(at == null ? 0 : at.getLineNr() - 1)
                    .wrong("not valid JSON: "
                            + e.getOriginalMessage().replaceAll("(?s)\\s*\\((start marker|for \\w+ starting).*", ""));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static JsonValue read(JsonParser parser, Place start) throws IOException {
        Place place = start.below(parser.currentTokenLocation().getLineNr() - 1);
        JsonToken token = parser.currentToken();
        if (token == JsonToken.START_OBJECT) {
            Map<String, JsonValue> fields = new LinkedHashMap<>();
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                parser.nextToken();
                JsonValue field = read(parser, start);
                field.place.require(fields.put(name, field) == null, '"' + name + "\" is given twice");
            }
            return new JsonValue(place, fields);
        }
        if (token == JsonToken.START_ARRAY) {
            List<JsonValue> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(read(parser, start));
            }
            return new JsonValue(place, items);
        }
        place.require(token != JsonToken.VALUE_NULL, "leave a field out, in place of null");
        if (token.isNumeric()) {
            double size = Math.abs(parser.getDoubleValue());
            place.require(size < LARGEST_NUMBER, "the Sorcerer has no number so large");
            return new JsonValue(place, size < 1 / LARGEST_NUMBER ? BigDecimal.ZERO : new BigDecimal(parser.getText()));
        }
        return new JsonValue(place, token.isBoolean() ? (Object) parser.getBooleanValue() : parser.getText());
    }

    boolean isList() {
        return value instanceof List;
    }

    boolean isObject() {
        return value instanceof Map;
    }

    @SuppressWarnings("unchecked") // Only read makes maps.
    Map<String, JsonValue> fields() {
        place.require(isObject(), "expected {…}");
        return (Map<String, JsonValue>) value;
    }

    /** One thing alone is a list of one. */
    @SuppressWarnings("unchecked") // Only read makes lists.
    List<JsonValue> items() {
        return isList() ? (List<JsonValue>) value : List.of(this);
    }

    /** A number is written out. */
    String text() {
        if (value instanceof BigDecimal number) {
            return number.toPlainString();
        }
        place.require(value instanceof String, "expected a text in quotes, or a number");
        return (String) value;
    }

    List<String> texts() {
        return items().stream().map(JsonValue::text).toList();
    }

    double number() {
        place.require(value instanceof BigDecimal, "expected a number");
        return ((BigDecimal) value).doubleValue();
    }

    int whole(int lowest, int highest) {
        double number = number();
        place.require(
                number == Math.rint(number) && number >= lowest && number <= highest,
                "expected a whole number from " + lowest + " to " + highest);
        return (int) number;
    }

    boolean flag() {
        place.require(value instanceof Boolean, "expected true or false");
        return (Boolean) value;
    }

    /** With each {@code {name}} in its texts replaced. A list that is put into a list gives its items. */
    JsonValue with(Map<String, JsonValue> values) {
        if (isObject()) {
            Map<String, JsonValue> filled = new LinkedHashMap<>();
            fields().forEach((name, field) -> filled.put(name, field.with(values)));
            return new JsonValue(place, filled);
        }
        if (isList()) {
            List<JsonValue> filled = new ArrayList<>();
            for (JsonValue item : items()) {
                filled.addAll(item.with(values).items());
                place.require(filled.size() <= LONGEST_TEXT, "this list is too long");
            }
            return new JsonValue(place, filled);
        }
        return value instanceof String text ? filled(text, values) : this;
    }

    private JsonValue filled(String text, Map<String, JsonValue> values) {
        Matcher found = PLACEHOLDER.matcher(text);
        if (found.matches()) {
            return new JsonValue(place, named(found.group(1), values).value());
        }
        StringBuilder filled = new StringBuilder();
        for (found.reset(); found.find(); ) {
            // In a pattern, \p{L} is no placeholder.
            if (!text.regionMatches(true, found.start() - 2, "\\p", 0, 2)) {
                String written = String.join(" ", named(found.group(1), values).texts());
                found.appendReplacement(filled, Matcher.quoteReplacement(written));
                place.require(filled.length() <= LONGEST_TEXT, "this text is too long");
            }
        }
        return new JsonValue(place, found.appendTail(filled).toString());
    }

    private JsonValue named(String name, Map<String, JsonValue> values) {
        JsonValue named = values.get(name);
        if (named == null) {
            throw place.wrong("a case has no \"" + name + "\" in its \"with\"");
        }
        return named;
    }
}
