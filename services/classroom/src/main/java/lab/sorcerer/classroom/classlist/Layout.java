package lab.sorcerer.classroom.classlist;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where a sheet has its students, and their names. Columns count from 0.
 *
 * @param above the titles above the heading
 * @param body the rows below it
 */
record Layout(List<Row> above, Optional<Row> heading, List<Row> body, boolean typedCommas) {
    private static final int ROWS_SEARCHED = 10;
    private static final Pattern NAME_LIKE = Pattern.compile("[^\\d@]*+");

    static Layout of(Sheet sheet) {
        List<Row> rows = sheet.rows();
        // A title may be "Students" too, so the widest is taken.
        Optional<Row> heading =
                rows.stream().limit(ROWS_SEARCHED).filter(Heading::namesAnyone).max(Comparator.comparing(Row::width));
        if (heading.isEmpty()) {
            boolean oneLineOfNames = rows.size() == 1
                    && rows.get(0).width() > 2
                    && rows.get(0).cells().stream().allMatch(Layout::isNameLike);
            return new Layout(List.of(), heading, oneLineOfNames ? downwards(rows.get(0)) : rows, sheet.typedCommas());
        }
        int at = rows.indexOf(heading.get());
        List<Row> body = rows.stream()
                .skip(at)
                .filter(row -> !row.cells().equals(heading.get().cells()))
                .toList();
        return new Layout(rows.subList(0, at), heading, body, sheet.typedCommas());
    }

    private static List<Row> downwards(Row row) {
        return IntStream.range(0, row.width())
                .mapToObj(column -> new Row(column + 1, List.of(row.cell(column))))
                .toList();
    }

    int width() {
        return Stream.concat(heading.stream(), body.stream())
                .mapToInt(Row::width)
                .max()
                .orElse(0);
    }

    /** The column's heading, or else its first cell. */
    String label(int column) {
        return Stream.concat(heading.stream(), body.stream())
                .map(row -> row.cell(column))
                .filter(cell -> !cell.isEmpty())
                .findFirst()
                .orElse("");
    }

    /** First name first. */
    List<Integer> nameColumns() {
        boolean lastCommaFirst =
                typedCommas && width() == 2 && heading.map(Row::width).orElse(1) == 1 && holdsNames(0) && holdsNames(1);
        return lastCommaFirst ? List.of(1, 0) : heading.map(this::headed).orElseGet(this::guessed);
    }

    private List<Integer> headed(Row row) {
        OptionalInt first = Heading.FIRST_NAME.in(row);
        OptionalInt last = Heading.LAST_NAME.in(row);
        OptionalInt whole = Heading.WHOLE_NAME.in(row);
        if (first.isPresent() && last.isPresent()) {
            return List.of(first.getAsInt(), last.getAsInt());
        }
        if (whole.isEmpty()) {
            return List.of(first.orElseGet(last::getAsInt));
        }
        int name = whole.getAsInt();
        if (first.isEmpty() && last.isEmpty()) {
            return List.of(name);
        }
        // Beside "Surname" or "Vorname", "Name" is the other half, unless it holds both.
        int half = first.orElseGet(last::getAsInt);
        if (mostly(each -> each.cell(name).contains(each.cell(half)))) {
            return List.of(name);
        }
        return first.isPresent() ? List.of(half, name) : List.of(name, half);
    }

    private List<Integer> guessed() {
        int first =
                IntStream.range(0, width()).filter(this::holdsNames).findFirst().orElse(0);
        boolean isWhole = mostly(row -> row.cell(first).contains(" "));
        return !isWhole && holdsNames(first + 1) ? List.of(first, first + 1) : List.of(first);
    }

    private boolean holdsNames(int column) {
        return mostly(row -> isNameLike(row.cell(column)));
    }

    private boolean mostly(Predicate<Row> test) {
        return 2 * body.stream().filter(test).count() >= body.size();
    }

    /** One letter is likelier to be a class or a sex, unless it is a whole name, as in Chinese. */
    private static boolean isNameLike(String cell) {
        return !cell.matches("[A-Za-z]?") && NAME_LIKE.matcher(cell).matches();
    }
}
