package lab.sorcerer.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import lab.sorcerer.machine.CharacterSet;

/**
 * Standard input as keys, each line ending in RETURN. Nothing is read until a key is asked for.
 *
 * <p>Type only what these methods give, each time the machine's queue is empty and its program is still running. Then no
 * answer that is left over can be taken for a command.
 */
public final class KeyInput {
    private static final String END = "";
    private static final int CHUNK = 4096;

    private final InputStream in;
    private final BlockingQueue<String> chunks = new ArrayBlockingQueue<>(4);
    private boolean started;
    private boolean ended;
    private String chunk = "";
    private int taken;

    KeyInput(InputStream in) {
        this.in = in;
    }

    /** For a machine that waits for a line: keys up to the next RETURN, or the first part of them. Empty at the end. */
    public String awaitLine() throws InterruptedException {
        if (!await()) {
            return "";
        }
        int lineEnd = chunk.indexOf('\r', taken);
        return take(lineEnd < 0 ? chunk.length() : lineEnd + 1);
    }

    /** For a program that polls: one key if there is one now, and otherwise empty. */
    public String pollKey() throws InterruptedException {
        return fill(!started && inputWaits()) ? take(taken + 1) : "";
    }

    /** Waits until there is a key. False if there never will be. */
    public boolean await() throws InterruptedException {
        return fill(true);
    }

    /** Input that is there from the start is always seen at the first poll, so that a run can be repeated. */
    private boolean inputWaits() {
        try {
            return in.available() > 0;
        } catch (IOException e) {
            return false;
        }
    }

    private String take(int end) {
        String keys = chunk.substring(taken, end);
        taken = end;
        return keys;
    }

    private boolean fill(boolean wait) throws InterruptedException {
        if (!started) {
            started = true;
            Thread reader = new Thread(this::readAll, "standard input");
            reader.setDaemon(true);
            reader.start();
        }
        if (taken == chunk.length() && !ended) {
            String next = wait ? chunks.take() : chunks.poll();
            if (next != null) {
                chunk = next;
                taken = 0;
                ended = next.equals(END);
            }
        }
        return taken < chunk.length();
    }

    private void readAll() {
        Reader reader = new InputStreamReader(in, UTF_8);
        char[] buffer = new char[CHUNK];
        char previous = '\n';
        try {
            for (int count = read(reader, buffer); count >= 0; count = read(reader, buffer)) {
                StringBuilder keys = new StringBuilder();
                for (int index = 0; index < count; index++) {
                    keys.append(key(previous, buffer[index]));
                    previous = buffer[index];
                }
                if (!keys.isEmpty()) {
                    chunks.put(keys.toString());
                }
            }
            if (previous != '\n' && previous != '\r') {
                chunks.put("\r");
            }
            chunks.put(END);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Input that cannot be read, as when it is closed, has ended. */
    private static int read(Reader reader, char[] buffer) {
        try {
            return reader.read(buffer);
        } catch (IOException e) {
            return -1;
        }
    }

    private static String key(char previous, char character) {
        if (character == '\uFEFF' || Character.isHighSurrogate(character) || (character == '\n' && previous == '\r')) {
            return "";
        }
        boolean pair = Character.isSurrogatePair(previous, character);
        int code = character == '\n'
                ? '\r'
                : CharacterSet.nearest(pair ? Character.toCodePoint(previous, character) : character);
        return code == CharacterSet.NONE ? "?" : String.valueOf((char) code);
    }
}
