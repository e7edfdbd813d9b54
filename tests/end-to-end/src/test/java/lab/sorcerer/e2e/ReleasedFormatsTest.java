package lab.sorcerer.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import lab.sorcerer.machine.Budget;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.MachineEvent;
import lab.sorcerer.machine.SnapshotException;
import lab.sorcerer.machine.StopReason;
import lab.sorcerer.proto.events.v1.Event;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What each release wrote still opens. {@link DistributionIT} restores its database, and buf guards its contracts. */
class ReleasedFormatsTest {
    @ParameterizedTest
    @MethodSource("lab.sorcerer.e2e.Release#all")
    void itsSnapshotCarriesOn(Release release) throws IOException, SnapshotException {
        Machine machine = Machine.restore(Files.readAllBytes(release.snapshot()));
        machine.type(Release.REMAINING_KEYS);
        assertThat(machine.run(Budget.ofCycles(50_000_000))).isEqualTo(StopReason.WAITING_FOR_KEYS);
        assertThat(machine.takeEvents().stream()
                        .map(event -> event instanceof MachineEvent.Output output ? output.text() : "")
                        .collect(Collectors.joining()))
                .isEqualTo(Release.REMAINING_OUTPUT);
        assertThat(machine.deck(1).length()).isEqualTo(12);
    }

    @ParameterizedTest
    @MethodSource("lab.sorcerer.e2e.Release#all")
    void itsEventsAreReadWhole(Release release) throws IOException {
        List<Event> events = new ArrayList<>();
        try (InputStream in = Files.newInputStream(release.events())) {
            for (Event event = Event.parseDelimitedFrom(in); event != null; event = Event.parseDelimitedFrom(in)) {
                events.add(event);
            }
        }
        assertThat(events).allMatch(event -> event.getUnknownFields().asMap().isEmpty());
        assertThat(events)
                .anyMatch(Event::hasRunStarted)
                .anyMatch(event -> event.getPrinted().getText().equals(" 1 \r\n"));
        assertThat(events.stream().map(event -> event.getOutput().getText()).collect(Collectors.joining()))
                .endsWith("LPRINT 1\r\nREADY\r\nRUN\r\n");
    }

    @ParameterizedTest
    @MethodSource("lab.sorcerer.e2e.Release#all")
    void itsMigrationsHaveNotBeenEdited(Release release) throws IOException {
        List<String> names = release.facts().stringPropertyNames().stream()
                .filter(name -> name.endsWith(".sql"))
                .toList();
        assertThat(names).isNotEmpty();
        for (String name : names) {
            assertThat(Release.hash(Release.MIGRATIONS.resolve(name)))
                    .as("%s has been released; write a new migration instead", name)
                    .isEqualTo(release.facts().getProperty(name));
        }
    }
}
