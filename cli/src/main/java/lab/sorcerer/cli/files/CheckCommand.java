package lab.sorcerer.cli.files;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.Json;
import lab.sorcerer.cli.Sorcerer;
import lab.sorcerer.cli.Streams;
import lab.sorcerer.cli.UserFiles;
import lab.sorcerer.machine.files.Checker;
import lab.sorcerer.machine.files.Warning;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(description = "Look for likely mistakes in programs, without running them.")
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class CheckCommand implements Callable<Integer> {
    private static final int LONGEST_QUOTED = 300;

    @ParentCommand
    Sorcerer sorcerer;

    @Parameters(paramLabel = "FILE", arity = "1..*", description = "Program files of any form.")
    List<Path> paths;

    @Option(names = "--json", description = "Write a line of JSON for each warning.")
    boolean json;

    @Option(names = "--strict", description = "Exit with 1 if there is any warning.")
    boolean strict;

    @Override
    public Integer call() {
        int exitCode = 0;
        for (Path path : paths) {
            try {
                Checker.Report report = UserFiles.read(path, Checker::checkFile);
                show(path, report);
                exitCode = Math.max(exitCode, strict && !report.warnings().isEmpty() ? Failure.FAILED : 0);
            } catch (Failure unreadable) {
                sorcerer.streams().complain(String.valueOf(unreadable.getMessage()));
                exitCode = unreadable.exitCode();
            }
        }
        return exitCode;
    }

    private void show(Path path, Checker.Report report) {
        List<String> lines = report.lines();
        for (Warning warning : report.warnings()) {
            sorcerer.streams().print(json ? Json.line(fields(path, warning)) : text(path, warning, lines));
        }
    }

    /** In the form that compilers use and editors follow, with the line quoted and the place underlined. */
    private static String text(Path path, Warning warning, List<String> lines) {
        String place = warning.line() == 0 ? "" : ":" + warning.line() + ":" + warning.column();
        String heading = Streams.printable(path + place + ": " + warning.message()) + "\n";
        if (warning.line() == 0 || lines.get(warning.line() - 1).length() > LONGEST_QUOTED) {
            return heading;
        }
        String line = lines.get(warning.line() - 1).replaceAll("\\s", " ");
        int from = Math.min(line.length(), warning.column() - 1);
        int to = Math.min(line.length(), from + warning.length());
        return heading + "    " + Streams.printable(line) + "\n    " + " ".repeat(line.codePointCount(0, from))
                + "^".repeat(Math.max(1, line.codePointCount(from, to))) + "\n";
    }

    private static Map<String, Object> fields(Path path, Warning warning) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("file", path.toString());
        fields.put("line", warning.line());
        fields.put("column", warning.column());
        fields.put("length", warning.length());
        fields.put("message", warning.message());
        return fields;
    }
}
