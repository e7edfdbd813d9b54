package lab.sorcerer.course;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lab.sorcerer.proto.v1.Course;
import lab.sorcerer.proto.v1.CourseTask;
import lab.sorcerer.proto.v1.Lesson;
import lab.sorcerer.proto.v1.LessonStep;

/** A course, with ways to find things in it, and the parts of it that may be shown. Immutable. */
public final class CourseIndex {
    private final Course course;
    private final Map<String, Task> tasks = new LinkedHashMap<>();

    /** A task, and where it is. */
    public record Task(Lesson lesson, int position) {
        public LessonStep step() {
            return lesson.getSteps(position);
        }

        public CourseTask definition() {
            return step().getTask();
        }
    }

    public CourseIndex(Course course) {
        this.course = course;
        for (Lesson lesson : course.getLessonsList()) {
            for (int position = 0; position < lesson.getStepsCount(); position++) {
                if (lesson.getSteps(position).hasTask()) {
                    tasks.put(lesson.getSteps(position).getTask().getId(), new Task(lesson, position));
                }
            }
        }
    }

    public Course course() {
        return course;
    }

    public Optional<Lesson> lesson(String id) {
        return course.getLessonsList().stream()
                .filter(lesson -> lesson.getId().equals(id))
                .findFirst();
    }

    public Optional<Task> task(String id) {
        return Optional.ofNullable(tasks.get(id));
    }

    /** In order. */
    public List<Task> tasks() {
        return List.copyOf(tasks.values());
    }

    /** Such as "3. Asking questions". */
    public String heading(Lesson lesson) {
        return (course.getLessonsList().indexOf(lesson) + 1) + ". " + lesson.getTitle();
    }

    /** Only ids and titles, and whether each task is marked. */
    public Course contents() {
        Course.Builder contents = Course.newBuilder().setTitle(course.getTitle());
        course.getLessonsList().forEach(lesson -> contents.addLessons(copy(lesson, false)));
        return contents.build();
    }

    public static Lesson forStudent(Lesson whole) {
        return copy(whole, true);
    }

    /** Built up from what may be seen, so that a field which is added later is hidden until it is named here. */
    private static Lesson copy(Lesson whole, boolean withWords) {
        Lesson.Builder lesson = Lesson.newBuilder().setId(whole.getId()).setTitle(whole.getTitle());
        for (LessonStep each : whole.getStepsList()) {
            LessonStep.Builder step = lesson.addStepsBuilder().setTitle(each.getTitle());
            CourseTask task = each.getTask();
            if (each.hasTask()) {
                step.getTaskBuilder().setId(task.getId()).setMarked(task.getMarked());
            }
            if (withWords) {
                step.addAllContent(each.getContentList());
            }
            if (withWords && each.hasTask()) {
                step.getTaskBuilder()
                        .setStarter(task.getStarter())
                        .setOwnTape(task.getOwnTape())
                        .addAllHints(task.getHintsList());
            }
        }
        return lesson.build();
    }
}
