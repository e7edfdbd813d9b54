package lab.sorcerer.machine.internal.snapshot;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.zip.CRC32C;
import lab.sorcerer.machine.SnapshotException;
import lab.sorcerer.proto.snapshot.v1.MachineState;
import lab.sorcerer.proto.snapshot.v1.Snapshot;

/** Wraps a machine's state with its version and checksum. */
public final class Envelope {
    private static final int VERSION = 1;

    /** Above a machine with two full tapes and a full key queue. */
    private static final int LARGEST = 4 << 20;

    private Envelope() {}

    public static byte[] seal(MachineState state) {
        ByteString bytes = state.toByteString();
        return Snapshot.newBuilder()
                .setVersion(VERSION)
                .setChecksum(checksum(bytes))
                .setState(bytes)
                .build()
                .toByteArray();
    }

    public static MachineState open(byte[] bytes) throws SnapshotException {
        if (bytes.length > LARGEST) {
            throw new SnapshotException(
                    "this is not a snapshot: it has " + bytes.length + " bytes, and the limit is 4 MiB");
        }
        try {
            Snapshot snapshot = Snapshot.parseFrom(bytes);
            if (snapshot.getVersion() == 0 || snapshot.getState().isEmpty()) {
                throw new SnapshotException("this is not a snapshot, or it is damaged: it holds no machine");
            }
            if (Integer.compareUnsigned(snapshot.getVersion(), VERSION) > 0) {
                throw new SnapshotException("the snapshot has format " + Integer.toUnsignedString(snapshot.getVersion())
                        + ", from a newer version of Sorcerer Lab; this one reads up to format " + VERSION);
            }
            if (snapshot.getChecksum() != checksum(snapshot.getState())) {
                throw new SnapshotException("the snapshot is damaged: its checksum does not match");
            }
            return MachineState.parseFrom(snapshot.getState());
        } catch (InvalidProtocolBufferException unreadable) {
            throw new SnapshotException("this is not a snapshot, or it is damaged: it is cut short or garbled");
        }
    }

    private static int checksum(ByteString bytes) {
        CRC32C checksum = new CRC32C();
        checksum.update(bytes.asReadOnlyByteBuffer());
        return (int) checksum.getValue();
    }
}
