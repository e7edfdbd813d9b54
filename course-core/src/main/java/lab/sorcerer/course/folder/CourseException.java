package lab.sorcerer.course.folder;

/** A file of a course cannot be used. */
public final class CourseException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Problem problem;

    CourseException(Problem problem) {
        super(problem.toString());
        this.problem = problem;
    }

    public Problem problem() {
        return problem;
    }
}
