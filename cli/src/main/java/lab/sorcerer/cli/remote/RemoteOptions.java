package lab.sorcerer.cli.remote;

import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options of every command that only works on a server. */
final class RemoteOptions {
    @Option(
            names = "--server",
            paramLabel = "URL",
            scope = CommandLine.ScopeType.INHERIT,
            description = "The server; by default SORCERER_SERVER, or else http://localhost:8080.")
    String url = System.getenv().getOrDefault("SORCERER_SERVER", "http://localhost:8080");

    @Option(
            names = "--json",
            scope = CommandLine.ScopeType.INHERIT,
            description = "Write a line of JSON for each item, as the API has it.")
    boolean json;
}
