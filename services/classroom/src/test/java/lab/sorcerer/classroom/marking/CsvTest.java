package lab.sorcerer.classroom.marking;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CsvTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            +1          | "'+1"
            @SUM(A1)    | "'@SUM(A1)"
            ` =1+1`     | " '=1+1"
            ＝1+1       | "'＝1+1"
            Ann;=1+1    | "Ann;'=1+1"
            Anne-Marie  | "Anne-Marie"
            """)
    void noCellIsAFormula(String name, String cell) {
        assertThat(Csv.cell(name)).isEqualTo(cell);
    }

    @Test
    void norIsALineOfAComment() {
        assertThat(Csv.cell("Try\n=A+1\t@B")).isEqualTo("\"Try\n'=A+1\t'@B\"");
    }
}
