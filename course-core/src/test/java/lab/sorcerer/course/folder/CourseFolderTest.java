package lab.sorcerer.course.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import lab.sorcerer.course.CourseIndex;
import lab.sorcerer.course.marking.JobRunner;
import lab.sorcerer.proto.v1.Lesson;
import lab.sorcerer.proto.v1.LessonStep;
import lab.sorcerer.proto.v1.TextNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reading and checking a folder. The course is the example in docs/courses.md, changed in one way at a time. */
class CourseFolderTest {
    private static final String LESSON = "doubling/lesson.md";
    private static final String TASK = "doubling/twice.md";

    private final Map<String, String> files = example();

    private static Map<String, String> example() {
        try {
            List<String> blocks = Pattern.compile("(?s)````markdown\n(.*?)````")
                    .matcher(Files.readString(Path.of("../docs/courses.md")))
                    .results()
                    .map(found -> found.group(1))
                    .toList();
            return new HashMap<>(Map.of(
                    "course.json",
                    "{\"title\": \"Première\",\n\"lessons\": [\"doubling\"]}",
                    "doubling/teacher.md",
                    "# Doubling\n\nSecret aims.",
                    LESSON,
                    blocks.get(0),
                    TASK,
                    blocks.get(1)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void theManualsExamplePasses() {
        assertThat(read().lessons().get(0).check(JobRunner.LOCAL))
                .isEqualTo(new LessonFolder.Report("doubling", "Doubling", 1, 2, 2, 1, List.of()));
        assertThat(read().course().getLessons(0).getStepsList())
                .map(LessonStep::getTitle)
                .containsExactly("A star means times", "Your turn to be the computer", "Twice");
    }

    /** The columns are the file, a text in it, what takes its place, and the problem. ~ parts lines. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '\'', textBlock = """
            lesson|PRINT N*3|PRONT N*3|lesson.md:7: the snippet fails: it stopped with ?SN ERROR in line 20
            lesson|```basic~10|```basic error=TM~10|lesson.md:7: the snippet fails: it does not stop with ?TM
            lesson|```basic~10|```basic endless~10|lesson.md:7: the snippet fails: it is marked endless, but it ends
            lesson|PRINT N*3|GOTO 20|lesson.md:7: the snippet fails: did not finish
            lesson|PRINT N*3|GOTO 10|lesson.md:7: the snippet fails: it asks for more
            lesson|```basic~10|```basic continue~10|lesson.md:7: there is no snippet before
            lesson|2*2*2|2*2|lesson.md:18: the snippet fails: it differs from line 1 of its output block, and prints: 4
            lesson|```output|```text|lesson.md:18: a question needs an output block
            lesson|basic question|basic quiz|lesson.md:18: quiz means nothing here
            lesson|Press Run.|```input~5~```|lesson.md:5: a basic block cannot be in a list or a quote, and its input
            lesson|(twice.md)|(thrice.md)|lesson.md:28: there is no file doubling/thrice.md
            lesson|(twice.md)|(../../secret.md)|lesson.md:28: a task is a file in the lesson
            lesson|[Twice](twice.md)|[A](twice.md)~~[B](twice.md)|lesson.md:30: the course has a task named twice already
            lesson|Press Run.|>>>>>>>>>>>>>>Deep|lesson.md:5: lists, quotes and emphasis may be nested at most 12
            lesson|# Doubling|Doubling|lesson.md:1: start with a title
            twice|PRINT N*2|PRINT N*3|twice.md:15: the model answer fails case 1 with not-doubled: I was looking for 10.
            twice|starter~10 INPUT N|starter~10 INPUT N:PRINT 2*N|twice.md:5: the starter passes
            twice|20 PRINT 10|20 PRINT N+N|twice.md:24: the wrong answer passes
            twice|20 PRINT 10|10 PRINT 10|twice.md:24: the wrong answer should fail with not-doubled, but fails case 1 with no-input
            twice|## Answers|## Ansers|twice.md:13: a task
            twice|## Answers|### Answers|twice.md:15: students would see this answer
            twice|```basic model|```text|twice.md:1: a marked task needs two model answers
            twice|"INPUT",|"INPUT"|twice.md:36: not valid JSON
            twice|"has"|"have"|twice.md:37: a check has no field "have"
            """)
    void aProblemNamesItsFileAndLine(String name, String old, String changed, String problem) {
        change("doubling/" + name + ".md", old.replace('~', '\n'), changed.replace('~', '\n'));

        assertThat(problems()).singleElement().asString().startsWith("doubling/" + problem);
    }

    @Test
    void aSnippetCanContinueAnotherOrComeFromAFile() {
        files.put("doubling/set.bas", "10 A=21\n");
        change(
                LESSON,
                "Press Run.",
                "```basic file=set.bas\n```\n```basic continue\nPRINT A*2\n```\n```output\n42\n```");

        assertThat(problems()).isEmpty();
    }

    @Test
    void aTaskCanBeAboutTheStudentsOwnTape() {
        files.put(TASK, """
                # Save it
                ## Answers
                ```basic model
                10 PRINT 1
                CSAVE MINE
                ```
                ```basic model
                10 PRINT 2
                CSAVE MINE
                NEW
                ```
                ```basic wrong mistake=not-saved
                10 PRINT "MINE"
                ```
                ```json
                {"ownTape": true, "checks": {"look": "tape", "has": "MINE", "mistake": "not-saved", "message": "Save it."}}
                ```
                """);

        assertThat(problems()).isEmpty();
    }

    @Test
    void markupStaysTextAndOnlyHttpsLinksAreKept() {
        change(
                LESSON,
                "Press Run.",
                "<script>x()</script> [a](javascript:x()) ![b](https://e.test/p) [c](https://e.test/)");

        List<TextNode> parts =
                read().course().getLessons(0).getSteps(0).getContent(0).getChildrenList();

        assertThat(parts).map(TextNode::getText).startsWith("<script>", "x()", "</script>");
        assertThat(parts).map(TextNode::getTag).containsOnly("", "a");
        assertThat(parts).map(TextNode::getHref).containsOnly("", "https://e.test/");
    }

    @Test
    void aStudentsCopyHasNothingThatIsForTheTeacher() {
        Lesson whole = read().course().getLessons(0);
        String[] secrets = {"Secret aims", "WHICH NUMBER", "not-doubled", "-42"};

        assertThat(whole.toString()).contains(secrets);
        assertThat(CourseIndex.forStudent(whole).toString())
                .contains("A star means times.")
                .doesNotContain(secrets);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,\uFEFF,\\", "UTF-16LE,\uFEFF,/", "UTF-16BE,'',/", "windows-1252,'',\\"})
    void aZipOfFilesAsPeopleSaveThemIsTheSameCourse(String charset, String mark, String slash) throws IOException {
        Map<String, byte[]> entries = new LinkedHashMap<>(Map.of("__MACOSX/course.json", new byte[] {0, 5}));
        files.forEach((path, text) -> entries.put(
                ("Année 8/" + path.replace("lesson.md", "Lesson.MD")).replace("/", slash),
                (mark + text.replace("\n", "\r\n")).getBytes(Charset.forName(charset))));

        assertThat(new CourseFolder(CourseFiles.inZip(zip(entries))).course()).isEqualTo(read().course());
    }

    @Test
    void whatIsTooLargeOrNoCourseIsRefused() {
        assertThatThrownBy(() -> CourseFiles.inZip(zip(Map.of("bomb", new byte[17 << 20]))))
                .hasMessageContaining("unpacks to more than 16 MB");
        assertThatThrownBy(() -> CourseFiles.inZip(new ByteArrayInputStream(new byte[99])))
                .hasMessageContaining("not a ZIP file");
        assertThatThrownBy(() -> CourseFiles.of(Map.of("a/course.json", new byte[0], "b/course.json", new byte[0])))
                .hasMessageContaining("several courses");
        change(LESSON, "Press Run.", "*".repeat(40_000) + "a" + "*".repeat(40_000));
        assertThat(problems()).singleElement().asString().contains("nested at most");
        files.put(LESSON, "a".repeat(100_001));
        assertThat(problems()).singleElement().asString().contains("at most 100000 bytes");
    }

    private static InputStream zip(Map<String, byte[]> entries) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes, Charset.forName("IBM437"))) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue());
            }
        }
        return new ByteArrayInputStream(bytes.toByteArray());
    }

    private void change(String path, String old, String changed) {
        String text = requireNonNull(files.get(path));
        assertThat(text).contains(old);
        files.put(path, text.replaceFirst(Pattern.quote(old), Matcher.quoteReplacement(changed)));
    }

    private CourseFolder read() {
        Map<String, byte[]> bytes = new HashMap<>();
        files.forEach((path, text) -> bytes.put(path, text.getBytes(UTF_8)));
        return new CourseFolder(CourseFiles.of(bytes));
    }

    private List<Problem> problems() {
        return read().lessons().get(0).check(JobRunner.LOCAL).problems();
    }
}
