package lab.sorcerer.machine.editing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lab.sorcerer.machine.Student;
import lab.sorcerer.machine.files.ProgramFileException;
import lab.sorcerer.machine.files.Warning;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In these texts, a tilde stands for a line end. */
class RenumberingTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 goto 2~2 gosub1:go to  1~               | 10 goto 20~20 gosub10:go to  10~
            1 IF A THEN 2~2 IFAGOTO1                  | 10 IF A THEN 20~20 IFAGOTO10
            1 ON A GOTO 1, 2 ,1:?1,2~2 ONAGOSUB2,1    | 10 ON A GOTO 10, 20 ,10:?1,2~20 ONAGOSUB20,10
            1 RESTORE 2:RESTORE:RUN~2 RUN 1           | 10 RESTORE 20:RESTORE:RUN~20 RUN 10
            1 ?"GOTO 1":DATA GOTO 1:GOTO 1:REM GOTO 1 | 10 ?"GOTO 1":DATA GOTO 1:GOTO 10:REM GOTO 1
            1 IF A THEN B=1:GOTO 1,1                  | 10 IF A THEN B=1:GOTO 10,1
            1 PRINT (:GOTO 1                          | 10 PRINT (:GOTO 10
            7 GOTO 3~a note: GOTO 3~~  3 END          | 20 GOTO 10~a note: GOTO 3~~  10 END
            1 2 GOTO 1 2                              | 10 GOTO 10
            5 A=1~5 GOTO 6~6                          | 10 A=1~10 GOTO 20~20
            0 GOTO:ON A GOTO 1,,1~1 IF A GOTO B=1     | 10 GOTO10:ON A GOTO 20,10,20~20 IF A GOTO B=1
            1. Type this~```~5 GOTO 5~```             | 1. Type this~```~10 GOTO 10~```
            1 ?"{$0C}≤😀":GOTO 1                      | 10 ?"{$0C}≤😀":GOTO 10
            """)
    void onlyLineNumbersChange(String text, String expected) throws ProgramFileException {
        assertThat(Renumbering.renumber(text.replace('~', '\n'), 10, 10))
                .isEqualTo(new Renumbering.Result(expected.replace('~', '\n'), List.of()));
    }

    @Test
    void lineEndsStayAsTheyWere() throws ProgramFileException {
        assertThat(Renumbering.renumber("1 GOTO 3\r\n2 END\r3 END\n\r\n", 100, 5)
                        .text())
                .isEqualTo("100 GOTO 110\r\n105 END\r110 END\n\r\n");
    }

    @Test
    void aJumpToAMissingLineIsLeftAndPointedOut() throws ProgramFileException {
        String message = "there is no line 500, so GOSUB 500 is left as it was, in what is now line 10";
        assertThat(Renumbering.renumber("1 GOSUB 500", 10, 10))
                .isEqualTo(new Renumbering.Result("10 GOSUB 500", List.of(new Warning(1, 9, 3, message))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 GOTO 20~2 END | 10    | 10 | line 1 has GOTO 20, but there is no line 20, and another line would get
            1 END~2 END     | 65520 | 10 | 2 lines, from 65520 in steps of 10, would pass 65529
            1 END           | 10    | 0  | the step from 1
            1 END           | -1    | 10 | the start must be from 0
            70000 END       | 10    | 10 | the line number is above 65529
            just a note     | 10    | 10 | no numbered line
            1 GOTO {$31}    | 10    | 10 | write it in digits
            """)
    void whatCannotBeDoneIsRefusedWithItsCause(String text, int start, int step, String cause) {
        assertThatThrownBy(() -> Renumbering.renumber(text.replace('~', '\n'), start, step))
                .isInstanceOf(ProgramFileException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void neitherALineNorTheProgramMayOutgrowTheMachine() {
        assertThatThrownBy(() -> Renumbering.renumber("1 ON A GOTO 1" + ",1".repeat(100), 10, 10))
                .hasMessageStartingWith("line 1 would grow to 315 characters");
        String nearlyFull = IntStream.range(1, 1000)
                .mapToObj(line -> line + " ON A GOTO 1" + ",1".repeat(15) + "\n")
                .collect(Collectors.joining());
        assertThatThrownBy(() -> Renumbering.renumber(nearlyFull, 1000, 1)).hasMessageContaining("new numbers");
    }

    @Property(tries = 200, seed = "1978")
    void aRenumberedProgramPrintsTheSame(@ForAll long seed) throws ProgramFileException {
        Random random = new Random(seed);
        String text = tangle(random);
        int start = random.nextInt(2000);
        int step = 1 + random.nextInt(100);
        String renumbered = Renumbering.renumber(text, start, step).text();

        assertThat(output(renumbered)).isEqualTo(output(text)).endsWith("DONE\nREADY\n");
        assertThat(renumbered.replaceAll("\\d", "")).isEqualTo(text.replaceAll("\\d", ""));
        assertThat(Renumbering.renumber(renumbered, 1, 1)).isEqualTo(Renumbering.renumber(text, 1, 1));
    }

    /** Lines in any order that print, and jump in every way. They jump only forward, so the program ends. */
    private static String tangle(Random random) {
        int[] numbers = random.ints(0, 3000).distinct().limit(16).sorted().toArray();
        int last = 12;
        List<String> lines = new ArrayList<>();
        for (int index = 0; index < last; index++) {
            int one = numbers[random.nextInt(index + 1, last + 1)];
            int other = numbers[random.nextInt(index + 1, last + 1)];
            int routine = numbers[random.nextInt(last + 1, numbers.length)];
            List<String> jumps = List.of(
                    "GOTO " + one,
                    "go to" + one,
                    "IF RND(1)<.5 THEN " + one,
                    "IF RND(1)<.5 GOTO" + one,
                    "if rnd(1)<.5 then gosub " + routine + ":goto " + one,
                    "ON RND(1)*3 GOTO " + one + ", " + other,
                    "ON RND(1)*2 GOSUB " + routine + "," + numbers[last + 1],
                    "RESTORE " + routine + ":READ A$:PRINT A$",
                    "RUN " + one,
                    "REM GOTO " + one);
            lines.add(numbers[index] + " PRINT \"GOTO " + one + "\":" + jumps.get(random.nextInt(jumps.size())));
        }
        lines.add(numbers[last] + " PRINT \"DONE\":END");
        for (int index = last + 1; index < numbers.length; index++) {
            lines.add(numbers[index] + " DATA THEN " + numbers[index] + ":PRINT " + index + ":RETURN");
        }
        Collections.shuffle(lines, random);
        return String.join("\n", lines);
    }

    private static String output(String text) throws ProgramFileException {
        Student student = new Student();
        student.machine.load(SourceText.crunch(text));
        return student.enter("RUN");
    }
}
