package lab.sorcerer.course.folder;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import lab.sorcerer.proto.v1.Course;

/** A course, read from its files. docs/courses.md defines them. */
public final class CourseFolder {
    static final String NAME = "[a-z0-9][a-z0-9-]{0,39}";

    private static final int MOST_LESSONS = 40;
    private static final int MOST_TASKS = 150;
    private static final int MOST_RUNS = 10_000;

    /** Checks are stored for each case, so a course can grow as it is read. */
    private static final int LARGEST = 3 << 20;

    private final Course.Builder course = Course.newBuilder();
    private final List<LessonFolder> lessons = new ArrayList<>();

    /** Throws CourseException if the index cannot be read, or the course is too large. A lesson keeps its own problems. */
    public CourseFolder(CourseFiles files) {
        Place top = new Place(CourseFiles.INDEX, 1);
        JsonValue.parse(files.text(CourseFiles.INDEX, top), top).fields().forEach((name, value) -> {
            switch (name) {
                case "title" -> course.setTitle(MarkdownFile.title(value.text(), value.place()));
                case "lessons" -> readLessons(files, value);
                default -> throw CasesJson.unknown("a course", name, value);
            }
        });
        top.require(!course.getTitle().isEmpty() && !lessons.isEmpty(), "a course needs a \"title\" and \"lessons\"");
    }

    private void readLessons(CourseFiles files, JsonValue list) {
        list.place().require(list.items().size() <= MOST_LESSONS, "a course has at most " + MOST_LESSONS + " lessons");
        Set<String> names = new HashSet<>();
        Set<String> tasks = new HashSet<>();
        for (JsonValue item : list.items()) {
            Place place = item.place();
            place.require(item.text().matches(NAME), "a lesson's name has up to 40 small letters, digits and hyphens");
            place.require(names.add(item.text()), item.text() + " is listed twice");
            LessonFolder lesson = new LessonFolder(files, item.text(), place, tasks);
            lessons.add(lesson);
            course.addLessons(lesson.lesson());
            place.require(tasks.size() <= MOST_TASKS, "a course has at most " + MOST_TASKS + " tasks");
            place.require(
                    lessons.stream().mapToInt(LessonFolder::runs).sum() <= MOST_RUNS,
                    "checking a course may take at most " + MOST_RUNS + " runs; use fewer cases or answers");
            place.require(course.build().getSerializedSize() <= LARGEST, "the course's checks are too large in all");
        }
    }

    public List<LessonFolder> lessons() {
        return List.copyOf(lessons);
    }

    /** Throws CourseException unless every file could be read. */
    public Course course() {
        lessons.stream()
                .flatMap(lesson -> lesson.problems().stream())
                .findFirst()
                .ifPresent(problem -> {
                    throw new CourseException(problem);
                });
        return course.build();
    }
}
