package lab.sorcerer.cli.attach;

import java.util.function.Consumer;
import lab.sorcerer.cli.Speed;
import lab.sorcerer.machine.Key;
import lab.sorcerer.machine.ScreenFrame;

/** A live machine, here or on a server, as the terminal sees it. No method but {@link #close} waits for the machine. */
public interface Attachment extends AutoCloseable {
    /**
     * What there is to see.
     *
     * @param status a few words on what the machine is doing, such as "waiting for input"
     */
    record View(ScreenFrame screen, String status) {}

    /**
     * Starts to send views, from any one thread: one at once, and then one whenever it has changed.
     *
     * @param failed is told if the attachment cannot go on
     */
    void start(Consumer<View> viewer, Consumer<RuntimeException> failed);

    /** Each character is the byte of that value, and {@code \r} is RETURN. */
    void type(String keys);

    void hold(Key key, boolean down);

    void pressBreak();

    /** ESC with the reset keys, which keeps the program. */
    void warmReset();

    /** The speed that the machine had when it was attached to. */
    Speed speed();

    void setSpeed(Speed speed);

    /** Detaches. The terminal has been restored by then, so this may print. */
    @Override
    void close();
}
