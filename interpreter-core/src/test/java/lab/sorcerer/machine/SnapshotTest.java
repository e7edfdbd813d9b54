package lab.sorcerer.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.InvalidProtocolBufferException;
import java.util.Arrays;
import java.util.Random;
import lab.sorcerer.machine.internal.snapshot.Envelope;
import lab.sorcerer.proto.snapshot.v1.MachineState;
import lab.sorcerer.proto.snapshot.v1.Snapshot;
import org.junit.jupiter.api.Test;

class SnapshotTest {
    private final Student student = new Student();

    @Test
    void keepsAHalfTypedLineAndAHalfAnsweredInput() throws SnapshotException {
        student.type("10 INPUT A,B$(1):PRINT A;B$(1)\rRUN\r12\rHAL");
        student.moveThroughSnapshot();
        assertThat(student.type("F\r")).isEqualTo(" 12 HALF\nREADY\n");
    }

    @Test
    void keepsMachineCodeInsideAFunctionInsideAnExpression() throws SnapshotException {
        student.machineCode("CD 09 E0 28 FB C3 1A CF");
        student.machine.type("10 X=9:DEF FNK(X)=X+USR(0):PRINT \"A\"+STR$(1000+FNK(100));X\rRUN\r");
        student.run(Machine.CYCLES_PER_SECOND);
        student.moveThroughSnapshot();
        assertThat(student.type("A")).isEqualTo("A 1165 9 \nREADY\n");
    }

    @Test
    void refusesEveryTruncationAndEveryChangedByte() {
        byte[] whole = student.machine.snapshot();
        for (int index = 0; index < whole.length; index++) {
            byte[] cut = Arrays.copyOf(whole, index);
            byte[] changed = whole.clone();
            changed[index] ^= 0x10;
            assertThatThrownBy(() -> Machine.restore(cut)).isInstanceOf(SnapshotException.class);
            assertThatThrownBy(() -> Machine.restore(changed)).isInstanceOf(SnapshotException.class);
        }
    }

    @Test
    void refusesANewerFormatByName() throws InvalidProtocolBufferException {
        byte[] newer = Snapshot.parseFrom(student.machine.snapshot()).toBuilder()
                .setVersion(99)
                .build()
                .toByteArray();
        assertThatThrownBy(() -> Machine.restore(newer)).hasMessageContainingAll("format 99", "newer version");
    }

    /** A snapshot can be imported, so a right checksum proves nothing about what is under it. */
    @Test
    void aForgedStateIsRefusedOrRunsHarmlessly() throws SnapshotException {
        student.machineCode("18 FE");
        student.machine.type("10 DEF FNK(X)=LEN(MID$(\"ABC\",1,X+USR(0))):DIM A(2,FNK(1)):PRINT TAB(FNK(2))\rRUN\r");
        student.run(Machine.CYCLES_PER_SECOND);
        student.machine.write(0, new byte[] {(byte) 0xC9});
        byte[] state = Envelope.open(student.machine.snapshot()).toByteArray();
        Random dice = new Random(1978);
        int accepted = 0;
        for (int round = 0; round < 3000; round++) {
            byte[] forged = state.clone();
            forged[state.length - 1 - dice.nextInt(200)] = (byte) dice.nextInt();
            try {
                student.machine = Machine.restore(Envelope.seal(MachineState.parseFrom(forged)));
            } catch (SnapshotException | InvalidProtocolBufferException refused) {
                continue;
            }
            accepted++;
            student.run(1_000_000);
            student.machine.reset();
            student.machine.releaseKeys();
            assertThat(student.enter("PRINT 2")).endsWith(" 2 \nREADY\n");
        }
        assertThat(accepted).isBetween(100, 2900);
    }
}
