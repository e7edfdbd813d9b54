package lab.sorcerer.cli.attach;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import lab.sorcerer.cli.MachineOptions;
import lab.sorcerer.cli.Speed;
import lab.sorcerer.cli.Streams;
import lab.sorcerer.cli.attach.KeyDecoder.Action;
import lab.sorcerer.cli.attach.KeyDecoder.Press;
import lab.sorcerer.cli.local.LocalAttachment;
import lab.sorcerer.machine.Budget;
import lab.sorcerer.machine.Key;
import lab.sorcerer.machine.Machine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class TerminalClientTest {
    private static List<Press> presses(String sent) throws IOException {
        PrimitiveIterator.OfInt characters = sent.chars().iterator();
        KeyDecoder decoder =
                new KeyDecoder(millis -> characters.hasNext() ? characters.nextInt() : KeyDecoder.Input.TIMED_OUT);
        List<Press> presses = new ArrayList<>();
        while (characters.hasNext()) {
            presses.add(decoder.next(0));
        }
        return presses.stream().filter(press -> press.action() != Action.NONE).toList();
    }

    @Test
    void decodesKeysSequencesAndPastes() throws IOException {
        assertThat(presses("a\r\n♥\u001b[A\u001b[1;5Q\u001bp\u0003\u001b[6~\u0004\u001b"))
                .containsExactly(
                        new Press(Action.TYPE, 'a', Key.A),
                        new Press(Action.TYPE, '\r', Key.RETURN),
                        new Press(Action.TYPE, 0x99, null),
                        new Press(Action.TYPE, 0x17, Key.PAD_8),
                        new Press(Action.TYPE, 0x97, null),
                        Press.of(Action.BREAK),
                        Press.of(Action.PAGE_DOWN),
                        Press.of(Action.LEAVE),
                        new Press(Action.TYPE, 0x1B, Key.ESCAPE));
    }

    @Test
    void aSmallTerminalFollowsTheCursor() {
        Machine machine = Machine.switchOn(48);
        machine.type("FOR I=1 TO 50:PRINT I:NEXT:POKE -2176,27\r");
        machine.run(Budget.UNLIMITED);
        Attachment.View view = new Attachment.View(machine.screen(), "ready");
        Viewport viewport = new Viewport();

        List<String> lines = viewport.lay(view, "flat out", 80, 5);
        assertThat(lines.subList(0, 4)).map(String::strip).containsExactly("49", "␛50", "READY", "_");
        assertThat(lines.get(4)).contains("^D leave", "rows 27-30");
        viewport.scroll(-100);
        assertThat(viewport.lay(view, "flat out", 80, 5).get(4)).contains("rows 1-4");
        assertThat(viewport.lay(view, "flat out", 1, 1)).hasSize(2);
        assertThat(viewport.lay(view, "flat out", 200, 60)).hasSize(31);
    }

    @Test
    @Timeout(60)
    void aLocalMachineBreaksAndHandsOverItsProgram() throws InterruptedException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Streams streams = new Streams(InputStream.nullInputStream(), out, new ByteArrayOutputStream(), true);
        MachineOptions options = new MachineOptions();
        BlockingQueue<String> views = new LinkedBlockingQueue<>();
        try (Attachment machine = new LocalAttachment(options.setup(null, Speed.PERIOD), options, null, streams)) {
            machine.start(view -> views.add(view.screen().toText()), problem -> views.add(problem.toString()));
            machine.type("10 PRINT 6*7\r20 GOTO 20\rRUN\r");
            await(views, " 42");
            machine.pressBreak();
            await(views, "BREAK IN 20");
        }
        assertThat(out.toString(UTF_8)).isEqualTo("10 PRINT 6*7\n20 GOTO 20\n");
    }

    private static void await(BlockingQueue<String> views, String text) throws InterruptedException {
        String view = views.take();
        while (!view.contains(text)) {
            view = views.take();
        }
    }
}
