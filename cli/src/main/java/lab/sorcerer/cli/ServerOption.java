package lab.sorcerer.cli;

import lab.sorcerer.cli.local.LocalBackend;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --server} option of the commands that work both here and on a server. */
public final class ServerOption {
    @Option(names = "--server", paramLabel = "URL", description = "Work on this server, such as http://localhost:8080.")
    @Nullable
    String url;

    public Backend backend() {
        if (url != null) {
            throw Failure.badCall("this build cannot reach a server");
        }
        return new LocalBackend();
    }
}
