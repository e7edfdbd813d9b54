package lab.sorcerer.machine.internal;

import lab.sorcerer.machine.BasicError;

/** Abandons the statement under way with one of BASIC's errors. It never leaves the machine. */
public final class BasicException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final BasicError error;

    public BasicException(BasicError error) {
        super(error.code(), null, false, false);
        this.error = error;
    }

    public BasicError error() {
        return error;
    }
}
