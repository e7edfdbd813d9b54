package lab.sorcerer.machine;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CharacterSetTest {
    @Test
    void printableCodesComeBackFromUnicode() {
        for (int code = ' '; code < 0xC0; code++) {
            if (code != 0x7F) {
                assertThat(CharacterSet.fromUnicode(CharacterSet.toUnicode(code)))
                        .isEqualTo(code);
            }
        }
        assertThat(CharacterSet.fromUnicode('é')).isEqualTo(CharacterSet.NONE);
    }

    @Test
    void noCodeBecomesAControlCharacter() {
        for (char code = 0; code < 256; code++) {
            assertThat(Character.isISOControl(CharacterSet.toUnicode(code))).isFalse();
            assertThat(PlainText.of(String.valueOf(code))).matches("[\\P{Cc}\n]?");
        }
    }

    @Test
    void graphicKeysTypeKeywordsInOneStroke() {
        assertThat(CharacterSet.keyword(CharacterSet.graphic(Key.P, false))).isEqualTo("PRINT");
        assertThat(CharacterSet.keyword(CharacterSet.graphic(Key.S, false))).isEqualTo("CLOAD");
        assertThat(CharacterSet.keyword(CharacterSet.graphic(Key.DIGIT_7, true)))
                .isEqualTo("MID$");
        assertThat(CharacterSet.graphic(Key.SLASH, false)).isEqualTo(0xB0);
        assertThat(CharacterSet.graphic(Key.RETURN, false)).isEqualTo(CharacterSet.NONE);
    }

    @Test
    void plainTextJoinsALineEndThatWasCutInTwo() {
        PlainText text = new PlainText();
        assertThat(text.convert("\fA\r") + text.convert("\nB\rC\nD\f\u0099")).isEqualTo("A\nB\nC\nD\n♥");
    }
}
