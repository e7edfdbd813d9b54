package lab.sorcerer.gateway.history;

import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lab.sorcerer.machine.debug.CellSubject;
import lab.sorcerer.machine.debug.Inspector;
import lab.sorcerer.machine.debug.Subject;
import lab.sorcerer.machine.debug.VariableSubject;
import lab.sorcerer.machine.history.Goal;
import lab.sorcerer.machine.history.Segment;
import lab.sorcerer.proto.v1.FindOriginRequest;
import lab.sorcerer.proto.v1.FindOriginResponse;
import lab.sorcerer.proto.v1.Origin;
import lab.sorcerer.storage.HistoryTable;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Requests;

/** Looks back through a history for what last set a variable or a cell, from one waypoint to the one before. */
final class OriginSearch {
    private static final Duration LONGEST = Duration.ofSeconds(3);
    /** A checkpoint, an entry and a clock after it, and where the cell was then. */
    private static final Pattern TOKEN = Pattern.compile("(\\d{1,18}) (\\d{1,10}) (\\d{1,19}) (\\d{1,4})");

    private final Past past;
    private final FindOriginRequest request;

    private record Position(Optional<Past.Stretch> stretch, Goal goal, Subject subject) {}

    OriginSearch(Past past, FindOriginRequest request) {
        this.past = past;
        this.request = request;
    }

    FindOriginResponse find() {
        Position from;
        if (request.getSearchToken().isEmpty()) {
            Subject subject = subject(request.getCell());
            Goal goal = past.goal(request.getMoment());
            if (!subject.existsIn(past.at(goal).machine())) {
                return answer(Origin.ORIGIN_NOTHING).build();
            }
            from = new Position(past.stretchOf(goal), goal, subject);
        } else {
            from = resumed();
        }
        while (from.stretch().filter(Past.Stretch::replays).isPresent()) {
            Past.Stretch stretch = from.stretch().get();
            Segment.Finding finding = stretch.segment().searchBack(from.subject(), from.goal());
            if (finding.write().isPresent()) {
                return found(finding.write().get());
            }
            if (finding.earlier().isEmpty()) {
                return answer(Origin.ORIGIN_NOTHING).build();
            }
            if (finding.millis() < past.visibleFrom()) {
                break;
            }
            Subject earlier = finding.earlier().get();
            boolean atStart = stretch.segment().startsAt(finding.point());
            if (past.elapsed().compareTo(LONGEST) > 0) {
                return notYet(
                        stretch.start().number() - (atStart ? 1 : 0), atStart ? Goal.END : finding.point(), earlier);
            }
            from = atStart
                    ? new Position(past.stretchFrom(stretch.start().number() - 1), Goal.END, earlier)
                    : new Position(from.stretch(), finding.point(), earlier);
        }
        return answer(Origin.ORIGIN_BEFORE_HISTORY).build();
    }

    private Subject subject(int cell) {
        try {
            return switch (request.getSubjectCase()) {
                case VARIABLE -> VariableSubject.named(Requests.name("variable", request.getVariable()));
                case CELL -> new CellSubject(cell);
                case SUBJECT_NOT_SET -> throw GrpcErrors.invalid("give a variable or a cell");
            };
        } catch (IllegalArgumentException e) {
            throw GrpcErrors.invalid(e.getMessage());
        }
    }

    private FindOriginResponse found(Subject.Write write) {
        if (write.millis() < past.visibleFrom()) {
            return answer(Origin.ORIGIN_BEFORE_HISTORY).build();
        }
        FindOriginResponse.Builder answer = answer(write.byStatement() ? Origin.ORIGIN_STATEMENT : Origin.ORIGIN_PROMPT)
                .setMoment(Moments.time(write.millis()));
        if (write.byStatement()) {
            past.beforeStatement(write.statements()).ifPresent(before -> {
                answer.setMoment(Moments.statement(write.statements() - 1));
                new Inspector(before.machine()).place().map(Moments::place).ifPresent(answer::setStatement);
            });
        }
        return answer.build();
    }

    private FindOriginResponse notYet(long row, Goal goal, Subject subject) {
        String token = row + " " + goal.entry() + " " + goal.clock() + " "
                + (subject instanceof CellSubject shown ? shown.cell() : 0);
        return answer(Origin.ORIGIN_NOT_YET_FOUND)
                .setSearchOn(request.toBuilder().setSearchToken(token))
                .build();
    }

    private Position resumed() {
        Matcher token = TOKEN.matcher(request.getSearchToken());
        Integer entry = token.matches() ? Ints.tryParse(token.group(2)) : null;
        Long clock = entry == null ? null : Longs.tryParse(token.group(3));
        if (entry == null || clock == null) {
            throw GrpcErrors.invalid("search_token is not one that a search gave");
        }
        return new Position(
                past.stretchFrom(Long.parseLong(token.group(1)))
                        .filter(stretch -> stretch.end()
                                        .map(HistoryTable.Checkpoint::millis)
                                        .orElse(Long.MAX_VALUE)
                                >= past.visibleFrom()),
                Goal.inEntry(entry, clock),
                subject(Integer.parseInt(token.group(4))));
    }

    private static FindOriginResponse.Builder answer(Origin origin) {
        return FindOriginResponse.newBuilder().setOrigin(origin);
    }
}
