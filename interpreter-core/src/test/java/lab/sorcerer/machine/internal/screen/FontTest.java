package lab.sorcerer.machine.internal.screen;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FontTest {
    private static String glyph(int code) {
        int start = (code & 0x7F) * 8;
        return HexFormat.of().formatHex(code < 0x80 ? Font.characters() : Font.graphics(), start, start + 8);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            0x20, 0000000000000000
            0x54, 7c10101010101000
            0x81, 4040404040404040
            0xA2, 0808080808080808
            0x97, 00000000ff000000
            0xA6, 0f0f0f0ff0f0f0f0
            0x93, fffefcf8f0e0c080
            0x94, ff7f3f1f0f070301
            0x9E, 80c0e0f0f8fcfeff
            0x9F, 0103070f1f3f7fff
            0xBC, 000000000f080808
            0xBF, 08080808f8000000
            """)
    void glyphsAreExactToTheDot(int code, String dots) {
        assertThat(glyph(code)).isEqualTo(dots);
    }

    @Test
    void noTwoGlyphsLookTheSame() {
        assertThat(IntStream.range(0, 0xC0).mapToObj(FontTest::glyph)).doesNotHaveDuplicates();
    }
}
