package lab.sorcerer.support;

import java.util.Locale;

/** A service that a process can be started with. */
public enum Role {
    GATEWAY,
    TOKENIZER,
    WORKER,
    ARCHIVER,
    CLASSROOM;

    /** As it is written on the command line and in the database. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
