package lab.sorcerer.cli.remote;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import lab.sorcerer.proto.events.v1.RunEnded;
import lab.sorcerer.proto.v1.ExportTranscriptRequest;
import lab.sorcerer.proto.v1.ListRunsRequest;
import lab.sorcerer.proto.v1.ListRunsResponse;
import lab.sorcerer.proto.v1.ListTranscriptsRequest;
import lab.sorcerer.proto.v1.ListTranscriptsResponse;
import lab.sorcerer.proto.v1.RebuildArchiveRequest;
import lab.sorcerer.proto.v1.RebuildArchiveResponse;
import lab.sorcerer.proto.v1.TranscriptFormat;
import lab.sorcerer.proto.v1.TranscriptSelection;
import lab.sorcerer.proto.v1.TranscriptServiceGrpc;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Read what sessions did, from a server's archive.")
public final class TranscriptsCommand extends RemoteCommand {
    enum Format {
        TEXT,
        JSONL,
        ASCIICAST
    }

    /** Which events, and in what form. */
    @SuppressWarnings("NullAway.Init") // Picocli sets the fields.
    static final class Selection {
        @Parameters(paramLabel = "SESSION", description = "A session's id, or a job's transcript id.")
        String id;

        @Option(names = "--run", paramLabel = "N", description = "Only this run.")
        int run;

        @Option(names = "--after", paramLabel = "N", description = "Only events after this sequence number.")
        long after;

        @Option(
                names = "--format",
                paramLabel = "FORM",
                converter = FormatConverter.class,
                description = "text (the default), jsonl or asciicast.")
        Format format = Format.TEXT;

        @Option(names = "--unarchived", description = "Also what is saved but has yet to come through Kafka.")
        boolean unarchived;
    }

    static final class FormatConverter implements CommandLine.ITypeConverter<Format> {
        @Override
        public Format convert(String text) {
            return Stream.of(Format.values())
                    .filter(format -> format.name().equalsIgnoreCase(text))
                    .findFirst()
                    .orElseThrow(() -> new CommandLine.TypeConversionException("use text, jsonl or asciicast"));
        }
    }

    @Command(description = "List transcripts, newest first.")
    void list(
            @Option(names = "--owner", paramLabel = "ID", defaultValue = "", description = "Whose, if not yours.")
                    String owner) {
        with(remote -> table(
                token -> {
                    ListTranscriptsResponse page =
                            remote.transcripts(stub -> stub.listTranscripts(ListTranscriptsRequest.newBuilder()
                                    .setOwner(owner)
                                    .setPageToken(token)
                                    .build()));
                    return new Page<>(page.getTranscriptsList(), page.getNextPageToken());
                },
                "%-16s  %8s  %10s  %-19s  %s",
                List.of("SESSION", "EVENTS", "BYTES", "BEGUN", "LAST"),
                item -> List.of(
                        item.getSessionId(),
                        item.getLastSequence(),
                        item.getSize(),
                        time(item.getCreateTime()),
                        time(item.getUpdateTime()))));
    }

    @Command(description = "List the runs in a transcript.")
    void runs(@Parameters(paramLabel = "SESSION") String id) {
        with(remote -> table(
                token -> {
                    ListRunsResponse page = remote.transcripts(stub -> stub.listRuns(ListRunsRequest.newBuilder()
                            .setSessionId(id)
                            .setPageToken(token)
                            .build()));
                    return new Page<>(page.getRunsList(), page.getNextPageToken());
                },
                "%5s  %-19s  %s",
                List.of("RUN", "BEGUN", "ENDED BY"),
                run -> List.of(
                        run.getRun(),
                        time(run.getStartTime()),
                        run.hasEnded() ? ending(run.getEnded()) : "(going on)")));
    }

    private static String ending(RunEnded ended) {
        return (ended.getErrorCode().isEmpty() ? "" : "?" + ended.getErrorCode() + " ")
                + word(ended.getReason(), "RUN_ENDING_")
                + (ended.hasLine() ? " in " + ended.getLine() : "");
    }

    @Command(aliases = "show", description = "Write a transcript to standard output.")
    void export(@Mixin Selection selection) {
        write(selection, false);
    }

    @Command(description = "Write a transcript, and go on as it grows.")
    void follow(@Mixin Selection selection) {
        write(selection, true);
    }

    /** After a break the same file is asked for again, and what was written of it is passed over. */
    private void write(Selection selection, boolean follow) {
        ExportTranscriptRequest request = ExportTranscriptRequest.newBuilder()
                .setSelection(TranscriptSelection.newBuilder()
                        .setSessionId(selection.id)
                        .setRun(selection.run)
                        .setAfterSequence(selection.after)
                        .setFollow(follow)
                        .setIncludeUnarchived(selection.unarchived))
                .setFormat(
                        switch (options.json ? Format.JSONL : selection.format) {
                            case TEXT -> TranscriptFormat.TRANSCRIPT_FORMAT_TEXT;
                            case JSONL -> TranscriptFormat.TRANSCRIPT_FORMAT_JSON_LINES;
                            case ASCIICAST -> TranscriptFormat.TRANSCRIPT_FORMAT_ASCIICAST;
                        })
                .build();
        AtomicLong written = new AtomicLong();
        AtomicLong toSkip = new AtomicLong();
        with(remote -> remote.stream(
                channel -> {
                    toSkip.set(written.get());
                    return TranscriptServiceGrpc.newBlockingStub(channel).exportTranscript(request);
                },
                piece -> {
                    if (piece.getMissing() > 0) {
                        streams()
                                .complain(
                                        piece.getMissing() + " events here are past their retention, and are left out");
                    }
                    int skipped = (int) Math.min(toSkip.get(), piece.getData().size());
                    toSkip.addAndGet(-skipped);
                    written.addAndGet((long) piece.getData().size() - skipped);
                    streams().print(piece.getData().substring(skipped).toStringUtf8());
                }));
    }

    @Command(description = "Read the whole Kafka topic again, and put back what the archive lacks.")
    void rebuild() {
        RebuildArchiveResponse done = ask(remote -> remote.transcripts(
                stub -> stub.withDeadline(null).rebuildArchive(RebuildArchiveRequest.getDefaultInstance())));
        show(done, "read " + done.getRecords() + " records, and restored " + done.getRestored() + " events");
    }
}
