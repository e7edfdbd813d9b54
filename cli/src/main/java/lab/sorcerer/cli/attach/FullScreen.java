package lab.sorcerer.cli.attach;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import lab.sorcerer.cli.Failure;
import org.jline.terminal.Attributes;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.utils.InfoCmp.Capability;
import org.jline.utils.Signals;

/** The user's terminal, taken over while this is open: its other screen, no cursor, and every key passed on. From then on, a signal to stop interrupts the thread that opened it. */
final class FullScreen implements AutoCloseable {
    private final Terminal terminal;
    private final Attributes usual;
    private List<String> shown = List.of();
    private boolean closed;

    FullScreen() throws IOException {
        terminal = TerminalBuilder.builder()
                .system(true)
                .dumb(false)
                .encoding(UTF_8)
                .graphemeCluster(false)
                .build();
        if (terminal.getStringCapability(Capability.cursor_address) == null) {
            terminal.close();
            throw Failure.badCall(
                    "this terminal (TERM=" + terminal.getType() + ") cannot move its cursor; use sorcerer run");
        }
        // Left to itself, the JVM would shut down, and JLine would close the terminal before its screen is given back.
        for (String signal : List.of("INT", "TERM", "HUP")) {
            Signals.register(signal, Thread.currentThread()::interrupt);
        }
        usual = terminal.enterRawMode();
        Attributes raw = terminal.getAttributes();
        raw.setLocalFlag(Attributes.LocalFlag.ISIG, false);
        terminal.setAttributes(raw);
        terminal.puts(Capability.enter_ca_mode);
        terminal.puts(Capability.cursor_invisible);
    }

    /** The next UTF-16 unit typed, or one of {@link KeyDecoder.Input}'s two other answers. */
    int read(long millis) throws IOException {
        return terminal.reader().read(millis);
    }

    int columns() {
        int columns = terminal.getSize().getColumns();
        return columns > 0 ? columns : 80;
    }

    int rows() {
        int rows = terminal.getSize().getRows();
        return rows > 0 ? rows : 24;
    }

    void onResize(Runnable action) {
        terminal.handle(Terminal.Signal.WINCH, signal -> {
            forget();
            action.run();
        });
    }

    private synchronized void forget() {
        shown = List.of();
    }

    /** Draws those lines that have changed; the last in reverse video. They hold no control character. */
    synchronized void draw(List<String> lines) {
        if (closed) {
            return;
        }
        if (lines.size() != shown.size()) {
            terminal.puts(Capability.clear_screen);
            shown = List.of();
        }
        for (int row = 0; row < lines.size(); row++) {
            if (shown.isEmpty() || !lines.get(row).equals(shown.get(row))) {
                terminal.puts(Capability.cursor_address, row, 0);
                if (row == lines.size() - 1) {
                    terminal.puts(Capability.enter_reverse_mode);
                }
                terminal.writer().write(lines.get(row));
                terminal.puts(Capability.exit_attribute_mode);
            }
        }
        terminal.flush();
        shown = lines;
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        try (terminal) {
            terminal.puts(Capability.cursor_normal);
            terminal.puts(Capability.exit_ca_mode);
            terminal.flush();
            terminal.setAttributes(usual);
        }
    }
}
