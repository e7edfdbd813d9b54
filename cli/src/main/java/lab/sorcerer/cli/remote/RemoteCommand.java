package lab.sorcerer.cli.remote;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.Timestamp;
import com.google.protobuf.util.JsonFormat;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lab.sorcerer.cli.Json;
import lab.sorcerer.cli.Sorcerer;
import lab.sorcerer.cli.Streams;
import lab.sorcerer.cli.UserFiles;
import lab.sorcerer.machine.files.ProgramFile;
import lab.sorcerer.machine.files.Tape;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

/** What the commands for sessions, programs and transcripts share: their server, and how they show things. */
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public abstract class RemoteCommand implements Runnable {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss").withZone(ZoneId.systemDefault());

    @ParentCommand
    Sorcerer sorcerer;

    @CommandLine.Spec
    CommandLine.Model.CommandSpec spec;

    @Mixin
    RemoteOptions options;

    /** One page of a listing. */
    record Page<T>(List<T> items, String nextToken) {}

    /** Runs when no subcommand is given. */
    @Override
    public void run() {
        throw new CommandLine.ParameterException(
                spec.commandLine(),
                "say what to do: " + String.join(", ", spec.subcommands().keySet()));
    }

    protected boolean wantsJson() {
        return options.json;
    }

    protected Streams streams() {
        return sorcerer.streams();
    }

    protected <T> T ask(Function<Remote, T> work) {
        try (Remote remote = Remote.connect(options.url)) {
            return work.apply(remote);
        }
    }

    void with(Consumer<Remote> work) {
        try (Remote remote = Remote.connect(options.url)) {
            work.accept(remote);
        }
    }

    /** Shows one thing: as JSON if that was asked for, and else as these lines. */
    void show(Message item, String... lines) {
        streams()
                .print(
                        options.json
                                ? json(item)
                                : Stream.of(lines)
                                        .map(line -> Streams.printable(line) + "\n")
                                        .collect(Collectors.joining()));
    }

    /** Shows every page of a listing. The first cell of {@code heading} and of each row goes first in {@code format}. */
    <T extends Message> void table(
            Function<String, Page<T>> pages, String format, List<String> heading, Function<T, List<?>> row) {
        Page<T> page = pages.apply("");
        if (!options.json) {
            streams().print(line(format, heading) + "\n");
        }
        while (true) {
            page.items().forEach(item -> show(item, line(format, row.apply(item))));
            if (page.nextToken().isEmpty()) {
                return;
            }
            page = pages.apply(page.nextToken());
        }
    }

    private static String line(String format, List<?> cells) {
        return String.format(Locale.ROOT, format, cells.toArray()).stripTrailing();
    }

    private static String json(Message item) {
        try {
            String text = JsonFormat.printer().alwaysPrintFieldsWithNoPresence().print(item);
            return Json.line(requireNonNull(Json.read(text)));
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalStateException(e);
        }
    }

    static String time(Timestamp time) {
        return TIME.format(Instant.ofEpochSecond(time.getSeconds()));
    }

    /** The last part of an enum constant's name, as a person would write it. */
    static String word(Enum<?> value, String prefix) {
        return value.name().replace(prefix, "").replace('_', ' ').toLowerCase(Locale.ROOT);
    }

    /** A file's bytes for the server. Sound is decoded here, being far larger than what it holds. */
    ByteString upload(Path path) {
        ProgramFile file = UserFiles.program(path, streams());
        if (file.form() == ProgramFile.Form.WAV) {
            return ByteString.copyFrom(UserFiles.read(path, Tape::read).image());
        }
        return ByteString.copyFrom(
                file.blocks().isEmpty() && file.restOfTape() == null
                        ? file.program().bytes()
                        : UserFiles.read(path, InputStream::readAllBytes));
    }
}
