package lab.sorcerer.machine.internal.console;

import com.google.protobuf.ByteString;
import java.util.List;
import lab.sorcerer.machine.MachineEvent.Source;
import lab.sorcerer.machine.internal.Clock;
import lab.sorcerer.machine.internal.EventLog;
import lab.sorcerer.machine.internal.firmware.Rom;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.memory.MonitorArea;
import lab.sorcerer.machine.internal.screen.Screen;
import lab.sorcerer.machine.internal.snapshot.Saved;
import lab.sorcerer.proto.snapshot.v1.OutputState;

/**
 * Bytes on their way to the output routine. They queue here because that routine may be machine code, and because a
 * slice may end between any two of them.
 */
public final class OutputChannel {
    /** More than any one step adds: the longest is a listed line of keywords, wrapped, with NULLs. */
    private static final int LONGEST_SAVED = 1 << 20;

    private static final List<Source> SAVED_SOURCES = List.of(Source.PROGRAM, Source.ECHO, Source.SYSTEM);

    private final Memory memory;
    private final Clock clock;
    private final Screen screen;
    private final EventLog events;

    /** Each is a byte, with the index of its source above it. */
    private final StringBuilder pending = new StringBuilder();

    private int sent;
    private long allowance;

    public OutputChannel(Memory memory, Clock clock, Screen screen, EventLog events) {
        this.memory = memory;
        this.clock = clock;
        this.screen = screen;
        this.events = events;
    }

    /** How many more bytes may be printed in this slice. */
    public void allow(long bytes) {
        allowance = bytes;
    }

    public boolean isSpent() {
        return allowance == 0;
    }

    public void add(Source source, int character) {
        if (pending.length() < LONGEST_SAVED) {
            pending.append((char) (SAVED_SOURCES.indexOf(source) << 8 | character));
        }
    }

    public void add(Source source, String text) {
        for (int index = 0; index < text.length(); index++) {
            add(source, text.charAt(index));
        }
    }

    public boolean isEmpty() {
        return pending.isEmpty();
    }

    public void drop() {
        pending.setLength(0);
        if (pending.capacity() > 4096) {
            pending.trimToSize();
        }
        sent = 0;
    }

    /** Sends all that can go straight to the screen, and says whether that was everything. */
    public boolean flush() {
        while (!isEmpty()
                && !isSpent()
                && !clock.sliceIsOver()
                && Rom.isScreen(MonitorArea.OUTPUT_ROUTINE.readWord(memory))) {
            screen.put(take());
        }
        return isEmpty();
    }

    /** Enters the next byte in the transcript, and gives it to the caller to deliver. */
    public int take() {
        int entry = pending.charAt(sent++);
        if (sent == pending.length()) {
            drop();
        }
        transcribe(SAVED_SOURCES.get(entry >> 8), entry & 0xFF);
        return entry & 0xFF;
    }

    public void transcribe(Source source, int character) {
        allowance--;
        events.output(source, character);
    }

    public void save(OutputState.Builder state) {
        byte[] bytes = new byte[pending.length() - sent];
        byte[] sources = new byte[bytes.length];
        for (int index = 0; index < bytes.length; index++) {
            bytes[index] = (byte) pending.charAt(sent + index);
            sources[index] = (byte) (pending.charAt(sent + index) >> 8);
        }
        state.setPending(ByteString.copyFrom(bytes)).setSources(ByteString.copyFrom(sources));
    }

    public void restore(OutputState state) {
        String bytes = Saved.text(state.getPending(), LONGEST_SAVED);
        Saved.within(state.getSources().size(), bytes.length(), bytes.length());
        for (int index = 0; index < bytes.length(); index++) {
            add(SAVED_SOURCES.get(Saved.within(state.getSources().byteAt(index), 0, 2)), bytes.charAt(index));
        }
    }
}
