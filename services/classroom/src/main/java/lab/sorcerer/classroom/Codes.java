package lab.sorcerer.classroom;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.hash.Hashing;
import java.math.BigInteger;
import java.security.SecureRandom;
import java.util.Locale;
import java.util.stream.IntStream;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Requests;

/** Codes that a child can copy from a board: no vowels, so no words, and no two signs that look alike. */
final class Codes {
    private static final String SIGNS = "BCDFGHJKMNPQRTVWXY234679";
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final int PERSONAL_LENGTH = 12;
    private static final int SHORTEST_REQUEST_ID = 16;

    private Codes() {}

    /** 36 bits. */
    static String join() {
        return random(8);
    }

    /** 55 bits. */
    static String personal() {
        return random(PERSONAL_LENGTH);
    }

    /** The same each time that a student's code is asked for with this {@link #secretRequestId}. */
    static String personal(String studentId, String requestId) {
        BigInteger bits = new BigInteger(
                1,
                Hashing.hmacSha256(requestId.getBytes(UTF_8))
                        .hashString(studentId, UTF_8)
                        .asBytes());
        BigInteger base = BigInteger.valueOf(SIGNS.length());
        return spelled(IntStream.range(0, PERSONAL_LENGTH)
                .map(place -> bits.divide(base.pow(place)).mod(base).intValue()));
    }

    /** A request id that can be traded for a personal code, and so must be empty, or too long to guess. */
    static String secretRequestId(String given) {
        if (!Requests.id("request_id", given).isEmpty() && given.length() < SHORTEST_REQUEST_ID) {
            throw GrpcErrors.invalid("request_id must have at least " + SHORTEST_REQUEST_ID + " characters");
        }
        return given;
    }

    /** A code as it was typed, in the form in which it was given out. */
    static String tidy(String field, String typed) {
        return grouped(Requests.id(field, typed).toUpperCase(Locale.ROOT).replaceAll("[\\p{Z}\\p{Pd}]", ""));
    }

    private static String random(int length) {
        return spelled(RANDOM.ints(length, 0, SIGNS.length()));
    }

    private static String spelled(IntStream signs) {
        StringBuilder code = new StringBuilder();
        signs.forEach(index -> code.append(SIGNS.charAt(index)));
        return grouped(code.toString());
    }

    private static String grouped(String code) {
        return String.join("-", Splitter.fixedLength(4).split(code));
    }
}
