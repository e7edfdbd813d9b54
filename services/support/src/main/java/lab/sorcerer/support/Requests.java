package lab.sorcerer.support;

import io.grpc.stub.StreamObserver;

/** Checks the fields that many requests have, and answers them. */
public final class Requests {
    private Requests() {}

    public static <T> void reply(StreamObserver<T> observer, T response) {
        observer.onNext(response);
        observer.onCompleted();
    }

    /** A name for people to read, which may be empty. */
    public static String name(String field, String value) {
        return text(field, value, Limits.NAME_LENGTH);
    }

    /** An id that the client made up or was given, which may be empty. */
    public static String id(String field, String value) {
        return text(field, value, Limits.ID_LENGTH);
    }

    public static double speed(double value) {
        if (value == 0 || (value >= 0.01 && value <= 10_000)) {
            return value;
        }
        throw GrpcErrors.invalid("speed must be 0 (flat out), or from 0.01 to 10000");
    }

    /** Keys for a machine. */
    public static String keys(String value) {
        if (value.length() > Limits.KEYS_PER_INPUT) {
            throw GrpcErrors.invalid("one input holds at most " + Limits.KEYS_PER_INPUT + " keys");
        }
        value.codePoints().filter(key -> key > 0xFF).findFirst().ifPresent(key -> {
            throw GrpcErrors.invalid("U+%04X is no key: keys are U+0000 to U+00FF".formatted(key));
        });
        return value;
    }

    private static String text(String field, String value, int limit) {
        if (value.length() > limit) {
            throw GrpcErrors.invalid(field + " is longer than " + limit + " characters");
        }
        if (value.chars().anyMatch(Character::isISOControl)) {
            throw GrpcErrors.invalid(field + " holds a control character");
        }
        return value;
    }

    /** Throws the refusal if a text is too long. */
    public static void limit(String what, String text, int length) {
        if (text.length() > length) {
            throw GrpcErrors.invalid(what + " is longer than " + length + " characters");
        }
    }
}
