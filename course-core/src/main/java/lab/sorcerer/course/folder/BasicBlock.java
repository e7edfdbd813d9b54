package lab.sorcerer.course.folder;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import lab.sorcerer.machine.Program;
import lab.sorcerer.machine.editing.SourceText;
import lab.sorcerer.machine.files.ProgramFileException;

/** A {@code basic} block, with the options after its fence. One such as {@code endless} has an empty value. */
record BasicBlock(Place place, String text, Map<String, String> options) {
    private static final Pattern NUMBERED = Pattern.compile("\\s*\\d.*");

    /** Reads it, and the file that it may name, from the lesson's folder. */
    static BasicBlock of(MarkdownFile.Fence fence, CourseFiles files, String folder) {
        Place place = fence.place();
        Map<String, String> options = new LinkedHashMap<>();
        for (String word : fence.words()) {
            String[] parts = word.split("=", 2);
            options.put(parts[0], parts.length == 1 ? "" : parts[1]);
        }
        String file = options.remove("file");
        if (file == null) {
            return new BasicBlock(place, fence.text().stripTrailing(), options);
        }
        place.require(file.matches(CourseFolder.NAME + "\\.bas"), "file= names a file such as my-game.bas");
        place.require(fence.text().isBlank(), "a block that names a file must be empty");
        return new BasicBlock(place, files.text(folder + "/" + file, place).stripTrailing(), options);
    }

    boolean is(String option) {
        return options.containsKey(option);
    }

    String option(String name) {
        return options.getOrDefault(name, "");
    }

    void allowOnly(String... allowed) {
        options.keySet()
                .forEach(option -> place.require(
                        List.of(allowed).contains(option),
                        option + " means nothing here; this block may have " + String.join(", ", allowed)));
    }

    boolean isProgram() {
        return text.lines()
                .allMatch(line -> line.isBlank() || NUMBERED.matcher(line).matches());
    }

    Program program() {
        try {
            return SourceText.crunch(text);
        } catch (ProgramFileException e) {
            throw place.wrong(String.valueOf(e.getMessage()));
        }
    }
}
