package lab.sorcerer.course.folder;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import lab.sorcerer.course.marking.SnippetRun;
import lab.sorcerer.proto.v1.Snippet;
import lab.sorcerer.proto.v1.TextNode;
import org.jspecify.annotations.Nullable;

/** Reads the words and snippets of one file. */
final class Snippets {
    private static final int MOST_CONTINUED = 20;

    private final MarkdownFile file;
    private final List<Trial> trials;
    private @Nullable SnippetRun last;
    private int continued;

    /** Each snippet's trial is added to the list. */
    Snippets(MarkdownFile file, List<Trial> trials) {
        this.file = file;
        this.trials = trials;
    }

    /** Reads a block that has just been taken, with those after it that belong to it. */
    Snippet.Builder read(BasicBlock block) {
        Place place = block.place();
        block.allowOnly("question", "error", "endless", "continue");
        place.require(!block.text().isBlank(), "the snippet is empty");
        Map<String, String> parts = takeParts();
        Snippet.Builder snippet = Snippet.newBuilder()
                .setText(block.text())
                .setContinues(block.is("continue"))
                .setProgram(!block.is("continue") && block.isProgram());
        continued = snippet.getContinues() ? continued + 1 : 0;
        place.require(last != null || continued == 0, "there is no snippet before this one to continue");
        place.require(continued <= MOST_CONTINUED, "at most " + MOST_CONTINUED + " snippets in a row may continue");
        if (block.is("question")) {
            place.require(parts.containsKey("output"), "a question needs an output block straight after it");
            snippet.getQuestionBuilder()
                    .setInput(parts.getOrDefault("input", ""))
                    .setOutput(parts.getOrDefault("output", "").stripTrailing())
                    .addAllExplanation(file.takeQuote());
        }
        SnippetRun run = new SnippetRun(
                snippet.build(),
                snippet.getContinues() ? last : null,
                parts.getOrDefault("input", ""),
                parts.getOrDefault("keys", "").replace("\n", ""),
                parts.get("output"),
                block.option("error").toUpperCase(Locale.ROOT),
                block.is("endless"));
        trials.add(new Trial(
                Trial.Kind.SNIPPET,
                place,
                1,
                runner -> run.problem(runner).map(cause -> "the snippet fails: " + cause)));
        last = run;
        return snippet;
    }

    private Map<String, String> takeParts() {
        Map<String, String> parts = new HashMap<>();
        for (int before = -1; parts.size() > before; ) {
            before = parts.size();
            for (String name : List.of("input", "keys", "output")) {
                if (!parts.containsKey(name)) {
                    file.takeFence(name).ifPresent(fence -> parts.put(name, fence.text()));
                }
            }
        }
        return parts;
    }

    static TextNode node(Snippet.Builder snippet) {
        return TextNode.newBuilder().setSnippet(snippet).build();
    }
}
