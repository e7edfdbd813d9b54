package lab.sorcerer.machine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import lab.sorcerer.machine.internal.compile.CompiledRegions;
import lab.sorcerer.machine.internal.snapshot.Envelope;
import lab.sorcerer.machine.job.Job;
import lab.sorcerer.machine.job.JobRun;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterProperty;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The interpreter is the oracle for the fast tier. Here code is compiled almost as soon as it runs. */
class AcceleratorTest {
    private final CompiledRegions regions = new CompiledRegions(Runnable::run, 2, 256);
    private final Accelerator eager = new Accelerator(regions);

    @AfterEach
    @AfterProperty
    void codeWasCompiledAndNoneFailed() {
        assertThat(regions.count(false)).isPositive();
        assertThat(regions.count(true)).isZero();
    }

    @Test
    void everyRecordingComesOutTheSame() {
        Recordings.cases().forEach(recorded -> {
            Job job = Recordings.job(recorded);
            assertThat(new JobRun(job).accelerateWith(eager).finish())
                    .as(recorded.at("/job/id").asText())
                    .usingRecursiveComparison()
                    .isEqualTo(new JobRun(job).finish());
        });
    }

    @Property(tries = 150, seed = "1978")
    void loopingProgramsStopInTheSameStateAtEveryBudget(@ForAll long seed) throws SnapshotException {
        Program program = Student.program(new LoopingPrograms(seed).listing());
        Random dice = new Random(seed);
        List<Machine> twins = List.of(Machine.switchOn(8), Machine.switchOn(8));
        twins.get(1).accelerateWith(eager);
        for (Machine machine : twins) {
            machine.load(program);
            machine.type("RUN\r" + "A=1:B=2:C=3:GOTO 10\r".repeat(20));
        }
        for (int round = 0; round < 12; round++) {
            assertRunAlike(twins, new Budget(dice.nextInt(3000), dice.nextInt(40_000_000), Long.MAX_VALUE));
        }
    }

    @Property(tries = 50, seed = "1979")
    void spoiledMachinesRunAlike(@ForAll long seed) throws SnapshotException {
        List<Mischief> mischief = List.of(new Mischief(seed), new Mischief(seed));
        List<Machine> twins = mischief.stream().map(Mischief::machine).toList();
        twins.get(1).accelerateWith(eager);
        twins.forEach(machine -> machine.load(Student.program(new LoopingPrograms(seed).listing())));
        for (int round = 0; round < 15; round++) {
            for (int twin = 0; twin < 2; twin++) {
                twins.get(twin).type("RUN\r");
                mischief.get(twin).meddle(twins.get(twin));
            }
            assertRunAlike(twins, Budget.ofCycles(10_000_000).withMachineCode(100_000));
        }
    }

    @Test
    void aLoopThatRewritesItselfSeesEachChange() {
        Student student = new Student();
        student.machine.accelerateWith(eager);
        assertThat(student.enter("10 T=T+1:N=N+1:POKE 477,49-(N>999):IF N<2000 THEN 10", "20 PRINT T", "RUN"))
                .isEqualTo(" 3000 \nREADY\n");
    }

    @Test
    void runawayGosubsRunOutOfMemoryAtTheSameDepth() {
        Job job = Job.builder().keys("10 N=N+1:GOSUB 10\rRUN\rPRINT N\r").build();
        assertThat(new JobRun(job).accelerateWith(eager).finish().output())
                .contains("?OM ERROR IN 10")
                .isEqualTo(new JobRun(job).finish().output());
    }

    private static void assertRunAlike(List<Machine> twins, Budget budget) throws SnapshotException {
        Machine plain = twins.get(0);
        Machine fast = twins.get(1);
        assertThat(fast.run(budget)).isEqualTo(plain.run(budget));
        assertThat(fast.takeEvents()).isEqualTo(plain.takeEvents());
        assertThat(fast.read(0, 0x10000)).isEqualTo(plain.read(0, 0x10000));
        assertThat(Envelope.open(fast.snapshot())).isEqualTo(Envelope.open(plain.snapshot()));
    }
}
