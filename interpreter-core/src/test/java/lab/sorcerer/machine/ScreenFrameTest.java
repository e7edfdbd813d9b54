package lab.sorcerer.machine;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import javax.imageio.ImageIO;
import lab.sorcerer.machine.internal.screen.Font;
import org.junit.jupiter.api.Test;

class ScreenFrameTest {
    private final ByteBuffer glyphs =
            ByteBuffer.allocate(2048).put(Font.characters()).put(Font.graphics());

    private ScreenFrame showing(int... codes) {
        byte[] cells = new byte[1920];
        Arrays.fill(cells, (byte) ' ');
        for (int index = 0; index < codes.length; index++) {
            cells[index] = (byte) codes[index];
        }
        return ScreenFrame.of(cells, glyphs.array());
    }

    @Test
    void textShowsGraphicsAndControlCodesAsPictures() {
        assertThat(showing('H', 'i', 0xBC, 0x99, 0x1B).toText()).isEqualTo("Hi┌♥␛" + "\n".repeat(30));
    }

    @Test
    void textFollowsRedefinedGlyphs() {
        glyphs.putLong(0xC0 * 8, -1L);
        glyphs.putLong(0xC1 * 8, ~glyphs.getLong('A' * 8));
        glyphs.putLong(0x80 * 8, 0xF0F0_0000_0000_0F0FL);
        assertThat(showing(0xC0, 0xC2, 0xC1, 0x80).toText()).startsWith("█ A⢁\n");
    }

    @Test
    void pictureHasEachDotInItsPlace() throws IOException {
        BufferedImage picture =
                ImageIO.read(new ByteArrayInputStream(showing(' ', 0xA1).toPng()));
        assertThat(picture.getWidth()).isEqualTo(1280);
        assertThat(picture.getHeight()).isEqualTo(960);
        for (int y = 0; y < 40; y++) {
            for (int x = 0; x < 50; x++) {
                assertThat((picture.getRGB(x, y) & 0xFF) > 0x80).isEqualTo(x >= 20 && x < 30 && y < 16);
            }
        }
    }
}
