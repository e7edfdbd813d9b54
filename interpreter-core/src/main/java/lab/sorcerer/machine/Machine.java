package lab.sorcerer.machine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.HexFormat;
import java.util.List;
import lab.sorcerer.machine.debug.Values;
import lab.sorcerer.machine.internal.BasicException;
import lab.sorcerer.machine.internal.Computer;
import lab.sorcerer.machine.internal.DeckControls;
import lab.sorcerer.machine.internal.Flow;
import lab.sorcerer.machine.internal.Parts;
import lab.sorcerer.machine.internal.Sequencer;
import lab.sorcerer.machine.internal.check.Diagnosis;
import lab.sorcerer.machine.internal.firmware.Rom;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.numbers.Integers;
import lab.sorcerer.machine.internal.snapshot.Envelope;
import lab.sorcerer.machine.internal.text.ProgramText;
import lab.sorcerer.proto.internal.v1.InputKind;

/**
 * One Exidy Sorcerer with Standard BASIC. Give it keys, {@linkplain #run run} it for a while, and take what it did.
 *
 * <pre>{@code
 * Machine machine = Machine.switchOn(48);
 * machine.type("PRINT 6*7\r");
 * while (!machine.run(Budget.ofCycles(2_000_000)).isWait()) {
 *     show(machine.takeEvents());
 * }
 * show(machine.takeEvents());
 * }</pre>
 *
 * <p>It never blocks, and it is deterministic: the same state and inputs give the same outputs, however the running is
 * cut into slices. One thread at a time may use it.
 */
public final class Machine {
    /** The speed of the original, for pacing {@link #clock} against real time. */
    public static final int CYCLES_PER_SECOND = 2_106_000;

    /** How many typed keys can wait: over five times the largest program. */
    public static final int KEY_QUEUE_LIMIT = 1 << 18;

    static {
        Parts.openWith(machine -> new Parts(machine.computer, machine.sequencer));
    }

    private final Computer computer;
    private final Sequencer sequencer;

    private Machine(Computer computer) {
        this.computer = computer;
        sequencer = new Sequencer(computer);
    }

    /**
     * A new machine at READY. Its banner is on the screen, and in the first events.
     *
     * @param ramKb 8, 16, 32 or 48
     */
    public static Machine switchOn(int ramKb) {
        Machine machine = new Machine(new Computer(ramKb));
        machine.reset();
        machine.run(Budget.UNLIMITED);
        return machine;
    }

    /** The machine that {@link #snapshot} saved, in this version or any earlier one. */
    public static Machine restore(byte[] snapshot) throws SnapshotException {
        try {
            return new Machine(Computer.restore(Envelope.open(snapshot)));
        } catch (IllegalArgumentException impossible) {
            throw new SnapshotException("the snapshot is damaged: " + impossible.getMessage());
        }
    }

    /** The whole state, with the tapes and the key queue. Events are not in it: take them first. */
    public byte[] snapshot() {
        return Envelope.seal(computer.save());
    }

    /** Speeds the machine up from now on. Only the first call counts, and a snapshot does not remember it. */
    public void accelerateWith(Accelerator accelerator) {
        sequencer.accelerateWith(accelerator.regions);
    }

    /** Runs until the budget is spent or the machine has to wait. Waiting does not move its clock. */
    public StopReason run(Budget budget) {
        return sequencer.run(budget);
    }

    /** What has happened since the last call, in order. A machine whose events are left to pile up stops running. */
    public List<MachineEvent> takeEvents() {
        return computer.events.take();
    }

    /**
     * Replaces the program and clears the variables. At READY it prints nothing; anything else ends, with READY.
     *
     * @throws IllegalArgumentException if it does not fit, and then nothing has changed
     */
    public void load(Program program) {
        int capacity = computer.workspace.capacity();
        if (program.size() > capacity) {
            throw new IllegalArgumentException("the program has " + program.size() + " bytes, and this " + ramKb()
                    + " KB machine has room for " + capacity);
        }
        computer.workspace.repair();
        sequencer.returnToReady();
        computer.workspace.load(program);
        computer.flow.error = null;
        computer.flow.stoppedLine = Status.NO_LINE;
        computer.observer().input(InputKind.INPUT_KIND_LOAD, 0, program.bytes());
    }

    /**
     * Ends whatever is under way, and goes to the Monitor's prompt. Machine code that is {@linkplain #write written} from
     * then on is as LO would leave it, and {@code GO} starts it. Typing at READY would write over 0144 to 01D4.
     */
    public void enterMonitor() {
        sequencer.returnToMonitor();
        computer.observer().input(InputKind.INPUT_KIND_ENTER_MONITOR, 0);
    }

    /** The program in memory; an empty one if machine code has overwritten BASIC's pointers. */
    public Program program() {
        return new ProgramText(computer.memory).program();
    }

    /**
     * Does what {@code CLEAR bytes} does, without a word.
     *
     * @throws IllegalArgumentException if there is no room for so much
     */
    public void setStringSpace(int bytes) {
        try {
            computer.workspace.resize(Integers.positive(bytes), computer.memory.readWord(Layout.STRINGS_TOP));
        } catch (BasicException refused) {
            throw new IllegalArgumentException("there is no room for " + bytes
                    + " bytes of string space; the most is 32767, less on a small or" + " full machine");
        }
        sequencer.returnToReady();
        computer.workspace.clear();
        computer.observer().input(InputKind.INPUT_KIND_STRING_SPACE, bytes);
    }

    /**
     * Queues keys. Each character U+0000 to U+00FF is the byte of that value, and {@code \r} is RETURN. A Ctrl-C here
     * waits its turn like any other key. A single key that is typed while it is {@linkplain #keyDown held}, to a
     * program that reads the key matrix, has steered that program, and no later prompt gets it.
     *
     * @return false, having queued none, if that would pass {@link #KEY_QUEUE_LIMIT}
     */
    public boolean type(String keys) {
        for (int index = 0; index < keys.length(); index++) {
            if (keys.charAt(index) > 0xFF) {
                throw new IllegalArgumentException("the machine has no key for U+"
                        + HexFormat.of().withUpperCase().toHexDigits(keys.charAt(index)));
            }
        }
        boolean fits = keys.length() <= KEY_QUEUE_LIMIT - keysWaiting();
        if (fits) {
            computer.keyboard.type(keys);
            computer.observer().input(InputKind.INPUT_KIND_TYPE, 0, keys.getBytes(ISO_8859_1));
        }
        return fits;
    }

    public int keysWaiting() {
        return computer.keyboard.waiting();
    }

    /**
     * How often a program has looked for a key and found none. A host can tell from it that a running program is only
     * waiting. It is not part of a snapshot.
     */
    public long emptyKeyPolls() {
        return computer.keyboard.emptyPolls();
    }

    public void keyDown(Key key) {
        computer.keyboard.hold(key, true);
        computer.observer().input(InputKind.INPUT_KIND_KEY_DOWN, 8 * key.line() + key.bit());
    }

    public void keyUp(Key key) {
        computer.keyboard.hold(key, false);
        computer.observer().input(InputKind.INPUT_KIND_KEY_UP, 8 * key.line() + key.bit());
    }

    public void releaseKeys() {
        computer.keyboard.releaseAll();
        computer.observer().input(InputKind.INPUT_KIND_RELEASE_KEYS, 0);
    }

    /**
     * Ctrl-C, ahead of any queued keys. It stops BASIC before the next statement, and ends a WAIT, a listing or a tape
     * search. Machine code has a tenth of a second of its own time to notice, and is then stopped too.
     */
    public void pressBreak() {
        computer.keyboard.pressBreak();
        computer.observer().input(InputKind.INPUT_KIND_BREAK, 0);
    }

    /** The reset keys. The program and the queued keys are gone; the tapes stay. */
    public void reset() {
        computer.keyboard.dropQueue();
        sequencer.reset();
        computer.observer().input(InputKind.INPUT_KIND_RESET, 0);
    }

    /** ESC with the reset keys: back to READY from anywhere, with the program and its variables. */
    public void warmReset() {
        computer.keyboard.dropQueue();
        sequencer.warmReset();
        computer.observer().input(InputKind.INPUT_KIND_WARM_RESET, 0);
    }

    /** Cassette unit 1 or 2. */
    public Deck deck(int unit) {
        if (unit != 1 && unit != 2) {
            throw new IllegalArgumentException("the cassette units are 1 and 2, not " + unit);
        }
        return new DeckControls(computer.cassettes.get(unit - 1), computer, unit);
    }

    /** Sets what IN reads from a port, until it is driven again or released. */
    public void drivePort(int port, int value) {
        computer.ports.drive(checkedByte("port", port), checkedByte("port's value", value));
        computer.keyboard.setExhausted(false);
        computer.observer().input(InputKind.INPUT_KIND_DRIVE_PORT, port, new byte[] {(byte) value});
    }

    public void releasePort(int port) {
        computer.ports.release(checkedByte("port", port));
        computer.observer().input(InputKind.INPUT_KIND_RELEASE_PORT, port);
    }

    /** Turns {@link MachineEvent.PortWritten} on or off for a port. This is not part of a snapshot. */
    public void listenToPort(int port, boolean listening) {
        computer.ports.listen(checkedByte("port", port), listening);
    }

    public ScreenFrame screen() {
        return computer.screen.frame();
    }

    /** Bytes of memory. Addresses wrap at 64K. */
    public byte[] read(int address, int length) {
        if (length < 0 || length > Memory.SIZE) {
            throw new IllegalArgumentException("a length is 0 to 65536, not " + length);
        }
        return computer.memory.readBytes(address, length);
    }

    /** Writes bytes as POKE would. */
    public void write(int address, byte[] bytes) {
        computer.memory.writeBytes(address, bytes);
        computer.observer().input(InputKind.INPUT_KIND_WRITE, address & 0xFFFF, bytes);
    }

    public Status status() {
        Flow flow = computer.flow;
        int line = flow.running ? computer.commands.line() : flow.stoppedLine;
        return new Status(activity(), line, flow.error, !flow.running && computer.commands.canContinue());
    }

    /**
     * The cause of the error in {@link #status}, as one clause of plain words with no full stop and no control
     * character; empty if there is no error.
     */
    public String explainError() {
        return Diagnosis.explain(computer.flow, computer.memory);
    }

    private Status.Activity activity() {
        if (computer.processor.isHalted()) {
            return Status.Activity.HALTED;
        }
        if (computer.processor.isActive() && !computer.processor.isInHook()) {
            boolean readsTape = computer.processor.programCounter() == Rom.TAPE_IN;
            return readsTape ? Status.Activity.TAPE : Status.Activity.RUNNING;
        }
        return switch (computer.flow.phase) {
            case COMMAND -> Status.Activity.READY;
            case RUN, LIST -> computer.flow.watchingPort ? Status.Activity.PORT : Status.Activity.RUNNING;
            case REPLY -> Status.Activity.INPUT;
            case TAPE -> Status.Activity.TAPE;
            case MONITOR_PROMPT, MONITOR_COMMAND, ENTER, DUMP -> Status.Activity.MONITOR;
        };
    }

    /** The variables, then the arrays, in the order in which they were made; at most 1,000. */
    public List<Variable> variables() {
        return Values.of(this).summary();
    }

    public int ramKb() {
        return computer.memory.ramSize() / 1024;
    }

    /** Cycles since switch-on: exact for machine code, and an estimate for each thing that BASIC does. */
    public long clock() {
        return computer.clock.now;
    }

    /** The part of {@link #clock} spent in machine code, which costs the host far more than BASIC does. */
    public long machineCodeCycles() {
        return computer.processor.cycles();
    }

    /** Statements started since switch-on. */
    public long statements() {
        return computer.clock.statements;
    }

    private static int checkedByte(String name, int value) {
        if (value < 0 || value > 255) {
            throw new IllegalArgumentException("a " + name + " is 0 to 255, not " + value);
        }
        return value;
    }
}
