package lab.sorcerer.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Timestamps;
import io.grpc.StatusRuntimeException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;

/** One page of a listing. Its token holds the sort key of the last item before it. */
public final class Page {
    private static final int DEFAULT_SIZE = 100;
    private static final Instant END_OF_TIME = Instant.parse("9999-01-01T00:00:00Z");

    private final int size;
    private final String key;

    public Page(int size, String token) {
        this.size = size == 0 ? DEFAULT_SIZE : (int) Math.min(Integer.toUnsignedLong(size), Limits.PAGE_SIZE);
        try {
            key = Requests.name("page_token", new String(Base64.getUrlDecoder().decode(token), UTF_8));
        } catch (IllegalArgumentException e) {
            throw badToken();
        }
    }

    /** The sort key of a listing that is by time and then id. */
    public static String key(Timestamp time, String id) {
        return Timestamps.toMicros(time) + " " + id;
    }

    public int size() {
        return size;
    }

    /** The key as text; empty for the first page. */
    public String text() {
        return key;
    }

    /** The key as a number, or {@code start} for the first page. */
    public long number(long start) {
        if (key.isEmpty()) {
            return start;
        }
        String digits = key.split(" ", 2)[0];
        if (!digits.matches("[0-9]{1,17}")) {
            throw badToken();
        }
        return Long.parseLong(digits);
    }

    /** The time of a {@link #key}; for the first page, later than any. */
    public Instant time() {
        return key.isEmpty() ? END_OF_TIME : Instant.EPOCH.plus(number(0), ChronoUnit.MICROS);
    }

    /** The id of a {@link #key}. */
    public String id() {
        return key.substring(key.indexOf(' ') + 1);
    }

    /** The token of the page after these items; empty if they did not fill this one. */
    public <T> String nextToken(List<T> items, Function<T, String> keyOf) {
        return items.size() < size ? "" : token(keyOf.apply(items.get(size - 1)));
    }

    /** The token of the page after the item with that key. */
    public static String token(String key) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(key.getBytes(UTF_8));
    }

    private static StatusRuntimeException badToken() {
        return GrpcErrors.invalid("page_token is not one that this listing gave");
    }
}
