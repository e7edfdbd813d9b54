package lab.sorcerer.machine.debug;

import java.util.Optional;
import java.util.function.Supplier;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.ScreenFrame;
import lab.sorcerer.machine.internal.Computer;
import lab.sorcerer.machine.internal.Parts;
import lab.sorcerer.machine.internal.memory.Layout;
import lab.sorcerer.machine.internal.screen.Screen;
import org.jspecify.annotations.Nullable;

/** What a cell of the screen shows. It is followed as the screen scrolls, and the cursor is no write. */
public record CellSubject(int cell) implements Subject {
    public CellSubject {
        if (cell < 0 || cell >= Screen.CELLS) {
            throw new IllegalArgumentException(
                    "a cell is 0 to " + (Screen.CELLS - 1) + ", not " + Integer.toUnsignedString(cell));
        }
    }

    @Override
    public boolean existsIn(Machine machine) {
        return true;
    }

    @Override
    public Watch watch(Machine machine, Supplier<Write> now, boolean exact) {
        return new CellWatch(Parts.of(machine).computer(), now);
    }

    /** It sees the screen as a window on a roll of paper, whose places are numbered from the top as the watch begins. */
    private final class CellWatch implements Watch {
        private final Computer computer;
        private final Supplier<Write> now;
        private final long firstScrolls;
        private final long[] places = new long[Screen.CELLS];
        private final @Nullable Write[] writes = new Write[Screen.CELLS];

        CellWatch(Computer computer, Supplier<Write> now) {
            this.now = now;
            this.computer = computer;
            firstScrolls = computer.screen.scrolls();
            computer.memory.traceWith(this::written);
            computer.memory.setTraced(Layout.SCREEN, Screen.CELLS, true);
        }

        private void written(int address) {
            if (!computer.screen.isMoving()) {
                long place = place(address - Layout.SCREEN);
                places[slot(place)] = place;
                writes[slot(place)] = now.get();
            }
        }

        private long place(int shownAt) {
            return shownAt + (computer.screen.scrolls() - firstScrolls) * ScreenFrame.COLUMNS;
        }

        private static int slot(long place) {
            return (int) (place % Screen.CELLS);
        }

        @Override
        public Optional<Write> lastWrite() {
            long place = place(cell);
            return places[slot(place)] == place ? Optional.ofNullable(writes[slot(place)]) : Optional.empty();
        }

        @Override
        public Optional<Subject> earlier() {
            long place = place(cell);
            return place < Screen.CELLS ? Optional.of(new CellSubject((int) place)) : Optional.empty();
        }
    }
}
