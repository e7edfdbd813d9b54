package lab.sorcerer.cli.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import lab.sorcerer.cli.MachineOptions;
import lab.sorcerer.cli.MachineSetup;
import lab.sorcerer.cli.Paper;
import lab.sorcerer.cli.Speed;
import lab.sorcerer.cli.Streams;
import lab.sorcerer.cli.UserFiles;
import lab.sorcerer.cli.attach.Attachment;
import lab.sorcerer.machine.Budget;
import lab.sorcerer.machine.Key;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.MachineEvent;
import lab.sorcerer.machine.Program;
import lab.sorcerer.machine.Status;
import lab.sorcerer.machine.files.Listing;
import org.jspecify.annotations.Nullable;

/** A machine that lives on a thread of this process. It ends with the command, so closing it hands over its program. */
public final class LocalAttachment implements Attachment {
    private static final long FRAME_NANOS = 15_000_000;

    private final MachineSetup setup;
    private final MachineOptions options;
    private final @Nullable Path save;
    private final Streams streams;
    private final Machine machine;
    private final Program loaded;
    private final Paper paper;
    private final BlockingQueue<Runnable> inputs = new LinkedBlockingQueue<>();

    // Only the machine's thread uses these, while it lives.
    private final StringBuilder unqueuedKeys = new StringBuilder();
    private Pacer pacer;
    private boolean stopping;

    private CompletableFuture<?> ended = CompletableFuture.completedFuture(true);

    public LocalAttachment(MachineSetup setup, MachineOptions options, @Nullable Path save, Streams streams) {
        this.setup = setup;
        this.options = options;
        this.save = save;
        this.streams = streams;
        this.machine = setup.switchOn();
        this.loaded = machine.program();
        this.paper = options.paper(streams);
        this.pacer = new Pacer(setup.speed(), machine);
    }

    @Override
    public void start(Consumer<View> viewer, Consumer<RuntimeException> failed) {
        Runnable life = () -> {
            try {
                live(viewer);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            } catch (RuntimeException e) {
                failed.accept(e);
            }
        };
        ended = CompletableFuture.runAsync(life, task -> new Thread(task, "machine").start());
    }

    private void live(Consumer<View> viewer) throws InterruptedException {
        machine.type(setup.startKeys());
        View shown = null;
        long lookedAt = System.nanoTime();
        while (!stopping) {
            long rest = pacer.nanosAhead(machine);
            if (rest <= 0) {
                rest = slice() ? Long.MAX_VALUE : pacer.nanosAhead(machine);
            }
            if (rest > 0 || System.nanoTime() - lookedAt > FRAME_NANOS) {
                View view = new View(machine.screen(), describe(machine.status()));
                if (!view.equals(shown)) {
                    viewer.accept(view);
                }
                shown = view;
                lookedAt = System.nanoTime();
            }
            for (Runnable input = inputs.poll(rest, TimeUnit.NANOSECONDS); input != null; input = inputs.poll()) {
                input.run();
            }
        }
    }

    /** Runs for a moment, and says whether the machine now waits for the outside. */
    private boolean slice() {
        int room = Math.min(unqueuedKeys.length(), Machine.KEY_QUEUE_LIMIT - machine.keysWaiting());
        machine.type(unqueuedKeys.substring(0, room));
        unqueuedKeys.delete(0, room);
        boolean waits = machine.run(Budget.QUANTUM.withCycles(pacer.sliceCycles(Budget.QUANTUM.cycles())))
                .isWait();
        for (MachineEvent event : machine.takeEvents()) {
            if (event instanceof MachineEvent.Printed printed) {
                paper.print(printed.text());
            }
        }
        return waits && (unqueuedKeys.isEmpty() || machine.keysWaiting() > 0);
    }

    private static String describe(Status status) {
        return switch (status.activity()) {
            case READY ->
                status.error() == null ? "ready" : "?" + status.error().code() + " error";
            case RUNNING -> "running";
            case INPUT -> "waiting for input";
            case PORT -> "waiting for a port";
            case TAPE -> "reading the tape";
            case MONITOR -> "Monitor (PP leaves)";
            case HALTED -> "halted";
        };
    }

    @Override
    public void type(String keys) {
        inputs.add(() -> unqueuedKeys.append(keys));
    }

    @Override
    public void hold(Key key, boolean down) {
        inputs.add(down ? () -> machine.keyDown(key) : () -> machine.keyUp(key));
    }

    @Override
    public void pressBreak() {
        inputs.add(machine::pressBreak);
    }

    @Override
    public void warmReset() {
        inputs.add(() -> {
            unqueuedKeys.setLength(0);
            machine.warmReset();
        });
    }

    @Override
    public Speed speed() {
        return setup.speed();
    }

    @Override
    public void setSpeed(Speed speed) {
        inputs.add(() -> pacer = new Pacer(speed, machine));
    }

    @Override
    public void close() {
        inputs.add(() -> stopping = true);
        try (paper) {
            // This outlasts an interrupt, after which the program must still be saved.
            ended.join();
            keepProgram(machine.program());
            options.keep(1, setup.recorded(machine, 1), streams);
            options.keep(2, setup.recorded(machine, 2), streams);
        }
    }

    private void keepProgram(Program program) {
        if (program.isEmpty()) {
            return;
        }
        if (save != null) {
            UserFiles.write(save, out -> out.write(Listing.write(program).getBytes(UTF_8)));
        } else if (!program.equals(loaded)) {
            streams.complain("this program is in no file; next time, --save FILE.bas keeps it");
            streams.print(Listing.write(program));
        }
    }
}
