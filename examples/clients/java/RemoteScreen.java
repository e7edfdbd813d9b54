import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import io.grpc.stub.MetadataUtils;
import java.nio.charset.StandardCharsets;
import java.util.Scanner;
import java.util.UUID;
import lab.sorcerer.proto.v1.AttachRequest;
import lab.sorcerer.proto.v1.AttachResponse;
import lab.sorcerer.proto.v1.AttachStart;
import lab.sorcerer.proto.v1.DeviceServiceGrpc;
import lab.sorcerer.proto.v1.Frame;
import lab.sorcerer.proto.v1.Input;
import lab.sorcerer.proto.v1.NumberedInput;

/**
 * Shows a session's screen, and types each line of standard input into it. From a built checkout:
 *
 * <pre>
 * java -cp 'cli/target/lib/*' examples/clients/java/RemoteScreen.java localhost:8080 SESSION
 * </pre>
 */
public final class RemoteScreen {
    private static final int COLUMNS = 64;
    private static final byte[] CELLS = new byte[30 * COLUMNS];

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
        AttachStart.Builder start = AttachStart.newBuilder()
                .setSessionId(arguments[1])
                .setWriter(UUID.randomUUID().toString())
                .setOmitOutput(true);
        try {
            stream.write(AttachRequest.newBuilder().setStart(start).build());
            Thread keyboard = new Thread(() -> type(stream));
            keyboard.setDaemon(true);
            keyboard.start();
            for (AttachResponse update = stream.read(); update != null; update = stream.read()) {
                if (update.hasFrame()) {
                    draw(update.getFrame());
                }
            }
        } catch (StatusException e) {
            System.err.println(e.getMessage());
            System.exit(1);
        }
        channel.shutdown();
    }

    private static void draw(Frame frame) {
        frame.getCellsList().forEach(patch -> patch.getData().copyTo(CELLS, patch.getOffset()));
        // Only printable ASCII may reach a terminal. To draw the rest, keep the frame's glyphs too.
        String text = new String(CELLS, StandardCharsets.ISO_8859_1).replaceAll("[^ -~]", "#");
        StringBuilder screen = new StringBuilder("\033[H\033[J");
        for (int at = 0; at < text.length(); at += COLUMNS) {
            screen.append(text.substring(at, at + COLUMNS).stripTrailing()).append('\n');
        }
        System.out.println(screen);
    }

    private static void type(BlockingClientCall<AttachRequest, AttachResponse> stream) {
        Scanner lines = new Scanner(System.in, StandardCharsets.UTF_8);
        try {
            for (long number = 1; lines.hasNextLine(); number++) {
                Input.Builder keys = Input.newBuilder().setText(lines.nextLine() + "\r");
                stream.write(AttachRequest.newBuilder()
                        .setInput(NumberedInput.newBuilder().setNumber(number).setInput(keys))
                        .build());
            }
            // The server ends the stream once every input is committed.
            stream.halfClose();
        } catch (StatusException | InterruptedException e) {
            stream.cancel("typing failed", e);
        }
    }
}
