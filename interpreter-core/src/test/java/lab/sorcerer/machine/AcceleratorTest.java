package lab.sorcerer.machine;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ClassLoadingMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The interpreter is the oracle for the fast tier. Here code is compiled almost as soon as it runs. */
class AcceleratorTest {
    private static final int CAPACITY = 64;

    private final CompiledRegions regions = new CompiledRegions(Runnable::run, 2, CAPACITY);
    private final Accelerator eager = new Accelerator(regions);

    @AfterEach
    @AfterProperty
    void codeWasCompiledAndNoneFailed() {
        assertThat(regions.compiled()).isPositive();
        assertThat(regions.failures()).isZero();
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
        List<Machine> twins = twins(program, "RUN\r" + "A=1:B=2:C=3:V=0:W=0:GOTO 2\r".repeat(20));
        for (int round = 0; round < 12; round++) {
            long output = dice.nextInt(4) == 0 ? dice.nextInt(200) : Long.MAX_VALUE;
            assertRunAlike(twins, new Budget(dice.nextInt(3000), dice.nextInt(40_000_000), output));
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

    /** Each does something that compiled code has taken not to happen, once it has been compiled. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                // A descriptor that points at a variable, and at the line number.
                """
                10 A=0:S$="ABCD":V=PEEK(439)+256*PEEK(440):POKE V+10,V+2 AND 255:POKE V+11,(V+2)/256
                20 FOR A=1 TO 300:T=T+ASC(MID$(S$,3)):IF S$>"A" THEN PRINT S$;
                30 NEXT:POKE V+10,71:POKE V+11,1:GOTO 20
                """,
                // A cursor that prints into the variables.
                """
                10 A=0:B=0:V=PEEK(439)+256*PEEK(440)+3968+2
                20 A=A+1:PRINT "AB";:B=B+A:IF A=50 THEN POKE 8185,V AND 255:POKE 8186,V/256:POKE 8187,0
                30 GOTO 20
                """,
                // A loop's limit, an array's extent and a DATA item that are changed in place.
                "10 FOR I=1 TO 90:POKE 7834,135-(I>80):NEXT:GOTO 10",
                "10 V=0:N=0:DIM A(9):V=PEEK(441)+256*PEEK(442)\n20 N=N+1:A(8)=N:POKE V+5,10+5*(N>99):GOTO 20",
                "10 DATA 5\n20 N=N+1:RESTORE:READ A:T=T+A:POKE 475,53-(N>99):GOTO 20",
                // Whole numbers that grow past an int's share, past 24 bits, and into fractions.
                "10 K=1\n20 FOR I=1 TO 30:K=J*3+1:J=K-I:A(K AND K<9 AND 7)=J:NEXT",
                "10 FOR I=1 TO 40:K=J+J+J+1:J=K:NEXT:PRINT K:S=1:J=0\n20 FOR I=0 TO 99 STEP S:T=I:NEXT:S=S/2:GOTO 20",
                // An FN that fails, one that is defined again, and one that follows a compaction.
                "10 DEF FNA(X)=1/(X-99):DEF FNB(Y)=FNA(Y)+Y\n20 N=N+1:T=FNB(N):GOTO 20",
                "10 DEF FNA(X)=X+1\n20 FOR I=1 TO 50:T=FNA(T):NEXT:DEF FNA(T)=T/2:N=N+1:ON 1+(N AND 1) GOTO 10,20",
                "10 DEF FNA(X)=ASC(MID$(A$+\"B\",X))\n20 A$=STR$(N):N=N+1:T=1+FNA(LEN(A$+A$)/9+1)+FNA(1):GOTO 20"
            })
    void surprisesAreMetAsTheInterpreterMeetsThem(String listing) throws SnapshotException {
        List<Machine> twins = twins(Student.program(listing), "RUN\r");
        Random dice = new Random(1978);
        for (int round = 0; round < 40; round++) {
            assertRunAlike(twins, Budget.ofCycles(dice.nextInt(1_500_000)));
        }
    }

    @Test
    void aProgramOfManyRegionsStopsAfterExactlyItsBudgetOfStatements() throws SnapshotException {
        StringBuilder listing = new StringBuilder();
        for (int line = 1; line <= 90; line++) {
            listing.append("%d A=A/2+%d:K=%d:M(K AND 7)=A:GOSUB 200\n".formatted(line, line, line));
        }
        List<Machine> twins = twins(Student.program(listing + "100 GOTO 1\n200 T=T+K:RETURN"), "RUN\r");
        for (int statements = 1; statements < 3000; statements += 97) {
            long before = twins.get(1).statements();
            assertRunAlike(twins, Budget.UNLIMITED.withStatements(statements));
            assertThat(twins.get(1).statements()).isEqualTo(before + statements);
        }
        assertThat(regions.compiled()).isGreaterThan(3);
    }

    @Test
    void machinesThatLiveOnDoNotKeepMoreCodeThanTheAcceleratorMay() throws SnapshotException {
        ClassLoadingMXBean classes = ManagementFactory.getClassLoadingMXBean();
        List<List<Machine>> all = new ArrayList<>();
        int loaded = 0;
        for (int student = 0; student < 4 * CAPACITY; student++) {
            if (student == CAPACITY) {
                System.gc();
                loaded = classes.getLoadedClassCount();
            }
            all.add(twins(Student.program("10 A=A+" + student + ":GOTO 10"), "RUN\r"));
            all.get(student).forEach(machine -> machine.run(Budget.UNLIMITED.withStatements(50)));
        }
        System.gc();
        assertThat(classes.getLoadedClassCount()).isLessThan(loaded + CAPACITY);
        assertThat(regions.compiled()).isEqualTo(CAPACITY);
        assertRunAlike(all.get(0), Budget.UNLIMITED.withStatements(50));
    }

    /** A plain machine and an accelerated one. */
    private List<Machine> twins(Program program, String keys) {
        List<Machine> twins = List.of(Machine.switchOn(8), Machine.switchOn(8));
        twins.get(1).accelerateWith(eager);
        for (Machine machine : twins) {
            machine.load(program);
            machine.type(keys);
        }
        return twins;
    }

    private static void assertRunAlike(List<Machine> twins, Budget budget) throws SnapshotException {
        Machine plain = twins.get(0);
        Machine fast = twins.get(1);
        assertThat(fast.run(budget)).isEqualTo(plain.run(budget));
        assertThat(fast.takeEvents()).isEqualTo(plain.takeEvents());
        assertThat(Arrays.mismatch(fast.read(0, 0x10000), plain.read(0, 0x10000)))
                .isEqualTo(-1);
        assertThat(Envelope.open(fast.snapshot())).isEqualTo(Envelope.open(plain.snapshot()));
    }
}
