package lab.sorcerer.cli.run;

import lab.sorcerer.cli.Paper;
import lab.sorcerer.cli.Streams;
import lab.sorcerer.machine.MachineEvent.Source;
import lab.sorcerer.machine.PlainText;

/** Shapes a machine's output for standard output: plain text, without the banner, RUN or READY. */
public final class RunOutput {
    private static final int BUFFER = 1 << 15;

    private final Streams streams;
    private final Paper paper;
    private final PlainText text = new PlainText();
    private final StringBuilder pending = new StringBuilder();
    private final StringBuilder systemLine = new StringBuilder();
    private int startLinesLeft;

    RunOutput(String startKeys, Streams streams, Paper paper) {
        this.streams = streams;
        this.paper = paper;
        this.startLinesLeft = startKeys.length() - startKeys.replace("\r", "").length();
    }

    /** Takes the transcript in order, cut anywhere, from the banner or from the echo of the start keys on. */
    public void output(Source source, String bytes) {
        String rest = bytes;
        while (startLinesLeft > 0) {
            int lineEnd = rest.indexOf('\n');
            if (source != Source.ECHO || lineEnd < 0) {
                return;
            }
            rest = rest.substring(lineEnd + 1);
            startLinesLeft--;
        }
        if (source == Source.SYSTEM) {
            system(rest);
        } else if (source == Source.ECHO && streams.interactive()) {
            // The terminal has shown it, but a new line has begun all the same.
            text.convert(rest);
        } else {
            pending.append(text.convert(rest));
        }
        if (pending.length() > BUFFER) {
            flush();
        }
    }

    private void system(String bytes) {
        for (int index = 0; index < bytes.length(); index++) {
            systemLine.append(bytes.charAt(index));
            if (bytes.charAt(index) == '\n') {
                if (!systemLine.toString().trim().equals("READY")) {
                    pending.append(text.convert(systemLine.toString()));
                }
                systemLine.setLength(0);
            }
        }
    }

    /** Takes bytes that the printer took. */
    public void printed(String bytes) {
        paper.print(bytes);
    }

    /** Tells the user something, on standard error. */
    public void note(String message) {
        flush();
        streams.complain(message);
    }

    /** Writes a line of the trace to standard error, after what was printed before it. */
    public void trace(String line) {
        flush();
        streams.log(line);
    }

    /** Shows what has been taken. Call it before any wait, and often while a program runs. */
    public void flush() {
        if (!pending.isEmpty()) {
            String shown = pending.toString();
            pending.setLength(0);
            streams.print(shown);
        }
    }

    void finish() {
        // All that can be left unsaid is the Monitor's prompt.
        pending.append(text.atLineStart() ? "" : "\n");
        flush();
    }
}
