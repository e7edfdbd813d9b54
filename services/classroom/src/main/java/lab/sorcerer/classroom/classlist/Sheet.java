package lab.sorcerer.classroom.classlist;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lab.sorcerer.support.GrpcErrors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * A text as rows of cells.
 *
 * @param typedCommas whether cells are parted by a comma and a space, as a person writes "Lee, Ann"
 */
record Sheet(List<Row> rows, boolean typedCommas) {
    private static final int MOST_ROWS = 500;
    private static final int MOST_COLUMNS = 500;
    /** Likeliest first, where several would do: a name may hold a comma, and none of the others. */
    private static final List<String> DELIMITERS = List.of("\t", ";", "|", ",");

    private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=([^\"\r\n])\"?[,;\t]*(\r\n|\r|\n)");
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");
    private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}]+");

    static Sheet parse(String whole) {
        Matcher declared = DECLARED.matcher(whole);
        boolean declares = declared.lookingAt();
        String text = declares ? whole.substring(declared.end()) : whole;
        String unquoted = QUOTED.matcher(text).replaceAll("x");
        String delimiter = declares ? declared.group(1) : delimiter(unquoted);
        return new Sheet(rows(text, delimiter), delimiter.equals(",") && unquoted.contains(", "));
    }

    /** The first that at least half of the lines have. */
    private static String delimiter(String unquoted) {
        List<String> lines = unquoted.lines()
                .filter(line -> !line.isBlank())
                .limit(MOST_ROWS)
                .toList();
        return DELIMITERS.stream()
                .filter(each -> 2
                                * lines.stream()
                                        .filter(line -> line.strip().contains(each))
                                        .count()
                        >= lines.size())
                .findFirst()
                .orElse("\t");
    }

    private static List<Row> rows(String text, String delimiter) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(true)
                .setTrailingData(true)
                .get();
        List<Row> rows = new ArrayList<>();
        int number = 0;
        try (CSVParser parser = CSVParser.parse(text, format)) {
            for (CSVRecord record : parser) {
                number++;
                List<String> cells = cells(record);
                if (cells.size() > MOST_COLUMNS) {
                    throw GrpcErrors.invalid("row " + number + " has more than " + MOST_COLUMNS + " columns");
                }
                if (!cells.isEmpty()) {
                    rows.add(new Row(number, cells));
                }
                if (rows.size() > MOST_ROWS) {
                    throw GrpcErrors.invalid(
                            "the list has more than " + MOST_ROWS + " rows; keep only this class's in it");
                }
            }
        } catch (IOException | UncheckedIOException e) {
            throw GrpcErrors.invalid("row " + (number + 1) + " opens a quotation mark that is never closed");
        }
        return rows;
    }

    private static List<String> cells(CSVRecord record) {
        int width = record.size();
        while (width > 0 && tidy(record.get(width - 1)).isEmpty()) {
            width--;
        }
        return record.stream().limit(width).map(Sheet::tidy).toList();
    }

    private static String tidy(String cell) {
        return cell.isEmpty() ? cell : SPACE.matcher(cell).replaceAll(" ").strip();
    }
}
