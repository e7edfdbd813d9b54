package lab.sorcerer.machine.files;

/** A file cannot be read, or cannot be written in the form asked for. The message names the cause in one line. */
public final class ProgramFileException extends Exception {
    private static final long serialVersionUID = 1L;

    public ProgramFileException(String message) {
        super(message);
    }
}
