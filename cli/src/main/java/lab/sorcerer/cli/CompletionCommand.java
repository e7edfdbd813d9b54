package lab.sorcerer.cli;

import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
        name = "completion",
        description = "Print a script that makes bash or zsh complete these commands.",
        footer = {"", "Put this line in ~/.bashrc or ~/.zshrc:", "  source <(sorcerer completion)"})
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class CompletionCommand implements Runnable {
    /** The launcher starts other programs for these, so only their names are known here. */
    private static final List<String> SERVER_COMMANDS = List.of("up", "serve", "backup", "restore");

    @ParentCommand
    Sorcerer sorcerer;

    @Spec
    CommandSpec spec;

    @Override
    public void run() {
        CommandLine all = spec.root().commandLine();
        Sorcerer.commands().forEach((name, command) -> {
            if (!all.getSubcommands().containsKey(name)) {
                all.addSubcommand(name, command);
            }
        });
        SERVER_COMMANDS.forEach(name -> all.addSubcommand(name, CommandSpec.create()));
        sorcerer.streams().print(AutoComplete.bash("sorcerer", all));
    }
}
