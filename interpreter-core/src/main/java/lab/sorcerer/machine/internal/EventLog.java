package lab.sorcerer.machine.internal;

import java.util.ArrayList;
import java.util.List;
import lab.sorcerer.machine.MachineEvent;
import lab.sorcerer.machine.MachineEvent.Source;
import lab.sorcerer.machine.Program;

/** Gathers events until the host takes them, joining bytes into runs of text. */
public final class EventLog {
    /** A slice ends once about this many bytes of events are waiting. */
    private static final int MOST_WEIGHT = 1 << 18;

    private static final int WEIGHT_OF_AN_EVENT = 48;

    Observer observer = Observer.NONE;

    private final Clock clock;
    private List<MachineEvent> events = new ArrayList<>();
    private int weight;

    private final Run keys = new Run();
    private final Run output = new Run();
    private final Run printed = new Run();
    private Source source = Source.PROGRAM;

    /** Text that has not yet become an event. */
    private final class Run {
        private StringBuilder text = new StringBuilder();
        private long since;

        void add(int character) {
            if (text.isEmpty()) {
                since = clock.now;
            }
            text.append((char) character);
            weigh(1);
        }

        String take() {
            String taken = text.toString();
            text = new StringBuilder();
            return taken;
        }
    }

    public EventLog(Clock clock) {
        this.clock = clock;
    }

    public void output(Source from, int character) {
        if (from != source) {
            if (!output.text.isEmpty()) {
                closeRuns();
            }
            source = from;
        }
        output.add(character);
    }

    /** The keys of one line stay in one event, ahead of their echo. */
    public void keyTaken(int key) {
        if (source != Source.ECHO && !output.text.isEmpty()) {
            closeRuns();
        }
        keys.add(key);
    }

    public void printed(int character) {
        printed.add(character);
    }

    public void recorded(int unit, int length) {
        closeRuns();
        int last = events.size() - 1;
        if (last >= 0 && events.get(last) instanceof MachineEvent.Recorded earlier && earlier.unit() == unit) {
            events.set(last, new MachineEvent.Recorded(earlier.clock(), unit, earlier.length() + length));
        } else {
            add(new MachineEvent.Recorded(clock.now, unit, length));
        }
    }

    public void wiping(Program program) {
        if (!program.isEmpty()) {
            add(new MachineEvent.ProgramWiped(clock.now, program));
            weigh(program.size());
            clock.endSlice();
        }
    }

    public void add(MachineEvent event) {
        closeRuns();
        append(event);
        observer.happened(event);
    }

    public boolean isFull() {
        return weight >= MOST_WEIGHT;
    }

    public List<MachineEvent> take() {
        closeRuns();
        if (events.isEmpty()) {
            return List.of();
        }
        List<MachineEvent> taken = events;
        events = new ArrayList<>();
        weight = 0;
        return taken;
    }

    private void closeRuns() {
        int first = events.size();
        if (!keys.text.isEmpty()) {
            append(new MachineEvent.KeysTaken(keys.since, keys.take()));
        }
        if (!output.text.isEmpty()) {
            append(new MachineEvent.Output(output.since, source, output.take()));
        }
        if (!printed.text.isEmpty()) {
            int place = first;
            while (place < events.size() && events.get(place).clock() <= printed.since) {
                place++;
            }
            events.add(place, new MachineEvent.Printed(printed.since, printed.take()));
        }
    }

    private void append(MachineEvent event) {
        events.add(event);
        weigh(WEIGHT_OF_AN_EVENT);
    }

    private void weigh(int more) {
        weight += more;
        if (isFull()) {
            clock.endSlice();
        }
    }
}
