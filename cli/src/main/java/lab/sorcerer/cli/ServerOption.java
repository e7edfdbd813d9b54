package lab.sorcerer.cli;

import lab.sorcerer.cli.local.LocalBackend;
import lab.sorcerer.cli.remote.RemoteBackend;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --server} option of the commands that work both here and on a server. */
public final class ServerOption {
    @Option(names = "--server", paramLabel = "URL", description = "Work on this server, such as http://localhost:8080.")
    @Nullable
    String url;

    public Backend backend() {
        return backend(false);
    }

    /** {@code keepTranscripts} has each job leave a transcript on the server. */
    public Backend backend(boolean keepTranscripts) {
        if (url != null) {
            return RemoteBackend.connect(url, keepTranscripts);
        }
        if (keepTranscripts) {
            throw Failure.badCall("--keep-transcripts goes with --server");
        }
        return new LocalBackend();
    }
}
