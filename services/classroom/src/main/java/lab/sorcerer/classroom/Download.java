package lab.sorcerer.classroom;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.protobuf.ByteString;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.function.Function;

/** A file on its way to a client. A write waits until the client is ready for it. */
final class Download<T> extends OutputStream {
    private static final Duration TIMEOUT = Duration.ofMinutes(2);
    private static final int PIECE_BYTES = 256 * 1024;

    private final ServerCallStreamObserver<T> client;
    private final Function<ByteString, T> message;
    private final Semaphore news = new Semaphore(0);
    private volatile boolean cancelled;

    /** It must be made in the call's handler. */
    Download(StreamObserver<T> responses, Function<ByteString, T> message) {
        this.client = (ServerCallStreamObserver<T>) responses;
        this.message = message;
        client.setOnReadyHandler(news::release);
        client.setOnCancelHandler(() -> {
            cancelled = true;
            news.release();
        });
    }

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        for (int sent = 0; sent < length; sent += PIECE_BYTES) {
            while (cancelled || !client.isReady()) {
                if (cancelled || !Uninterruptibles.tryAcquireUninterruptibly(news, TIMEOUT)) {
                    throw Status.CANCELLED
                            .withDescription("the client stopped reading")
                            .asRuntimeException();
                }
            }
            client.onNext(
                    message.apply(ByteString.copyFrom(bytes, offset + sent, Math.min(PIECE_BYTES, length - sent))));
        }
    }
}
