package lab.sorcerer.machine.internal;

import java.util.List;
import lab.sorcerer.machine.internal.basic.CommandLevel;
import lab.sorcerer.machine.internal.basic.Evaluation;
import lab.sorcerer.machine.internal.basic.Items;
import lab.sorcerer.machine.internal.basic.PortStatements;
import lab.sorcerer.machine.internal.basic.Workspace;
import lab.sorcerer.machine.internal.cassette.Cassette;
import lab.sorcerer.machine.internal.cassette.TapeReader;
import lab.sorcerer.machine.internal.cassette.TapeWriter;
import lab.sorcerer.machine.internal.console.Console;
import lab.sorcerer.machine.internal.console.LineEditor;
import lab.sorcerer.machine.internal.console.OutputChannel;
import lab.sorcerer.machine.internal.decode.CodeCache;
import lab.sorcerer.machine.internal.devices.Keyboard;
import lab.sorcerer.machine.internal.devices.Ports;
import lab.sorcerer.machine.internal.firmware.Firmware;
import lab.sorcerer.machine.internal.firmware.Processor;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.monitor.Monitor;
import lab.sorcerer.machine.internal.numbers.RandomNumbers;
import lab.sorcerer.machine.internal.screen.Font;
import lab.sorcerer.machine.internal.screen.Screen;
import lab.sorcerer.machine.internal.snapshot.MemoryPages;
import lab.sorcerer.machine.internal.snapshot.Saved;
import lab.sorcerer.machine.internal.values.ArrayTable;
import lab.sorcerer.machine.internal.values.ControlStack;
import lab.sorcerer.machine.internal.values.StringHeap;
import lab.sorcerer.machine.internal.values.Strings;
import lab.sorcerer.machine.internal.values.Variables;
import lab.sorcerer.proto.snapshot.v1.MachineState;

/** All the parts of one machine, wired together. {@link Sequencer} makes them work. */
public final class Computer {
    public final Clock clock = new Clock();
    public final Flow flow = new Flow();
    public final EventLog events = new EventLog(clock);
    public final Memory memory;

    public final Keyboard keyboard = new Keyboard(clock, events);
    public final List<Cassette> cassettes = List.of(new Cassette(1, events), new Cassette(2, events));
    public final Ports ports = new Ports(clock, events, keyboard, cassettes);
    public final Screen screen;
    public final OutputChannel output;
    public final Console console;
    public final LineEditor editor;
    public final TapeReader tapeReader;
    public final TapeWriter tapeWriter;

    public final Processor processor;
    public final Firmware firmware;
    public final Monitor monitor;

    public final ControlStack stack;
    public final Variables variables;
    public final ArrayTable arrays;
    public final StringHeap heap;
    public final Strings strings;
    public final RandomNumbers random;
    public final CodeCache code;
    public final Evaluation evaluation;
    public final Items items;
    public final PortStatements portStatements;
    public final Workspace workspace;
    public final CommandLevel commands;

    public Computer(int ramKb) {
        if (ramKb != 8 && ramKb != 16 && ramKb != 32 && ramKb != 48) {
            throw new IllegalArgumentException("a machine has 8, 16, 32 or 48 KB of memory, not " + ramKb);
        }
        memory = new Memory(ramKb * 1024, Font.characters());
        stack = new ControlStack(memory);
        processor = new Processor(memory, clock, flow, stack, ports);

        screen = new Screen(memory, clock);
        output = new OutputChannel(memory, clock, screen, events);
        console = new Console(memory, clock, output, events);
        editor = new LineEditor(memory, clock, flow, keyboard, console, output, processor);
        tapeReader = new TapeReader(memory, clock, events, flow, output, ports);
        tapeWriter = new TapeWriter(memory, clock, cassettes);
        firmware = new Firmware(memory, clock, flow, processor, keyboard, screen, ports, output);
        monitor = new Monitor(memory, clock, flow, output, processor, tapeReader, tapeWriter);

        variables = new Variables(memory, clock, stack);
        arrays = new ArrayTable(memory, clock, stack);
        heap = new StringHeap(memory, clock, arrays);
        strings = new Strings(memory, heap);
        random = new RandomNumbers(memory);
        code = new CodeCache(memory);
        evaluation = new Evaluation(stack);
        items = new Items(memory, clock, heap);
        portStatements = new PortStatements(memory, clock, ports, processor);
        workspace = new Workspace(memory, events, stack, heap, random);
        commands = new CommandLevel(memory, clock, flow, events, console, workspace, evaluation, items, heap);
    }

    public Observer observer() {
        return events.observer;
    }

    public void observeWith(Observer observer) {
        events.observer = observer;
    }

    public MachineState save() {
        MachineState.Builder state = MachineState.newBuilder()
                .setClock(clock.now)
                .setStatements(clock.statements)
                .setMemory(MemoryPages.save(memory))
                .setStackPointer(stack.pointer())
                .setProcessor(processor.save())
                .setKeyboard(keyboard.save())
                .setEditor(editor.save())
                .setPorts(ports.save())
                .setTapeSearch(tapeReader.save());
        flow.save(state);
        output.save(state.getOutputBuilder());
        console.save(state.getOutputBuilder());
        evaluation.save(state.getEvaluationBuilder());
        items.save(state.getEvaluationBuilder());
        for (Cassette cassette : cassettes) {
            state.addCassettes(cassette.save());
        }
        return state.build();
    }

    /** Throws IllegalArgumentException for a state that no machine could be in. */
    public static Computer restore(MachineState state) {
        Computer computer = new Computer(state.getMemory().getRamKb());
        computer.clock.now = Saved.count(state.getClock());
        computer.clock.statements = Saved.count(state.getStatements());
        MemoryPages.restore(state.getMemory(), computer.memory);
        computer.stack.setPointer(Saved.word(state.getStackPointer()));
        computer.processor.restore(state.getProcessor());
        computer.keyboard.restore(state.getKeyboard());
        computer.editor.restore(state.getEditor());
        computer.ports.restore(state.getPorts());
        computer.tapeReader.restore(state.getTapeSearch());
        computer.flow.restore(state.getFlow());
        computer.output.restore(state.getOutput());
        computer.console.restore(state.getOutput());
        computer.evaluation.restore(state.getEvaluation());
        computer.items.restore(state.getEvaluation());
        Saved.within(state.getCassettesCount(), 2, 2);
        for (int index = 0; index < 2; index++) {
            computer.cassettes.get(index).restore(state.getCassettes(index));
        }
        return computer;
    }
}
