package lab.sorcerer.e2e;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static lab.sorcerer.e2e.MachinePage.DIALOG;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.zxing.BinaryBitmap;
import com.google.zxing.RGBLuminanceSource;
import com.google.zxing.common.HybridBinarizer;
import com.google.zxing.qrcode.QRCodeReader;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.Media;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Map;
import javax.imageio.ImageIO;
import lab.sorcerer.proto.v1.AssignmentServiceGrpc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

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
        assertThat(scan(teacher.page().locator(".board .qr-code")))
                .isEqualTo(join + room.lab().getJoinCode());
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

        String task = room.assign("Four", "'cases':[{'expectedOutput':'4'}]");
        Person.Pupil kim = room.join("Kim");
        kim.as().load(kim.session(), "10 PRINT 2+2");
        kim.as().call(AssignmentServiceGrpc.getSubmitAssignmentMethod(), "{'assignmentId':'%s'}", task);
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
        teacher.press(DIALOG, "Close")
                .press("Add a class list")
                .page()
                .getByLabel("Paste the names")
                .fill("Roy, Sam");
        teacher.press("Check the list")
                .has(DIALOG, "Already in the lab")
                .has(DIALOG, "Nobody to add")
                .press(DIALOG, "Close");
        return codes;
    }

    private void sheHandsInTwiceAndIsMarked(MachinePage zoe) throws IOException {
        zoe.write("10 PRINT 5\n").tab("class").finish("Submit my program");
        desk.giveFeedback(ZOE, "Four", "3/10", "<i>Not five</i>");
        zoe.has(".feedback", "3/10").has(".feedback", "<i>Not five</i>");

        zoe.write("10 PRINT 4\n").tab("class").finish("Submit my program").has(".feedback", "not marked your newer");
        assertThat(desk.result(ZOE, "Four")).containsText("1 of 13/10handed in again");
        desk.result("Kim", "Four").click();
        teacher.page().getByLabel("Your mark").fill("A");
        teacher.press("Next");
        teacher.has(DIALOG, "10 PRINT 4").page().getByLabel("Your comment").fill("Voilà");
        teacher.page().keyboard().press("Escape");

        zoe.has(".feedback", "Voilà");
        assertThat(zoe.page().locator(".feedback")).not().containsText("newer");
        assertThat(desk.exportMarkbook())
                .endsWith("\"Kim\",1,\"A\",\r\n\"Sam Roy\",,,\r\n\"" + ZOE + "\",1,\"3 of 10\",\"Voilà\"\r\n");
    }

    /** Decodes a picture of it, as a camera would. */
    private static String scan(Locator qrCode) throws Exception {
        BufferedImage picture = ImageIO.read(new ByteArrayInputStream(qrCode.screenshot()));
        int width = picture.getWidth();
        int height = picture.getHeight();
        RGBLuminanceSource light =
                new RGBLuminanceSource(width, height, picture.getRGB(0, 0, width, height, null, 0, width));
        return new QRCodeReader()
                .decode(new BinaryBitmap(new HybridBinarizer(light)))
                .getText();
    }
}
