package lab.sorcerer.course.folder;

import java.util.Optional;
import java.util.function.Function;
import lab.sorcerer.course.marking.JobRunner;
import lab.sorcerer.course.marking.MarkingException;

/**
 * Something that checking a course runs.
 *
 * @param runs how many jobs it takes
 * @param test gives what is wrong, if anything is
 */
record Trial(Kind kind, Place place, int runs, Function<JobRunner, Optional<String>> test) {
    enum Kind {
        SNIPPET,
        STARTER,
        MODEL,
        WRONG
    }

    Optional<Problem> run(JobRunner runner) {
        try {
            return test.apply(runner).map(place::problem);
        } catch (MarkingException e) {
            return Optional.of(place.problem(String.valueOf(e.getMessage())));
        }
    }
}
