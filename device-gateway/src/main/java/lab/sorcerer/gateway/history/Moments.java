package lab.sorcerer.gateway.history;

import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.ScreenFrame;
import lab.sorcerer.machine.Status;
import lab.sorcerer.machine.debug.Inspector;
import lab.sorcerer.machine.debug.Place;
import lab.sorcerer.machine.debug.Shown;
import lab.sorcerer.machine.debug.Values;
import lab.sorcerer.machine.history.Goal;
import lab.sorcerer.machine.history.Times;
import lab.sorcerer.proto.internal.v1.StoredProgram;
import lab.sorcerer.proto.v1.InspectMomentResponse;
import lab.sorcerer.proto.v1.Moment;
import lab.sorcerer.proto.v1.StackFrame;
import lab.sorcerer.proto.v1.StatementPlace;
import lab.sorcerer.proto.v1.VariableValue;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.support.machines.Frames;
import lab.sorcerer.support.machines.Statuses;

/** Describes a machine at a moment of its history. */
final class Moments {
    static final String NOT_REPLAYED =
            "this version of the machine does not replay that part of the history as it happened";

    private static final int FIRST_ELEMENTS = 128;
    private static final int CHANGED_ELEMENTS = 16;
    /** Of all the arrays together. */
    private static final int MOST_ELEMENTS = 2_048;

    private Moments() {}

    static Moment statement(long statements) {
        return Moment.newBuilder().setStatement(statements).build();
    }

    static Moment time(long millis) {
        return Moment.newBuilder().setTime(Times.timestamp(millis)).build();
    }

    static InspectMomentResponse inspect(Past past, Moment moment) {
        Goal goal = past.goal(moment);
        Past.Rebuilt rebuilt = past.at(goal);
        Machine machine = rebuilt.machine();
        long statements = machine.statements();
        long latest = past.present().machine().statements();
        InspectMomentResponse.Builder seen =
                InspectMomentResponse.newBuilder().setPoint(Times.point(rebuilt.millis(), statements));
        Optional<Past.Rebuilt> before = Optional.empty();
        if (rebuilt.inPlaceOf().isPresent()) {
            Past.Stretch stretch = rebuilt.inPlaceOf().get();
            seen.setNotice(NOT_REPLAYED + ", so this is the checkpoint before it")
                    .setNext(stretch.end().map(end -> time(end.millis())).orElse(statement(latest)));
            if (stretch.start().millis() > past.visibleFrom() && !past.oldest().equals(Optional.of(stretch.start()))) {
                seen.setPrevious(time(stretch.start().millis() - 1));
            }
        } else {
            // While it runs, the last statement is stale before anyone could look, and not worth a replay.
            boolean inFlight =
                    goal.equals(Goal.END) && isInFlight(past.present().state());
            before = inFlight ? Optional.empty() : past.beforeStatement(statements);
            if (before.isPresent() || hasEarlierCheckpoint(past, statements)) {
                seen.setPrevious(statement(statements - 1));
            }
            if (!goal.equals(Goal.END)) {
                boolean between = goal.statements() == statements || new Inspector(machine).isBetweenStatements();
                seen.setNext(statement(Math.min(latest, between ? statements + 1 : statements)));
            }
        }
        StoredProgram program = past.present().state().program();
        seen.setProgramEdited(goal.equals(Goal.END) && program != null && program.getPending());
        describe(machine, before.map(Past.Rebuilt::machine).orElse(machine), seen);
        return seen.build();
    }

    private static boolean isInFlight(SessionTable.State state) {
        return state.runnable() && state.status().getDebugger().getSlowMotion() == 0;
    }

    private static boolean hasEarlierCheckpoint(Past past, long statements) {
        return past.firstVisibleCheckpoint()
                .filter(first -> first.statements() < statements)
                .isPresent();
    }

    private static void describe(Machine machine, Machine before, InspectMomentResponse.Builder seen) {
        ScreenFrame screen = machine.screen();
        Inspector inspector = new Inspector(machine);
        seen.setStatus(Statuses.of(machine))
                .setFrame(Frames.whole(screen.cells(), screen.glyphs()))
                .setScreenText(screen.toText());
        inspector
                .lines()
                .forEach(line -> seen.addLinesBuilder().setNumber(line.number()).setText(Shown.text(line.text())));
        inspector.place().map(Moments::place).ifPresent(seen::setStatement);
        addValues(Values.of(machine), Values.of(before), seen);
        List<Inspector.Frame> open = new Inspector(before).stack();
        for (Inspector.Frame frame : inspector.stack()) {
            boolean opened = seen.getStackCount() == 0 && !open.contains(frame);
            StackFrame.Builder described = seen.addStackBuilder().setChanged(opened);
            if (frame.line() != Status.NO_LINE) {
                described.setLine(frame.line());
            }
            if (frame.loop() != null) {
                described
                        .getLoopBuilder()
                        .setVariable(Shown.text(frame.loop().variable()))
                        .setLimit(frame.loop().limit())
                        .setStep(frame.loop().step());
            }
        }
    }

    static StatementPlace place(Place place) {
        StatementPlace.Builder described = StatementPlace.newBuilder()
                .setIndex(place.index())
                .setBefore(Shown.text(place.before()))
                .setText(Shown.text(place.text()))
                .setAfter(Shown.text(place.after()));
        return (place.line() == Status.NO_LINE ? described : described.setLine(place.line())).build();
    }

    private static void addValues(Values values, Values before, InspectMomentResponse.Builder seen) {
        int room = MOST_ELEMENTS;
        for (Values.Entry entry : values.entries()) {
            SortedSet<Integer> changed = new TreeSet<>(values.changedSince(before, entry)
                    .limit(before.has(entry) ? CHANGED_ELEMENTS : FIRST_ELEMENTS)
                    .boxed()
                    .toList());
            IntFunction<VariableValue> element = index -> VariableValue.newBuilder()
                    .setName(Shown.text(entry.nameOf(index)))
                    .setValue(Shown.text(values.value(entry, index)))
                    .setChanged(changed.contains(index))
                    .build();
            if (!entry.isArray()) {
                seen.addVariables(element.apply(0));
                continue;
            }
            int first = Math.min(room, Math.min(entry.size(), FIRST_ELEMENTS));
            room -= first;
            IntStream later =
                    before.has(entry) ? changed.tailSet(first).stream().mapToInt(Integer::intValue) : IntStream.empty();
            seen.addArraysBuilder()
                    .setName(Shown.text(entry.name()))
                    .addAllBounds(entry.extents().stream()
                            .map(extent -> Math.max(0, extent - 1))
                            .toList())
                    .addAllElements(IntStream.concat(IntStream.range(0, first), later)
                            .mapToObj(element)
                            .toList())
                    .setSize(entry.size());
        }
    }
}
