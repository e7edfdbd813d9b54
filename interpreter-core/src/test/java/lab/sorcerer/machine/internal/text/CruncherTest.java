package lab.sorcerer.machine.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CruncherTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GO TO 20:GOTO20:G O T O 20              | 892032303a8932303a89203230
            GO SUB 30:? "A?":REM ? PRINT:GOTO       | 474f205355422033303a972022413f223a8f203f205052494e543a474f544f
            DATA PRINT,"A:B",TO:PRINT TAB(1);TAB (1)| 83205052494e542c22413a42222c544f3a97209e31293b54414220283129
            IFATHENB=CORD:X=ATN(1):Y=A TO:SCORE=1   | 8b41a242ad43ab443a58adbd2831293a59ad41209f3a5343ab45ad31
            PRINT "UNCLOSED TO                      | 972022554e434c4f53454420544f
            csave store:print                       | 9c2073746f72653a7072696e74
            CLOAD*1 A                               | 9b2a312041
            '  a$=mid$(b$ '                         | 4124adc628422420
            lprint                                  | 4c97
            \u008fto                                | 8f746f
            """)
    void crunchesAsTheOriginalDoes(String typed, String stored) {
        assertThat(HexFormat.of().formatHex(Cruncher.crunch(typed.getBytes(ISO_8859_1), 0)))
                .isEqualTo(stored);
    }
}
