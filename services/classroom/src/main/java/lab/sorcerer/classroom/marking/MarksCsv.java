package lab.sorcerer.classroom.marking;

import com.google.protobuf.ByteString;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import lab.sorcerer.proto.v1.Assignment;
import lab.sorcerer.proto.v1.Mark;
import lab.sorcerer.proto.v1.Verdict;

/** The table of marks as CSV. */
public final class MarksCsv {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss").withZone(ZoneOffset.UTC);

    private MarksCsv() {}

    public static ByteString of(Assignment assignment, List<Mark> marks) {
        int cases = assignment.getCasesCount();
        List<String> heading = new ArrayList<>(List.of("Student", "Passed", "Cases", "Attempts", "Submitted (UTC)"));
        for (int index = 0; index < cases; index++) {
            String name = assignment.getCases(index).getName();
            heading.add(name.isEmpty() ? "Case " + (index + 1) : name);
        }
        StringBuilder csv = new StringBuilder(Csv.BYTE_ORDER_MARK).append(Csv.line(heading));
        for (Mark mark : marks) {
            boolean submitted = mark.getAttempts() > 0;
            List<String> row = new ArrayList<>(List.of(
                    mark.getName(),
                    submitted ? Integer.toString(mark.getPassed()) : "",
                    Integer.toString(cases),
                    Integer.toString(mark.getAttempts()),
                    submitted
                            ? TIME.format(
                                    Instant.ofEpochSecond(mark.getSubmitTime().getSeconds()))
                            : ""));
            for (int index = 0; index < cases; index++) {
                row.add(index < mark.getVerdictsCount() ? word(mark.getVerdicts(index)) : "");
            }
            csv.append(Csv.line(row));
        }
        return ByteString.copyFromUtf8(csv.toString());
    }

    private static String word(Verdict verdict) {
        return switch (verdict) {
            case VERDICT_PASSED -> "pass";
            case VERDICT_ERROR -> "error";
            case VERDICT_DID_NOT_FINISH -> "did not finish";
            case VERDICT_FAILED, VERDICT_UNSPECIFIED, UNRECOGNIZED -> "fail";
        };
    }
}
