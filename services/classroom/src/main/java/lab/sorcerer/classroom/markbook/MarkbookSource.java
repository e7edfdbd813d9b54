package lab.sorcerer.classroom.markbook;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import lab.sorcerer.proto.v1.HandIn;
import lab.sorcerer.proto.v1.MarkbookCell;
import lab.sorcerer.proto.v1.MarkbookColumn;

/**
 * A kind of work that has columns in the markbook. The markbook checks rights and adds the teacher's feedback. It calls
 * these outside any transaction, on a thread that may wait.
 */
public interface MarkbookSource {
    /** In order, with each group's together. No other source may have their ids. */
    List<MarkbookColumn> columns(String labId);

    /** By student id, a cell for each column in which that student has handed something in. */
    Map<String, List<MarkbookCell>> cells(String labId);

    /** Empty if the student has handed nothing in there, or if the column is not this source's in their lab. */
    Optional<HandIn> handIn(String studentId, String columnId);
}
