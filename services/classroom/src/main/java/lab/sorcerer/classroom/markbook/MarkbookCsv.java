package lab.sorcerer.classroom.markbook;

import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lab.sorcerer.classroom.marking.Csv;
import lab.sorcerer.proto.v1.Feedback;
import lab.sorcerer.proto.v1.GetMarkbookResponse;
import lab.sorcerer.proto.v1.MarkbookCell;
import lab.sorcerer.proto.v1.MarkbookColumn;
import lab.sorcerer.proto.v1.MarkbookRow;

/**
 * The markbook as CSV, with one row of headings so that a spreadsheet can sort it. Each group has its total, and then its
 * columns. A column in which anyone has feedback is followed by the marks and the comments.
 */
public final class MarkbookCsv {
    /** A spreadsheet would turn the mark 7/10 into a date. */
    private static final Pattern FRACTION = Pattern.compile("^([\\d.,]+) */ *(\\d+)$");

    private final List<String> headings = new ArrayList<>();
    private final List<Function<Map<String, MarkbookCell>, String>> values = new ArrayList<>();

    public MarkbookCsv(GetMarkbookResponse table) {
        Set<String> withFeedback = table.getRowsList().stream()
                .flatMap(row -> row.getCellsList().stream())
                .filter(MarkbookCell::hasFeedback)
                .map(MarkbookCell::getColumnId)
                .collect(Collectors.toSet());
        Multimaps.index(table.getColumnsList(), MarkbookColumn::getGroup)
                .asMap()
                .forEach((group, columns) -> {
                    addTotal(group, columns);
                    for (MarkbookColumn column : columns) {
                        if (column.getOutOf() > 0) {
                            add(
                                    column,
                                    " (out of " + column.getOutOf() + ")",
                                    cell -> Integer.toString(cell.getScore()));
                        } else {
                            add(column, "", cell -> "handed in");
                        }
                        if (withFeedback.contains(column.getId())) {
                            add(
                                    column,
                                    " (mark)",
                                    cell -> FRACTION.matcher(cell.getFeedback().getMark())
                                            .replaceFirst("$1 of $2"));
                            add(column, " (comment)", MarkbookCsv::comment);
                        }
                    }
                });
    }

    /** The start of the file. */
    public String heading() {
        return Csv.BYTE_ORDER_MARK
                + Csv.line(
                        Stream.concat(Stream.of("Student"), headings.stream()).toList());
    }

    public String line(MarkbookRow row) {
        Map<String, MarkbookCell> cells = Maps.uniqueIndex(row.getCellsList(), MarkbookCell::getColumnId);
        return Csv.line(Stream.concat(Stream.of(row.getName()), values.stream().map(value -> value.apply(cells)))
                .toList());
    }

    private void addTotal(String group, Collection<MarkbookColumn> columns) {
        int outOf = columns.stream().mapToInt(MarkbookColumn::getOutOf).sum();
        if (columns.size() > 1 && outOf > 0) {
            headings.add(group + ": total (out of " + outOf + ")");
            values.add(cells -> columns.stream()
                    .map(column -> cells.get(column.getId()))
                    .filter(Objects::nonNull)
                    .map(MarkbookCell::getScore)
                    .reduce(Integer::sum)
                    .map(String::valueOf)
                    .orElse(""));
        }
    }

    /** The cell is empty for a student who has handed nothing in. */
    private void add(MarkbookColumn column, String suffix, Function<MarkbookCell, String> value) {
        headings.add(column.getGroup() + ": " + column.getTitle() + suffix);
        values.add(cells ->
                Optional.ofNullable(cells.get(column.getId())).map(value).orElse(""));
    }

    private static String comment(MarkbookCell cell) {
        Feedback feedback = cell.getFeedback();
        boolean earlier = cell.hasFeedback() && !feedback.getSubmitTime().equals(cell.getSubmitTime());
        return earlier ? ("[On an earlier hand-in] " + feedback.getComment()).strip() : feedback.getComment();
    }
}
