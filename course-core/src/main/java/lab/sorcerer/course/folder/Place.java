package lab.sorcerer.course.folder;

import java.util.function.Supplier;
import lab.sorcerer.course.marking.MarkingException;

/** A line of one of a course's files. */
record Place(String file, int line) {
    Problem problem(String message) {
        return new Problem(file, line, message);
    }

    CourseException wrong(String message) {
        return new CourseException(problem(message));
    }

    void require(boolean condition, String message) {
        if (!condition) {
            throw wrong(message);
        }
    }

    /** Gives what the work does, or blames this place for its refusal. */
    <T> T blame(Supplier<T> work) {
        try {
            return work.get();
        } catch (MarkingException e) {
            throw wrong(String.valueOf(e.getMessage()));
        }
    }

    Place below(int lines) {
        return new Place(file, line + lines);
    }
}
