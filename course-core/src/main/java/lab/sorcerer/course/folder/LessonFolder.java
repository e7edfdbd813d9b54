package lab.sorcerer.course.folder;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import lab.sorcerer.course.marking.JobRunner;
import lab.sorcerer.proto.v1.Lesson;
import lab.sorcerer.proto.v1.LessonStep;
import lab.sorcerer.proto.v1.TextNode;

/** One lesson of a course, as far as it could be read. */
public final class LessonFolder {
    private static final int MOST_STEPS = 60;

    private final CourseFiles files;
    private final Lesson.Builder lesson = Lesson.newBuilder();
    private final List<Trial> trials = new ArrayList<>();
    private final List<Problem> problems = new ArrayList<>();

    /** What checking a lesson found. */
    public record Report(
            String id,
            String title,
            int tasks,
            int snippets,
            int modelAnswers,
            int wrongAnswers,
            List<Problem> problems) {}

    /** Reads it, and adds the names of its tasks to those of the lessons before. */
    LessonFolder(CourseFiles files, String id, Place namedAt, Set<String> taskNames) {
        this.files = files;
        lesson.setId(id);
        attempt(() -> readSteps(open("lesson.md", namedAt), taskNames));
        attempt(() -> readTeacherPage(open("teacher.md", namedAt)));
    }

    /** A file that cannot be read does not hide what is wrong with the others. */
    private void attempt(Runnable reading) {
        try {
            reading.run();
        } catch (CourseException e) {
            problems.add(e.problem());
        }
    }

    private MarkdownFile open(String name, Place namedAt) {
        String path = lesson.getId() + "/" + name;
        return new MarkdownFile(path, files.text(path, namedAt));
    }

    private void readSteps(MarkdownFile file, Set<String> taskNames) {
        Place top = file.place();
        lesson.setTitle(file.takeTitle());
        Snippets snippets = new Snippets(file, trials);
        LessonStep.Builder step = null;
        while (file.hasMore()) {
            Place place = file.place();
            place.require(lesson.getStepsCount() < MOST_STEPS, "a lesson has fewer than " + MOST_STEPS + " steps");
            Optional<String> heading = file.takeHeading(2);
            Optional<String> link = heading.isPresent() ? Optional.empty() : file.takeLink();
            if (heading.isPresent()) {
                step = LessonStep.newBuilder().setTitle(heading.get());
            } else if (link.isPresent()) {
                step = null;
                attempt(() -> readTask(link.get(), place, taskNames));
            } else {
                step = step == null ? LessonStep.newBuilder().setTitle(lesson.getTitle()) : step;
                // A heading with nothing under it is no step.
                if (step.getContentCount() == 0) {
                    step = lesson.addStepsBuilder().setTitle(step.getTitle());
                }
                step.addContent(takeContent(file, snippets));
            }
        }
        top.require(lesson.getStepsCount() > 0 || !problems.isEmpty(), "the lesson has nothing in it");
    }

    private void readTask(String name, Place link, Set<String> taskNames) {
        String id = name.replaceFirst("\\.md$", "");
        link.require(
                id.matches(CourseFolder.NAME) && !id.equals("lesson") && !id.equals("teacher"),
                "a task is a file in the lesson's folder, with a name such as times-table.md");
        link.require(taskNames.add(id), "the course has a task named " + id + " already");
        lesson.addSteps(new TaskReader(open(name, link), this::block, trials).read(id));
    }

    private void readTeacherPage(MarkdownFile file) {
        // The page that shows it has a title of its own.
        file.takeHeading(1);
        Snippets snippets = new Snippets(file, trials);
        while (file.hasMore()) {
            lesson.addTeacherPage(takeContent(file, snippets));
        }
    }

    private TextNode takeContent(MarkdownFile file, Snippets snippets) {
        return file.takeFence("basic")
                .map(fence -> Snippets.node(snippets.read(block(fence))))
                .orElseGet(file::takeText);
    }

    private BasicBlock block(MarkdownFile.Fence fence) {
        return BasicBlock.of(fence, files, lesson.getId());
    }

    Lesson lesson() {
        return lesson.build();
    }

    List<Problem> problems() {
        return problems;
    }

    int runs() {
        return trials.stream().mapToInt(Trial::runs).sum();
    }

    /** Runs every snippet, starter and answer. */
    public Report check(JobRunner runner) {
        List<Problem> found = new ArrayList<>(problems);
        trials.forEach(trial -> trial.run(runner).ifPresent(found::add));
        return new Report(
                lesson.getId(),
                lesson.getTitle(),
                (int) lesson.getStepsList().stream().filter(LessonStep::hasTask).count(),
                count(Trial.Kind.SNIPPET),
                count(Trial.Kind.MODEL),
                count(Trial.Kind.WRONG),
                found);
    }

    private int count(Trial.Kind kind) {
        return (int) trials.stream().filter(trial -> trial.kind() == kind).count();
    }
}
