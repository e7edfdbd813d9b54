package lab.sorcerer.classroom.classlist;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.CharMatcher;
import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lab.sorcerer.classroom.Names;
import lab.sorcerer.proto.v1.ClassListEntry;
import lab.sorcerer.proto.v1.ReadClassListRequest;
import lab.sorcerer.proto.v1.ReadClassListResponse;
import lab.sorcerer.support.GrpcErrors;

/** Says who is on a class list. The same file always gives the same names, so a second import adds nobody. */
public final class ClassList {
    private static final int FILE_BYTES = 1 << 20;
    private static final int MOST_NAME_COLUMNS = 4;
    private static final int LABEL_LENGTH = 40;
    private static final Pattern BULLET = Pattern.compile("^(\\d{1,3}[.)]|[-*•–]) ");
    private static final Pattern LAST_COMMA_FIRST = Pattern.compile("([^,]++), ?+(?!(?:[JS]n?r|I+)\\.?$)([^,]++)");

    private final Layout layout;
    private final List<Integer> columns;

    private ClassList(Layout layout, List<Integer> columns) {
        this.layout = layout;
        this.columns = columns;
    }

    /** Leaves every {@code in_lab} unset. */
    public static ReadClassListResponse read(ReadClassListRequest request) {
        if (request.getFile().size() > FILE_BYTES) {
            throw GrpcErrors.invalid("a class list may be at most 1 MB; keep only this class's names in it");
        }
        DecodedFile file = DecodedFile.of(request.getFile().toByteArray(), request.getEncoding());
        Layout layout = Layout.of(Sheet.parse(file.text()));
        if (layout.body().isEmpty()) {
            throw GrpcErrors.invalid("there are no names in the list");
        }
        boolean chosen = request.getNameColumnsCount() > 0;
        ClassList list =
                new ClassList(layout, chosen ? checked(request.getNameColumnsList(), layout) : layout.nameColumns());
        ReadClassListResponse.Builder understood =
                ReadClassListResponse.newBuilder().addAllEntries(list.entries()).setEncoding(file.encoding());
        IntStream.range(0, layout.width()).forEach(column -> understood.addColumns(brief(layout.label(column))));
        list.columns.forEach(column -> understood.addNameColumns(column + 1));
        if (!file.encoding().isEmpty()) {
            understood.addNotes("the file does not say how its letters are encoded, and was read as " + file.encoding()
                    + ": check the accents");
        }
        if (!chosen && layout.heading().isEmpty() && layout.width() > 1) {
            understood.addNotes(
                    "no heading says where the names are: check that they are whole, and the right way round");
        }
        layout.above()
                .forEach(row -> understood.addNotes("row " + row.number() + " is above the heading, and is left out: "
                        + brief(String.join(" ", row.cells()))));
        return understood.build();
    }

    private static List<Integer> checked(List<Integer> given, Layout layout) {
        if (given.size() > MOST_NAME_COLUMNS || given.stream().anyMatch(each -> each < 1 || each > layout.width())) {
            throw GrpcErrors.invalid(
                    "a name is made of at most " + MOST_NAME_COLUMNS + " of the columns 1 to " + layout.width());
        }
        return given.stream().distinct().map(column -> column - 1).toList();
    }

    private List<ClassListEntry> entries() {
        Map<List<String>, Integer> seen = new HashMap<>();
        List<ClassListEntry.Builder> entries = new ArrayList<>();
        for (Row row : layout.body()) {
            ClassListEntry.Builder entry = ClassListEntry.newBuilder().setRow(row.number());
            try {
                entry.setName(name(row));
                entry.setRepeatsRow(
                        requireNonNullElse(seen.putIfAbsent(identity(row, entry.getName()), row.number()), 0));
            } catch (StatusRuntimeException e) {
                entry.setProblem(requireNonNull(e.getStatus().getDescription()));
            }
            entries.add(entry);
        }
        // Repeats are numbered last, so that leaving them out leaves no gap.
        Set<String> taken = new HashSet<>();
        entries.stream()
                .filter(entry -> entry.getProblem().isEmpty())
                .sorted(Comparator.comparing(entry -> entry.getRepeatsRow() > 0))
                .forEach(entry -> entry.setName(Names.claim(entry.getName(), taken)));
        return entries.stream().map(ClassListEntry.Builder::build).toList();
    }

    private String name(Row row) {
        String whole = columns.stream()
                .map(column -> BULLET.matcher(row.cell(column)).replaceFirst(""))
                .collect(Collectors.joining(" "));
        String name = CharMatcher.anyOf(" ,;").trimFrom(whole);
        int headed = layout.heading().map(Row::width).orElse(1);
        if (name.codePoints().noneMatch(Character::isLetter)) {
            throw GrpcErrors.invalid("there is no name in " + quoted(row));
        }
        if (name.contains("\uFFFD")) {
            throw GrpcErrors.invalid("a letter of " + quoted(row) + " was lost when the file was saved");
        }
        if (layout.typedCommas() && headed > 1 && row.width() > headed) {
            throw GrpcErrors.invalid("it has more cells than the heading; a cell with a comma needs quotation marks");
        }
        if (row.width() == 1 && layout.width() > 1 && name.matches("#.*|.*[:\\d].*")) {
            throw GrpcErrors.invalid(quoted(row) + " looks like a title or a total");
        }
        Matcher turned = LAST_COMMA_FIRST.matcher(name);
        return Names.checked(
                "the name", columns.size() == 1 && turned.matches() ? turned.group(2) + " " + turned.group(1) : name);
    }

    /** Two rows are one student if they agree in name and identifier, or without one in every cell. */
    private List<String> identity(Row row, String name) {
        OptionalInt column = layout.heading().map(Heading.IDENTIFIER::in).orElse(OptionalInt.empty());
        String identifier = column.isPresent() ? row.cell(column.getAsInt()) : "";
        return identifier.isEmpty() ? row.cells() : List.of(name, identifier);
    }

    private static String quoted(Row row) {
        return '"' + brief(String.join(" ", row.cells()).strip()) + '"';
    }

    private static String brief(String text) {
        return text.codePointCount(0, text.length()) <= LABEL_LENGTH
                ? text
                : text.substring(0, text.offsetByCodePoints(0, LABEL_LENGTH)) + "…";
    }
}
