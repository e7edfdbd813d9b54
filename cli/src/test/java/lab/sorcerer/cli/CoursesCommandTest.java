package lab.sorcerer.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CoursesCommandTest {
    @Test
    void theBuiltInCoursePasses() {
        Call check = Call.of("", "courses", "check", "--json");

        assertThat(check.out().lines())
                .hasSize(13)
                .allSatisfy(line -> assertThat(line).contains("\"ok\":true"));
        assertThat(check.exitCode()).isZero();
    }

    @Test
    void aCopyCanBeChangedAndItsMistakesAreLocated(@TempDir Path temporary) throws IOException {
        Path folder = temporary.resolve("mine");
        assertThat(Call.of("", "courses", "copy", folder).exitCode()).isZero();
        Files.writeString(
                folder.resolve("course.json"), "{\"title\": \"Mine\", \"lessons\": [\"01-print\", \"02-editing\"]}");
        Files.writeString(folder.resolve("01-print/teacher.md"), "Try:\n\n```basic\nPRINT 1/0\n```\n");

        Call again = Call.of("", "courses", "copy", folder);
        Call check = Call.of("", "courses", "check", folder);

        assertThat(again.err()).contains("is not an empty folder");
        assertThat(check.exitCode()).isEqualTo(Failure.FAILED);
        assertThat(check.out())
                .startsWith(folder + "/01-print/teacher.md:3: the snippet fails")
                .contains("\n02-editing: ok");
    }

    @Test
    void aFolderThatIsNoCourseIsRefused(@TempDir Path empty) {
        assertThat(Call.of("", "courses", "check", empty).err()).contains("there is no file course.json");
        assertThat(Call.of("", "courses", "check", empty.resolve("none")).exitCode())
                .isEqualTo(Failure.BAD_CALL);
    }
}
