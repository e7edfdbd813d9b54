package lab.sorcerer.machine.debug;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.Status;
import lab.sorcerer.machine.internal.Computer;
import lab.sorcerer.machine.internal.Flow;
import lab.sorcerer.machine.internal.Parts;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.text.Keyword;
import lab.sorcerer.machine.internal.text.Names;
import lab.sorcerer.machine.internal.text.ProgramText;
import lab.sorcerer.machine.internal.text.TextCursor;
import lab.sorcerer.machine.internal.values.ControlStack;
import lab.sorcerer.proto.snapshot.v1.EvaluationState;
import lab.sorcerer.proto.snapshot.v1.FunctionCallState;
import org.jspecify.annotations.Nullable;

/** Looks into a running program, and stands before its statements. Nothing here changes what the program does. */
public final class Inspector {
    private static final int MOST_FRAMES = 100;

    private final Parts parts;
    private final Computer computer;
    private final Memory memory;
    private final Flow flow;
    private final ProgramText program;

    /**
     * An open FOR or GOSUB.
     *
     * @param line {@link Status#NO_LINE} in a typed command
     * @param address where it lies on the stack, which tells two calls from one line apart
     */
    public record Frame(int line, @Nullable Loop loop, int address) {}

    public record Loop(String variable, String limit, String step) {}

    public record Line(int number, String text) {}

    public Inspector(Machine machine) {
        parts = Parts.of(machine);
        computer = parts.computer();
        memory = computer.memory;
        flow = computer.flow;
        program = new ProgramText(memory);
    }

    /**
     * Has the gate asked just before each statement whether it may start. If it may not, {@link Machine#run} returns
     * {@link StopReason#STATEMENTS_SPENT}, and the next run asks again. A machine with a gate runs much more slowly.
     */
    public void setGate(@Nullable BooleanSupplier gate) {
        parts.sequencer().setGate(gate);
    }

    /** Whether the next thing that the machine does is to start a statement. */
    public boolean isBetweenStatements() {
        return flow.phase == Flow.Phase.RUN && !computer.evaluation.isUnderWay() && computer.output.isEmpty();
    }

    /** For a gate: whether the statement is in the stored program. */
    public boolean isInProgram() {
        return !Layout.isTyped(flow.address);
    }

    /** For a gate: the number of the line that the statement begins, or else {@link Status#NO_LINE}. */
    public int lineBegun() {
        return memory.read(flow.address) == 0 ? program.number(flow.address + 1) : Status.NO_LINE;
    }

    /** The statement that is about to start, or is under way. */
    public Optional<Place> place() {
        if (flow.phase != Flow.Phase.RUN && flow.phase != Flow.Phase.REPLY) {
            return Optional.empty();
        }
        int start = flow.address + 1;
        if (!isInProgram()) {
            boolean atEnd = memory.read(flow.address) == 0;
            return atEnd || start < flow.typedLine
                    ? Optional.empty()
                    : Optional.of(place(Status.NO_LINE, flow.typedLine, start));
        }
        if (memory.read(flow.address) == 0) {
            return program.isLine(start)
                    ? Optional.of(place(program.number(start), start + 4, start + 4))
                    : Optional.empty();
        }
        return lineAddresses()
                .filter(line -> line + 4 <= start && start < program.after(line))
                .mapToObj(line -> place(program.number(line), line + 4, start))
                .findFirst();
    }

    private Place place(int line, int lineStart, int start) {
        int index = 0;
        for (int at = lineStart; at < start; at = statementEnd(at) + 1) {
            index++;
        }
        int end = statementEnd(start);
        return new Place(
                line,
                index,
                (line == Status.NO_LINE ? "" : line + " ") + program.listed(lineStart, start),
                program.listed(start, end),
                program.listed(end, Memory.SIZE));
    }

    /** A remark runs past any colon. */
    private int statementEnd(int start) {
        TextCursor text = new TextCursor(memory, start);
        int end = text.copy().skipStatement();
        for (boolean quoted = false; text.address() < end; text.advance()) {
            quoted ^= text.peekRaw() == '"';
            if (!quoted && text.peekRaw() == Keyword.REM.token()) {
                return text.skipLine();
            }
        }
        return end;
    }

    public List<Line> lines() {
        return lineAddresses()
                .mapToObj(line -> new Line(
                        program.number(line),
                        program.number(line) + " " + program.listed(line + 4, program.after(line))))
                .toList();
    }

    /** It ends at a link that has been spoiled, and leads back. */
    private IntStream lineAddresses() {
        return program.isOverwritten()
                ? IntStream.empty()
                : IntStream.iterate(program.start(), line -> program.after(line) > line + 4, program::after);
    }

    /** Innermost first. */
    public List<Frame> stack() {
        EvaluationState.Builder evaluation = EvaluationState.newBuilder();
        computer.evaluation.save(evaluation);
        int held = evaluation.getCallsList().stream()
                .mapToInt(FunctionCallState::getStackBytes)
                .sum();
        return computer.stack.frames(held, MOST_FRAMES).stream()
                .map(this::describe)
                .toList();
    }

    private Frame describe(ControlStack.Frame frame) {
        int line = frame.place() & 0xFFFF;
        Loop loop = frame.isLoop()
                ? new Loop(
                        Names.written(memory.readWord(frame.variable() - 2)),
                        Values.number(frame.limit()),
                        Values.number(frame.step()))
                : null;
        return new Frame(line == Layout.TYPED_LINE ? Status.NO_LINE : line, loop, frame.address());
    }
}
