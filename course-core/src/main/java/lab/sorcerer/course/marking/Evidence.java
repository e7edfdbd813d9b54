package lab.sorcerer.course.marking;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lab.sorcerer.machine.CharacterSet;
import lab.sorcerer.machine.PlainText;
import lab.sorcerer.machine.Program;
import lab.sorcerer.machine.ScreenFrame;
import lab.sorcerer.machine.editing.ProgramOutline;
import lab.sorcerer.machine.files.Listing;
import lab.sorcerer.machine.files.ProgramFileException;
import lab.sorcerer.machine.files.Tape;
import lab.sorcerer.machine.files.TapeFile;
import lab.sorcerer.proto.v1.Check;
import lab.sorcerer.proto.v1.JobStepResult;

/** All that a run leaves for checks to look at. */
record Evidence(Program program, Printout printout, JobStepResult end, Printout after, ByteString tape) {
    /** The text that a check is about. */
    String text(Check check) {
        String whole = switch (check.getLook()) {
            case LOOK_UNSPECIFIED, UNRECOGNIZED -> printout.output();
            case LOOK_PROMPTS -> printout.prompts();
            case LOOK_REPLY -> printout.reply();
            case LOOK_EVERYTHING -> printout.everything();
            case LOOK_AFTER -> after.output();
            case LOOK_SCREEN -> screenText(check);
            case LOOK_PROGRAM -> ProgramOutline.of(program);
            case LOOK_VARIABLES -> values(check.getVariable());
            case LOOK_TAPE -> files();
        };
        if (check.getLine() == 0) {
            return whole;
        }
        List<String> lines = lines(whole);
        int index = check.getLine() > 0 ? check.getLine() - 1 : lines.size() + check.getLine();
        return index >= 0 && index < lines.size() ? lines.get(index) : "";
    }

    /** Those that are not blank. */
    static List<String> lines(String text) {
        return text.lines().filter(line -> !line.isBlank()).toList();
    }

    /** The codes in the check's part of the screen, row by row. */
    List<int[]> cells(Check check) {
        return IntStream.range(0, end.getScreen().size() / ScreenFrame.COLUMNS)
                .filter(row -> CheckRun.holds(check.getRows(), row))
                .mapToObj(row -> IntStream.range(0, ScreenFrame.COLUMNS)
                        .filter(column -> CheckRun.holds(check.getColumns(), column))
                        .map(column -> end.getScreen().byteAt(row * ScreenFrame.COLUMNS + column) & 0xFF)
                        .toArray())
                .toList();
    }

    private String screenText(Check check) {
        return cells(check).stream()
                .map(row -> IntStream.of(row).map(CharacterSet::toUnicode).toArray())
                .map(row -> new String(row, 0, row.length).stripTrailing())
                .collect(Collectors.joining("\n"));
    }

    private String values(String variable) {
        // Only the first two characters of a name count.
        String name = variable.toUpperCase(Locale.ROOT).replace(" ", "").replaceFirst("^(\\w{1,2})\\w*", "$1");
        String array = name.endsWith("()") ? name.substring(0, name.length() - 1) : null;
        return end.getValuesList().stream()
                .filter(each -> name.isEmpty()
                        || (array == null
                                ? each.getName().equals(name)
                                : each.getName().startsWith(array)))
                .map(each -> PlainText.of(each.getValue().replaceAll("^\"|\"$", "")))
                .collect(Collectors.joining("\n"));
    }

    private String files() {
        StringBuilder text = new StringBuilder();
        for (TapeFile file : Tape.of(tape.toByteArray()).files()) {
            text.append(file.name()).append('\n');
            try {
                text.append(file.isBasic() ? Listing.write(file.read().program()) : "");
            } catch (ProgramFileException damaged) {
                text.append(file.condition()).append('\n');
            }
        }
        // The newest files are at the end.
        return text.substring(Math.max(0, text.length() - Cases.OUTPUT_LENGTH));
    }
}
