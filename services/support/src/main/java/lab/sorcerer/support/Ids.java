package lab.sorcerer.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.common.io.BaseEncoding;
import java.util.UUID;

/** Ids of sixteen letters and digits: 80 bits. */
public final class Ids {
    private static final BaseEncoding DIGITS = BaseEncoding.base32().lowerCase();

    private Ids() {}

    public static String random() {
        return of(UUID.randomUUID().toString());
    }

    /** The id of what a request creates: the same when the request is sent again, unless it has no request id. */
    public static String forRequest(String owner, String purpose, String requestId) {
        return requestId.isEmpty() ? random() : of(owner + "\n" + purpose + "\n" + requestId);
    }

    private static String of(String text) {
        return DIGITS.encode(Hashing.sha256().hashString(text, UTF_8).asBytes(), 0, 10);
    }
}
