package lab.sorcerer.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.ArrayList;
import java.util.List;
import lab.sorcerer.machine.debug.Inspector;
import lab.sorcerer.machine.debug.Place;
import lab.sorcerer.machine.debug.Tracer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class InspectorTest {
    @Test
    void eachStatementIsFoundWithinItsLine() {
        Student student = new Student();
        Inspector inspector = new Inspector(student.machine);
        List<String> places = new ArrayList<>();
        inspector.setGate(() -> {
            Place place = inspector.place().orElseThrow();
            return places.add(place.index() + " " + place.before() + "[" + place.text() + "]" + place.after());
        });

        student.enter("10 PRINT \"A:B\": IF 1 THEN X=2:REM P:Q", "20 END", "Y=1:GOTO 10");

        assertThat(places)
                .containsExactly(
                        "0 [Y=1]:GOTO 10",
                        "1 Y=1:[GOTO 10]",
                        "0 10 [PRINT \"A:B\"]: IF 1 THEN X=2:REM P:Q",
                        "1 10 PRINT \"A:B\":[ IF 1 THEN X=2]:REM P:Q",
                        "2 10 PRINT \"A:B\": IF 1 THEN X=2:[REM P:Q]",
                        "0 20 [END]");
        assertThat(inspector.place()).isEmpty();
    }

    @Test
    void openLoopsAndCallsAreListedInnermostFirst() {
        Student student = new Student();
        student.enter("10 FOR I=9 TO 1 STEP -.5:GOSUB 20", "20 FOR JK=1 TO 3:INPUT A", "RUN");
        Inspector inspector = new Inspector(student.machine);

        assertThat(inspector.stack())
                .extracting(Inspector.Frame::line, Inspector.Frame::loop)
                .containsExactly(
                        tuple(20, new Inspector.Loop("JK", "3", "1")),
                        tuple(10, null),
                        tuple(10, new Inspector.Loop("I", "1", "-.5")));
        assertThat(inspector.place().orElseThrow().text()).isEqualTo("INPUT A");
    }

    @Property(tries = 60, seed = "1980")
    void lookingIntoASpoiledMachineNeitherFailsNorChangesIt(@ForAll long seed) {
        List<Mischief> mischief = List.of(new Mischief(seed), new Mischief(seed));
        List<Machine> twins = mischief.stream().map(Mischief::machine).toList();
        Inspector inspector = new Inspector(twins.get(1));
        Tracer tracer = new Tracer(twins.get(1), line -> assertThat(line).matches("\\P{Cc}+"));
        for (int round = 0; round < 15; round++) {
            for (int twin = 0; twin < 2; twin++) {
                mischief.get(twin).meddle(twins.get(twin));
                twins.get(twin)
                        .run(Budget.ofCycles(1_000_000).withStatements(20).withMachineCode(50_000));
            }
            tracer.finish();

            assertThat(inspector.lines().stream()
                            .mapToInt(line -> line.text().length())
                            .sum())
                    .isLessThan(8 * 0x10000);
            assertThat(inspector.stack()).hasSizeLessThanOrEqualTo(100);
            assertThat(twins.get(1).snapshot()).isEqualTo(twins.get(0).snapshot());
        }
    }
}
