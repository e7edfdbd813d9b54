package lab.sorcerer.course.marking;

/** A case or a check cannot be used. The message names the cause. */
public final class MarkingException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    MarkingException(String message) {
        super(message);
    }
}
