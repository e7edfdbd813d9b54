package lab.sorcerer.support;

/** The fixed limits of the API. */
public final class Limits {
    public static final int REQUEST_BYTES = 16 << 20;
    public static final int RESPONSE_BYTES = 64 << 20;
    public static final int NAME_LENGTH = 200;
    public static final int ID_LENGTH = 100;
    public static final int KEYS_PER_INPUT = 1 << 16;
    public static final int PAGE_SIZE = 1_000;

    private Limits() {}
}
