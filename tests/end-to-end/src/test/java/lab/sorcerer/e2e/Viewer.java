package lab.sorcerer.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static lab.sorcerer.e2e.Launcher.eventually;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.remote.Remote;
import lab.sorcerer.cli.remote.SessionWriter;
import lab.sorcerer.proto.v1.AttachResponse;
import lab.sorcerer.proto.v1.AttachStart;
import lab.sorcerer.proto.v1.Frame;
import lab.sorcerer.proto.v1.PortWrite;

/** Only watches a session, and keeps all that it is sent. */
final class Viewer implements SessionWriter.Listener, AutoCloseable {
    final List<AttachResponse> updates = new CopyOnWriteArrayList<>();

    private final SessionWriter stream;
    private volatile Failure failure;

    Viewer(Remote remote, AttachStart.Builder start) {
        stream = SessionWriter.open(remote, start, this);
    }

    /** Waits until a worker is serving it. */
    Viewer served() {
        eventually().until(() -> updates.stream().anyMatch(AttachResponse::hasDecks));
        return this;
    }

    List<Frame> frames() {
        return updates.stream()
                .filter(AttachResponse::hasFrame)
                .map(AttachResponse::getFrame)
                .toList();
    }

    String cells() {
        byte[] cells = new byte[1920];
        frames().forEach(frame ->
                frame.getCellsList().forEach(patch -> patch.getData().copyTo(cells, patch.getOffset())));
        return new String(cells, ISO_8859_1);
    }

    List<Integer> outs() {
        return updates.stream()
                .flatMap(update -> update.getPortWrites().getWritesList().stream())
                .map(PortWrite::getValue)
                .toList();
    }

    Failure awaitFailure() {
        return eventually().until(() -> failure, cause -> cause != null);
    }

    @Override
    public void update(AttachResponse update) {
        updates.add(update);
    }

    @Override
    public void failed(Failure cause) {
        failure = cause;
    }

    @Override
    public void close() {
        stream.close();
    }
}
