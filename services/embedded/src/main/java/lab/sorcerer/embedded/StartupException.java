package lab.sorcerer.embedded;

import java.io.IOException;

/** Something keeps the platform from starting. The message says what, in one line. */
public final class StartupException extends IOException {
    private static final long serialVersionUID = 1L;

    StartupException(String message) {
        super(message);
    }
}
