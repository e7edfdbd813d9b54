package lab.sorcerer.machine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import lab.sorcerer.machine.internal.snapshot.Envelope;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Random POKEs, corrupted programs and work areas, and random bytes run as machine code. */
class SpoiledMachineTest {
    private static final int ROUNDS = 25;
    private static final long ROUND_CYCLES = 1_500_000;

    @Property(tries = 200, seed = "1978")
    void staysWithinItsBudgetAndResetRecovers(@ForAll long seed) {
        Mischief mischief = new Mischief(seed);
        Student student = new Student();
        student.machine = mischief.machine();
        student.machine.takeEvents();
        for (int round = 0; round < ROUNDS; round++) {
            mischief.meddle(student.machine);
            long statements = student.machine.statements();
            long machineCode = student.machine.machineCodeCycles();
            student.machine.run(new Budget(100, ROUND_CYCLES, 500));
            assertThat(student.machine.statements() - statements).isLessThanOrEqualTo(100);
            assertThat(student.machine.machineCodeCycles() - machineCode).isLessThan(ROUND_CYCLES + 200_000);
            assertThat(output(student.machine)).hasSizeLessThanOrEqualTo(500);
            assertThat(student.machine.variables()).hasSizeLessThanOrEqualTo(1000);
            assertThat(student.machine.status()).isNotNull();
        }
        student.machine.reset();
        assertThat(student.enter("10 A$=\"O\"+\"K\":PRINT A$;SQR(4)", "RUN")).endsWith("READY\nOK 2 \nREADY\n");
    }

    @Property(tries = 150, seed = "1979")
    void aSnapshotAtAnyPointChangesNothing(@ForAll long seed) throws SnapshotException {
        Mischief one = new Mischief(seed);
        Mischief same = new Mischief(seed);
        Machine steady = one.machine();
        Machine moving = same.machine();
        Random dice = new Random(seed);
        for (int round = 0; round < ROUNDS; round++) {
            one.meddle(steady);
            same.meddle(moving);
            long end = steady.clock() + ROUND_CYCLES;
            StringBuilder expected = new StringBuilder(output(steady));
            while (steady.clock() < end
                    && !steady.run(Budget.ofCycles(end - steady.clock())).isWait()) {
                expected.append(output(steady));
            }
            StringBuilder actual = new StringBuilder(output(moving));
            for (boolean waiting = false; moving.clock() < end && !waiting; ) {
                long cycles = Math.min(end - moving.clock(), 1 + dice.nextInt(300_000));
                waiting = moving.run(new Budget(1 + dice.nextInt(20), cycles, 1 + dice.nextInt(200)))
                        .isWait();
                actual.append(output(moving));
                moving = Machine.restore(moving.snapshot());
            }
            assertThat(actual.toString())
                    .isEqualTo(expected.append(output(steady)).toString());
            assertThat(Envelope.open(moving.snapshot())).isEqualTo(Envelope.open(steady.snapshot()));
        }
    }

    private static String output(Machine machine) {
        StringBuilder text = new StringBuilder();
        for (MachineEvent event : machine.takeEvents()) {
            if (event instanceof MachineEvent.Output output) {
                text.append(output.text());
            }
        }
        return text.toString();
    }
}
