package lab.sorcerer.course.folder;

/** Something wrong in a course's folder. The line counts from 1. */
public record Problem(String file, int line, String message) {
    @Override
    public String toString() {
        return file + ":" + line + ": " + message;
    }
}
