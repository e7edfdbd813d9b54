package lab.sorcerer.cli.remote;

import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Timestamps;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.proto.v1.HistoryMark;
import lab.sorcerer.proto.v1.Moment;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The moments of a session's history, as the command line reads and writes them. */
final class Moments {
    private static final DateTimeFormatter SHOWN = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss.SSS");

    @Option(names = "--at-statement", paramLabel = "N", description = "Copy it as it was after N statements, paused.")
    @Nullable
    Long statement;

    @Option(
            names = "--at",
            paramLabel = "TIME",
            description = "Copy it as it was then, paused: 14:05, 2026-12-21 14:05:30, or with a zone.")
    @Nullable
    String time;

    /** The one that the options name, if they name one. */
    Optional<Moment> chosen() {
        if (statement != null && time != null) {
            throw Failure.badCall("give --at-statement or --at, not both");
        }
        if (statement != null && statement < 0) {
            throw Failure.badCall("--at-statement is 0 or more, not " + statement);
        }
        return Optional.ofNullable(statement)
                .map(Moment.newBuilder()::setStatement)
                .or(() -> Optional.ofNullable(time)
                        .map(text -> Moment.newBuilder()
                                .setTime(timestamp(parse(text, Clock.system(ZoneId.systemDefault()))))))
                .map(Moment.Builder::build);
    }

    /** With no zone it is local time, and with no date the last such time. */
    static Instant parse(String text, Clock clock) {
        String iso = text.strip()
                .replaceFirst("^(\\d:)", "0$1")
                .replaceFirst(" +", "T")
                .toUpperCase(Locale.ROOT);
        try {
            if (!iso.contains("T")) {
                ZonedDateTime today = ZonedDateTime.now(clock).with(LocalTime.parse(iso));
                return (today.toInstant().isAfter(clock.instant()) ? today.minusDays(1) : today).toInstant();
            }
            TemporalAccessor time =
                    DateTimeFormatter.ISO_DATE_TIME.parseBest(iso, ZonedDateTime::from, LocalDateTime::from);
            return (time instanceof LocalDateTime local ? local.atZone(clock.getZone()) : (ZonedDateTime) time)
                    .toInstant();
        } catch (DateTimeException e) {
            throw Failure.badCall(
                    "--at takes a time such as 14:05, 2026-12-21 14:05:30 or 2026-12-21T14:05:30Z, not " + text);
        }
    }

    private static Timestamp timestamp(Instant time) {
        return Timestamp.newBuilder()
                .setSeconds(time.getEpochSecond())
                .setNanos(time.getNano())
                .build();
    }

    /** The time, as {@code --at} takes it; the statements run by then; and what happened. */
    static List<?> row(HistoryMark mark) {
        Instant time = Instant.ofEpochMilli(Timestamps.toMillis(mark.getPoint().getTime()));
        String place = mark.hasLine() ? " in " + mark.getLine() : "";
        String what = switch (mark.getKind()) {
            case MARK_KIND_TYPED -> "typed " + mark.getText();
            case MARK_KIND_RUN -> "run started";
            case MARK_KIND_END -> "run ended: " + mark.getText() + place;
            case MARK_KIND_ERROR -> "?" + mark.getText() + " error" + place;
            case MARK_KIND_LOAD -> "program loaded";
            case MARK_KIND_TAPE -> "tape put in";
            case MARK_KIND_CHECKPOINT, MARK_KIND_RESET, MARK_KIND_UNSPECIFIED, UNRECOGNIZED ->
                RemoteCommand.word(mark.getKind(), "MARK_KIND_");
        };
        // For a run or an error, it is the count to fork at to be just before it.
        long statements = mark.getMoment().hasStatement()
                ? mark.getMoment().getStatement()
                : mark.getPoint().getStatements();
        return List.of(SHOWN.format(time.atZone(ZoneId.systemDefault())), statements, what);
    }
}
