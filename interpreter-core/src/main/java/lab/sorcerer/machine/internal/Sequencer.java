package lab.sorcerer.machine.internal;

import java.util.function.BooleanSupplier;
import lab.sorcerer.machine.Budget;
import lab.sorcerer.machine.Key;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.MachineEvent.Ending;
import lab.sorcerer.machine.MachineEvent.Source;
import lab.sorcerer.machine.StopReason;
import lab.sorcerer.machine.internal.basic.CommandLevel;
import lab.sorcerer.machine.internal.basic.Interpreter;
import lab.sorcerer.machine.internal.cassette.TapeFormat;
import lab.sorcerer.machine.internal.cassette.TapeReader;
import lab.sorcerer.machine.internal.compile.CompiledRegions;
import lab.sorcerer.machine.internal.devices.Keyboard;
import lab.sorcerer.machine.internal.firmware.Processor;
import lab.sorcerer.machine.internal.firmware.Rom;
import lab.sorcerer.machine.internal.memory.Layout;
import org.jspecify.annotations.Nullable;

/**
 * The main loop. Each turn takes one small step: machine code if any is running, else output if any is waiting, else
 * whatever the {@link Flow} is in the middle of. So a slice can end anywhere, with nothing left on the Java stack.
 */
public final class Sequencer {
    /** How long machine code has to notice Ctrl-C for itself before it is stopped: a tenth of a second. */
    private static final int PATIENCE = Machine.CYCLES_PER_SECOND / 10;

    /** An input or output routine gets longer, since stopping it also unhooks it. */
    private static final int HOOK_PATIENCE = Machine.CYCLES_PER_SECOND;

    private final Computer computer;
    private final Clock clock;
    private final Flow flow;
    private final Keyboard keyboard;
    private final Processor processor;
    private final CommandLevel commands;
    private final Interpreter interpreter;
    private long machineCodeLimit;
    private boolean dropsUnreadKeys;
    private @Nullable BooleanSupplier gate;

    public Sequencer(Computer computer) {
        this.computer = computer;
        clock = computer.clock;
        flow = computer.flow;
        keyboard = computer.keyboard;
        processor = computer.processor;
        commands = computer.commands;
        interpreter = new Interpreter(computer);
    }

    public void accelerateWith(CompiledRegions regions) {
        interpreter.accelerateWith(regions);
    }

    /** The gate is asked just before each statement whether it may start. If not, the slice ends there. */
    public void setGate(@Nullable BooleanSupplier gate) {
        this.gate = gate;
    }

    /** From now on, keys that a run leaves unread never reach the prompt. A snapshot does not remember this. */
    public void dropUnreadKeys() {
        dropsUnreadKeys = true;
    }

    public StopReason run(Budget budget) {
        clock.startSlice(budget);
        long lastStatement = clock.statementLimit;
        if (gate != null) {
            clock.statementLimit = clock.statements;
        }
        computer.output.allow(budget.output());
        machineCodeLimit = processor.cycles() + Math.min(budget.machineCode(), Long.MAX_VALUE / 4);
        if (computer.events.isFull()) {
            clock.endSlice();
        }
        StopReason reason = null;
        while (reason == null) {
            try {
                reason = clock.sliceIsOver() ? StopReason.CYCLES_SPENT : step();
            } catch (BasicException failure) {
                boolean inStatement = flow.phase == Flow.Phase.RUN;
                abandon();
                commands.fail(failure);
                computer.observer().failed(inStatement);
            }
            if (reason == StopReason.STATEMENTS_SPENT
                    && clock.statements < lastStatement
                    && gate != null
                    && gate.getAsBoolean()) {
                clock.statementLimit++;
                reason = null;
            }
        }
        computer.observer().stopped(reason);
        return reason;
    }

    private @Nullable StopReason step() {
        if (keyboard.breakIsPending() && clock.now >= breakDeadline()) {
            forceBreak();
            return null;
        }
        if (processor.isActive()) {
            return machineCode();
        }
        if (!computer.output.isEmpty()) {
            return deliverOutput();
        }
        if (dropsUnreadKeys && flow.ending != null) {
            keyboard.dropQueue();
        }
        commands.declareEnding();
        if (flow.phase.readsLine()) {
            return readLine();
        }
        if (flow.phase == Flow.Phase.RUN) {
            return interpreter.run();
        }
        return continueCommand();
    }

    /** When a pending Ctrl-C stops waiting to be noticed. */
    private long breakDeadline() {
        if (!keyboard.breakIsPending()) {
            return Long.MAX_VALUE;
        }
        if (processor.isHalted() || flow.watchingPort) {
            return 0;
        }
        if (processor.isActive()) {
            return keyboard.breakPressedAt() + (processor.isInHook() ? HOOK_PATIENCE : PATIENCE);
        }
        boolean evaluating = flow.phase == Flow.Phase.RUN && computer.evaluation.isUnderWay();
        return evaluating && computer.output.isEmpty() ? keyboard.breakPressedAt() + HOOK_PATIENCE : Long.MAX_VALUE;
    }

    /** Ctrl-C in the middle of something. CONT starts the statement again. */
    private void forceBreak() {
        keyboard.takeBreak();
        boolean inStatement = computer.evaluation.isUnderWay();
        boolean inMonitor = flow.phase.isMonitor() || (flow.phase == Flow.Phase.TAPE && !tapeIsForBasic());
        unhookIfAtFault();
        abandon();
        if (inMonitor) {
            flow.phase = Flow.Phase.MONITOR_PROMPT;
        } else if (inStatement || flow.phase == Flow.Phase.RUN || flow.phase == Flow.Phase.TAPE) {
            commands.interrupt(Ending.BREAK, flow.address);
        } else {
            commands.finishAs(Ending.BREAK);
        }
    }

    /** A routine that hangs or crashes could never show the message about it. */
    private void unhookIfAtFault() {
        if (processor.isInHook()) {
            computer.monitor.restoreRoutines();
        }
    }

    /** Stops whatever is under way outside BASIC itself. */
    private void abandon() {
        if (processor.isInHook()) {
            computer.output.drop();
        }
        processor.stop();
        computer.editor.drop();
        if (flow.phase == Flow.Phase.TAPE) {
            computer.ports.stopMotors();
        }
    }

    private @Nullable StopReason machineCode() {
        if (processor.isHalted()) {
            return StopReason.HALTED;
        }
        if (processor.cycles() >= machineCodeLimit) {
            return StopReason.CYCLES_SPENT;
        }
        if (!Rom.contains(processor.programCounter())) {
            processor.run(Math.min(breakDeadline(), clock.now + machineCodeLimit - processor.cycles()));
            return null;
        }
        switch (computer.firmware.enter()) {
            case NONE -> {}
            case OUTPUT_SPENT -> {
                return StopReason.OUTPUT_SPENT;
            }
            case WAIT_FOR_KEYS -> {
                return keyboard.breakIsPending() ? abandonLine() : StopReason.WAITING_FOR_KEYS;
            }
            case WAIT_FOR_TAPE -> {
                return waitForTape();
            }
            case SWITCH_ON -> reset();
            case COLD_START -> {
                abandon();
                commands.coldStart();
            }
            case WARM_START -> {
                abandon();
                commands.warmStart(Ending.END);
            }
            case RUN_PROGRAM -> {
                abandon();
                commands.runProgram();
            }
            case MONITOR -> enterMonitor();
            case NOT_PROVIDED -> {
                unhookIfAtFault();
                abandon();
                commands.fault(processor.programCounter());
            }
        }
        return null;
    }

    /** Leaves an input routine that is waiting for a key, so that the line editor sees Ctrl-C. */
    private @Nullable StopReason abandonLine() {
        abandon();
        return null;
    }

    private @Nullable StopReason waitForTape() {
        if (!keyboard.breakIsPending()) {
            return StopReason.WAITING_FOR_TAPE;
        }
        forceBreak();
        return null;
    }

    private void enterMonitor() {
        abandon();
        commands.leave(Ending.END);
        flow.phase = Flow.Phase.MONITOR_PROMPT;
    }

    private @Nullable StopReason deliverOutput() {
        if (computer.output.flush() || clock.sliceIsOver()) {
            return null;
        }
        if (computer.output.isSpent()) {
            return StopReason.OUTPUT_SPENT;
        }
        processor.setAccumulator(computer.output.take());
        processor.callHook(Rom.DELIVER);
        return null;
    }

    private @Nullable StopReason readLine() {
        switch (computer.editor.step()) {
            case EDITING -> {}
            case WAITING -> {
                return StopReason.WAITING_FOR_KEYS;
            }
            case ENTERED -> acceptLine(computer.editor.takeLine());
            case ABANDONED -> {
                if (flow.phase == Flow.Phase.REPLY) {
                    commands.interrupt(Ending.BREAK, flow.address);
                } else if (flow.phase.isMonitor()) {
                    flow.phase = Flow.Phase.MONITOR_PROMPT;
                }
            }
        }
        return null;
    }

    private void acceptLine(String line) {
        computer.observer().lineEntered(line);
        if (flow.phase == Flow.Phase.COMMAND) {
            commands.enter(line);
        } else if (flow.phase == Flow.Phase.REPLY) {
            commands.reply(line);
        } else {
            computer.monitor.accept(line);
        }
    }

    /** One more line of a listing or a dump, or one more file of a tape. */
    private @Nullable StopReason continueCommand() {
        if (flow.phase == Flow.Phase.MONITOR_PROMPT) {
            computer.monitor.prompt();
        } else if (keyboard.breakIsPending()) {
            forceBreak();
        } else if (flow.phase == Flow.Phase.TAPE) {
            return readTape();
        } else if (keyboard.isDown(Key.RUN_STOP)) {
            return StopReason.HELD;
        } else if (flow.phase == Flow.Phase.LIST) {
            commands.listNextLine();
        } else {
            computer.monitor.dumpRow();
        }
        return null;
    }

    private @Nullable StopReason readTape() {
        switch (computer.tapeReader.step()) {
            case SEARCHING -> {}
            case END_OF_TAPE -> {
                return computer.output.isEmpty() ? StopReason.WAITING_FOR_TAPE : null;
            }
            case DAMAGED -> {
                enterMonitor();
                computer.monitor.fail("TAPE CRC ERROR");
            }
            case LOADED -> loaded();
        }
        return null;
    }

    private void loaded() {
        computer.ports.stopMotors();
        switch (computer.tapeReader.command()) {
            case CLOAD_ARRAY -> flow.phase = Flow.Phase.RUN;
            case CLOAD -> {
                commands.leave(Ending.END);
                computer.workspace.loaded();
                computer.console.newLine();
                commands.finish();
            }
            case LOAD, FILES -> flow.phase = Flow.Phase.MONITOR_PROMPT;
            case LOAD_AND_GO -> computer.tapeReader.goNext();
            case GO -> {
                flow.phase = Flow.Phase.MONITOR_PROMPT;
                processor.call(computer.tapeReader.headerWord(TapeFormat.GO_ADDRESS), 2);
            }
        }
    }

    private boolean tapeIsForBasic() {
        TapeReader.Command command = computer.tapeReader.command();
        return command == TapeReader.Command.CLOAD || command == TapeReader.Command.CLOAD_ARRAY;
    }

    /** The reset keys: both work areas are built afresh, and the program is gone. */
    public void reset() {
        resetDevices();
        commands.coldStart();
    }

    public void warmReset() {
        resetDevices();
        computer.memory.write(Layout.COLUMN, 0);
        commands.warmStart(Ending.RESET);
    }

    /**
     * Drops what is under way, for a program that arrives from outside. READY shows that no reply is wanted now. A
     * half-typed command stays, as it does on the screen.
     */
    public void returnToReady() {
        if (flow.phase != Flow.Phase.COMMAND || processor.isActive()) {
            abandon();
        }
        if (flow.phase.isMonitor()) {
            // BASIC's column knows nothing of the Monitor's prompt.
            computer.output.add(Source.SYSTEM, "\r\n");
        }
        if (flow.phase != Flow.Phase.COMMAND) {
            commands.finishAs(Ending.BREAK);
        }
        commands.declareEnding();
    }

    /** For machine code that arrives from outside, and may land on the routines of the code before it. */
    public void returnToMonitor() {
        abandon();
        commands.leave(Ending.BREAK);
        commands.declareEnding();
        computer.monitor.restoreRoutines();
        computer.monitor.prompt();
    }

    private void resetDevices() {
        abandon();
        keyboard.takeBreak();
        computer.output.drop();
        computer.ports.reset();
        computer.monitor.switchOn();
        computer.screen.clear();
    }
}
