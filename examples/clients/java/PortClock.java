import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import io.grpc.stub.MetadataUtils;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.UUID;
import lab.sorcerer.proto.v1.AttachRequest;
import lab.sorcerer.proto.v1.AttachResponse;
import lab.sorcerer.proto.v1.AttachStart;
import lab.sorcerer.proto.v1.DeviceServiceGrpc;
import lab.sorcerer.proto.v1.DrivePort;
import lab.sorcerer.proto.v1.Input;
import lab.sorcerer.proto.v1.NumberedInput;
import lab.sorcerer.proto.v1.PortWrite;

/**
 * A clock for a machine that had none. When a program sends 1 to port 10, ports 11 to 13 get the hour, minute and second.
 * Port 10 then reads as what was sent, which is what the program waits for: see {@code ../clock.bas}. From a built checkout:
 *
 * <pre>
 * java -cp 'cli/target/lib/*' examples/clients/java/PortClock.java localhost:8080 SESSION
 * </pre>
 */
public final class PortClock {
    private static final int ASK = 10;

    private final BlockingClientCall<AttachRequest, AttachResponse> stream;
    private long number;

    private PortClock(BlockingClientCall<AttachRequest, AttachResponse> stream) {
        this.stream = stream;
    }

    public static void main(String[] arguments) throws InterruptedException {
        String token = System.getenv("SORCERER_TOKEN");
        if (arguments.length != 2 || token == null) {
            System.err.println("Give HOST:PORT and SESSION as arguments, and the token in SORCERER_TOKEN.");
            System.exit(2);
        }
        Metadata headers = new Metadata();
        headers.put(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer " + token);
        ManagedChannel channel = Grpc.newChannelBuilder(arguments[0], InsecureChannelCredentials.create())
                .intercept(MetadataUtils.newAttachHeadersInterceptor(headers))
                .build();
        BlockingClientCall<AttachRequest, AttachResponse> stream =
                DeviceServiceGrpc.newBlockingV2Stub(channel).attach();
        try {
            new PortClock(stream).serve(arguments[1]);
        } catch (StatusException e) {
            System.err.println(e.getMessage());
            System.exit(1);
        }
    }

    private void serve(String sessionId) throws StatusException, InterruptedException {
        AttachStart.Builder start = AttachStart.newBuilder()
                .setSessionId(sessionId)
                .setWriter(UUID.randomUUID().toString())
                .setOmitFrames(true)
                .setOmitOutput(true)
                .addPorts(ASK);
        stream.write(AttachRequest.newBuilder().setStart(start).build());
        boolean announced = false;
        for (AttachResponse update = stream.read(); update != null; update = stream.read()) {
            // The decks come once a worker has the session, and so knows which ports to report.
            if (update.hasDecks() && !announced) {
                announced = true;
                System.out.println("The clock is plugged in.");
            }
            for (PortWrite write : update.getPortWrites().getWritesList()) {
                if (write.getValue() == 1) {
                    LocalTime now = LocalTime.now(ZoneId.systemDefault());
                    drive(ASK + 1, now.getHour());
                    drive(ASK + 2, now.getMinute());
                    drive(ASK + 3, now.getSecond());
                }
                drive(ASK, write.getValue());
            }
        }
    }

    private void drive(int port, int value) throws StatusException, InterruptedException {
        Input.Builder input = Input.newBuilder()
                .setDrivePort(DrivePort.newBuilder().setPort(port).setValue(value));
        stream.write(AttachRequest.newBuilder()
                .setInput(NumberedInput.newBuilder().setNumber(++number).setInput(input))
                .build());
    }
}
