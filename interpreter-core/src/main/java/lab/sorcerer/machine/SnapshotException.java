package lab.sorcerer.machine;

/** A snapshot is damaged, is no snapshot, or comes from a newer version. The message says which. */
public final class SnapshotException extends Exception {
    private static final long serialVersionUID = 1L;

    public SnapshotException(String message) {
        super(message);
    }
}
