package lab.sorcerer.e2e;

import com.google.zxing.BinaryBitmap;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import com.google.zxing.common.HybridBinarizer;
import java.io.IOException;
import javax.imageio.ImageIO;
import com.microsoft.playwright.Locator;
import java.util.Map;
import com.microsoft.playwright.options.Media;
import com.microsoft.playwright.Page;
import com.google.zxing.qrcode.QRCodeReader;
import com.google.zxing.RGBLuminanceSource;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.Test;
import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static lab.sorcerer.e2e.MachinePage.DIALOG;
import static org.assertj.core.api.Assertions.assertThat;

/** The teacher's desk in a real browser: from a class list, by way of a printed card, to feedback. */
class DeskIT {
    private static final String ZOE = "Zoë <b>Lee</b>";

    @RegisterExtension
    static final Chromium CHROMIUM = new Chromium();

    private final Platform platform = Platform.shared();
    private final Classroom room = Classroom.open(platform, CHROMIUM);
    private final MachinePage teacher = room.wall();
    private final TeacherDesk desk = new TeacherDesk(teacher);

    @Test
    void aListedStudentScansHerCardAndReadsHerFeedback() throws Exception {
        String join = "http://lab.test:" + platform.port() + "/join#";
        teacher.page().click(".join-code");
        assertThat(scan(teacher.page().locator(".board .qr-code"))).isEqualTo(join + room.lab().getJoinCode());
        teacher.press("Go to the wall");

        String lost = theTeacherImportsAListAndClosesTheCards().get(ZOE);
        teacher.press("Code cards").press("Make the cards");
        assertThat(desk.cards()).containsOnlyKeys("Sam Roy", ZOE);
        String code = desk.cards().get(ZOE);
        teacher.page().emulateMedia(new Page.EmulateMediaOptions().setMedia(Media.PRINT));
        assertThat(teacher.page().locator("body > :visible")).hasClass("printout");
        String link = scan(teacher.page().locator(".printout .qr-code").last());
        teacher.page().emulateMedia(new Page.EmulateMediaOptions().setMedia(Media.SCREEN));
        teacher.press(DIALOG, "Close");
        assertThat(link).isEqualTo(join + code).doesNotContain(lost);

        room.assign("Four", "'cases':[{'expectedOutput':'4'}]");
        MachinePage zoe = new MachinePage(CHROMIUM.open(platform, link)).has("h1", "your card");
        assertThat(zoe.page().url()).doesNotContain(code);
        sheHandsInTwiceAndIsMarked(zoe.press("Open my machine").isSaved());
    }

    private Map<String, String> theTeacherImportsAListAndClosesTheCards() {
        desk.choose("class.xlsx", new byte[] {'P', 'K', 3, 4});
        teacher.has(DIALOG, "save it as CSV").press(DIALOG, "Close");
        desk.choose("class.csv", "<b>Lee</b>;Zoë\rRoy;Sam\rRoy;Sam\r".getBytes(Charset.forName("x-MacRoman")));
        teacher.page().getByLabel("Letters").selectOption("x-MacRoman");
        teacher.has(".entries", "<b>Lee</b> Zoë").press("Swap");
        teacher.has(".entries", ZOE).has(".entries", "The same as row 2");
        Map<String, String> codes = desk.add().cards();
        teacher.press(DIALOG, "Close");
        return codes;
    }

    private void sheHandsInTwiceAndIsMarked(MachinePage zoe) throws IOException {
        zoe.write("10 PRINT 5\n").tab("class").finish("Submit my program");
        desk.giveFeedback(ZOE, "Four", "3/10", "<i>Not five</i>");
        zoe.has(".feedback", "3/10").has(".feedback", "<i>Not five</i>");

        zoe.write("10 PRINT 4\n").tab("class").finish("Submit my program").has(".feedback", "not marked your newer");
        assertThat(desk.result(ZOE, "Four")).containsText("1 of 13/10handed in again");
        desk.result(ZOE, "Four").click();
        teacher.has(DIALOG, "10 PRINT 4").page().getByLabel("Your comment").fill("Voilà");
        teacher.page().keyboard().press("Escape");

        zoe.has(".feedback", "Voilà");
        assertThat(zoe.page().locator(".feedback")).not().containsText("newer");
        assertThat(desk.exportMarkbook()).endsWith("\"Sam Roy\",,,\r\n\"" + ZOE + "\",1,\"3 of 10\",\"Voilà\"\r\n");
    }

    /** Decodes a picture of it, as a camera would. */
    private static String scan(Locator qrCode) throws Exception {
        BufferedImage picture = ImageIO.read(new ByteArrayInputStream(qrCode.screenshot()));
        int width = picture.getWidth();
        int height = picture.getHeight();
        RGBLuminanceSource light = new RGBLuminanceSource(width, height, picture.getRGB(0, 0, width, height, null, 0, width));
        return new QRCodeReader().decode(new BinaryBitmap(new HybridBinarizer(light))).getText();
    }
}
