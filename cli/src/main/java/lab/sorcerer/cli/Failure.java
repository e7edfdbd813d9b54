package lab.sorcerer.cli;

/** Ends a command with one line on standard error, and an exit code. */
public final class Failure extends RuntimeException {
    /** The work was begun, and went wrong. */
    public static final int FAILED = 1;

    /** The call or a file is wrong, so nothing was begun. */
    public static final int BAD_CALL = 2;

    private static final long serialVersionUID = 1L;

    private final int exitCode;

    public Failure(int exitCode, String message) {
        super(message);
        this.exitCode = exitCode;
    }

    public static Failure badCall(String message) {
        return new Failure(BAD_CALL, message);
    }

    public int exitCode() {
        return exitCode;
    }
}
