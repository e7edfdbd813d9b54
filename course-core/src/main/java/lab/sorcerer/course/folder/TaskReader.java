package lab.sorcerer.course.folder;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import lab.sorcerer.course.marking.SnippetRun;
import lab.sorcerer.course.marking.TaskMarker;
import lab.sorcerer.machine.Program;
import lab.sorcerer.proto.v1.CourseTask;
import lab.sorcerer.proto.v1.LessonStep;
import lab.sorcerer.proto.v1.Snippet;
import lab.sorcerer.proto.v1.TextNode;
import org.jspecify.annotations.Nullable;

/** Reads a task's file. */
final class TaskReader {
    private static final int MOST_HINTS = 10;

    private final MarkdownFile file;
    private final Function<MarkdownFile.Fence, BasicBlock> blocks;
    private final List<Trial> trials;
    private final Snippets snippets;
    private final LessonStep.Builder step = LessonStep.newBuilder();
    private final CourseTask.Builder task = step.getTaskBuilder();
    private final List<BasicBlock> models = new ArrayList<>();
    private final List<BasicBlock> wrongs = new ArrayList<>();
    private @Nullable BasicBlock starter;
    private Consumer<TextNode> section = step::addContent;
    private boolean inAnswers;

    TaskReader(MarkdownFile file, Function<MarkdownFile.Fence, BasicBlock> blocks, List<Trial> trials) {
        this.file = file;
        this.blocks = blocks;
        this.trials = trials;
        snippets = new Snippets(file, trials);
    }

    LessonStep read(String id) {
        Place top = file.place();
        step.setTitle(file.takeTitle());
        task.setId(id);
        // The cases may come last, and say how the answers before them are to be tried.
        file.takeOnlyFence("json")
                .ifPresent(json ->
                        CasesJson.read(JsonValue.parse(json.text(), json.place().below(1)), task));
        while (file.hasMore()) {
            Place place = file.place();
            file.takeHeading(2).ifPresentOrElse(heading -> beginSection(heading, place), this::readBlock);
        }
        if (task.getMarked()) {
            top.require(models.size() >= 2, "a marked task needs two model answers or more");
            top.require(!wrongs.isEmpty(), "a marked task needs a wrong answer or more");
            addTrials(task.build());
        }
        return step.build();
    }

    private void beginSection(String heading, Place place) {
        place.require(!inAnswers, "## Answers comes last; use ### for a heading within it");
        if (heading.matches("(?i)hint\\b.*")) {
            place.require(task.getHintsCount() < MOST_HINTS, "a task has at most " + MOST_HINTS + " hints");
            section = task.addHintsBuilder()::addContent;
        } else {
            // A misspelt heading must not show the answers to students.
            place.require(heading.equalsIgnoreCase("answers"), "a task's ## headings are Hint and Answers");
            section = task::addAnswers;
            inAnswers = true;
        }
    }

    private void readBlock() {
        BasicBlock block = file.takeFence("basic").map(blocks).orElse(null);
        if (block == null) {
            section.accept(file.takeText());
        } else if (block.is("starter")) {
            block.allowOnly("starter");
            block.place().require(starter == null, "a task has one starter");
            starter = block;
            task.setStarter(block.text().isBlank() ? "" : block.text() + "\n");
        } else if (block.is("model") || block.is("wrong")) {
            block.place().require(inAnswers, "students would see this answer: put it under ## Answers");
            section.accept(Snippets.node(readAnswer(block)));
        } else {
            section.accept(Snippets.node(snippets.read(block)));
        }
    }

    private Snippet.Builder readAnswer(BasicBlock block) {
        if (!task.getMarked()) {
            block.place().require(block.is("model"), "a task with no json block is open, and has no wrong answers");
            block.options().remove("model");
            return snippets.read(block).setCaption("Model answer");
        }
        block.place().require(block.isProgram() || task.getOwnTape(), "each line of an answer needs a number");
        Snippet.Builder shown = Snippet.newBuilder().setText(block.text()).setProgram(block.isProgram());
        if (block.is("model")) {
            block.allowOnly("model");
            block.place()
                    .require(
                            models.stream().noneMatch(other -> other.text().equals(block.text())),
                            "this model answer is the same as an earlier one");
            models.add(block);
            return shown.setCaption("Model answer");
        }
        block.allowOnly("wrong", "mistake");
        block.place()
                .require(!block.option("mistake").isEmpty(), "name the mistake, as in: basic wrong mistake=no-loop");
        wrongs.add(block);
        return shown.setCaption("Wrong answer: " + block.option("mistake"));
    }

    private void addTrials(CourseTask whole) {
        if (starter != null) {
            add(
                    Trial.Kind.STARTER,
                    starter,
                    whole,
                    failure -> failure.isEmpty() ? "the starter passes, so there is nothing to do" : "");
        }
        for (BasicBlock model : models) {
            add(
                    Trial.Kind.MODEL,
                    model,
                    whole,
                    failure -> failure.map(found -> "the model answer fails " + describe(whole, found))
                            .orElse(""));
        }
        for (BasicBlock wrong : wrongs) {
            String named = wrong.option("mistake");
            add(
                    Trial.Kind.WRONG,
                    wrong,
                    whole,
                    failure -> failure.map(found -> found.result().getMistake().equals(named)
                                    ? ""
                                    : "the wrong answer should fail with " + named + ", but fails "
                                            + describe(whole, found))
                            .orElse("the wrong answer passes"));
        }
    }

    /** The judge gives what is wrong with an answer's outcome, or an empty text. */
    private void add(
            Trial.Kind kind,
            BasicBlock answer,
            CourseTask whole,
            Function<Optional<TaskMarker.Failure>, String> judge) {
        Program program = answer.program();
        SnippetRun typed =
                new SnippetRun(Snippet.newBuilder().setText(answer.text()).build(), null, "", "", null, "", false);
        trials.add(new Trial(kind, answer.place(), whole.getCasesCount() + 1, runner -> {
            ByteString tape =
                    whole.getOwnTape() && kind != Trial.Kind.STARTER ? typed.recording(runner) : ByteString.EMPTY;
            return Optional.of(judge.apply(new TaskMarker(runner).mark(whole, program, tape)))
                    .filter(problem -> !problem.isEmpty());
        }));
    }

    private static String describe(CourseTask whole, TaskMarker.Failure failure) {
        int number = whole.getCasesList().indexOf(failure.asked()) + 1;
        return (number == 0 ? "" : "case " + number + " ") + "with "
                + failure.result().getMistake() + ": " + failure.result().getMessage();
    }
}
