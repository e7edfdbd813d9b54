package lab.sorcerer.classroom;

import com.google.common.base.Suppliers;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import lab.sorcerer.course.CourseIndex;
import lab.sorcerer.course.folder.CourseFiles;
import lab.sorcerer.course.folder.CourseFolder;
import lab.sorcerer.proto.v1.Course;
import lab.sorcerer.proto.v1.Lesson;
import lab.sorcerer.storage.Columns;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.Sql;
import lab.sorcerer.support.GrpcErrors;
import org.jspecify.annotations.Nullable;

/** Which course each lab has, and which of its lessons are open. */
final class LabCourses {
    private static final int CACHE_BYTES = 16 << 20;

    private static final Supplier<Packed> BUILT_IN = Suppliers.memoize(() -> {
        CourseFiles files = CourseFiles.builtIn();
        return new Packed(new CourseIndex(new CourseFolder(files).course()), files.toZip());
    });

    private final Database database;

    /** By lab and revision. */
    private final Cache<String, CourseIndex> imported = CacheBuilder.newBuilder()
            .concurrencyLevel(1)
            .maximumWeight(CACHE_BYTES)
            .weigher((String key, CourseIndex index) -> index.course().getSerializedSize())
            .build();

    /** A course, and its files as a ZIP file. */
    record Packed(CourseIndex index, ByteString zip) {}

    /** A course as one lab has it. */
    record Taught(CourseIndex index, List<String> openLessons, boolean imported, int revision) {
        boolean isOpen(Lesson lesson) {
            return openLessons.contains(lesson.getId());
        }
    }

    private record Row(List<String> openLessons, int revision, boolean imported) {}

    LabCourses(Database database) {
        this.database = database;
    }

    /** With no lab, it is the built-in course with every lesson open. */
    Taught of(String labId) {
        if (labId.isEmpty()) {
            CourseIndex index = BUILT_IN.get().index();
            return new Taught(
                    index,
                    index.course().getLessonsList().stream().map(Lesson::getId).toList(),
                    false,
                    0);
        }
        Row row = database.call(sql -> sql.first(
                        found -> new Row(
                                List.of((String[]) found.getArray(1).getArray()), found.getInt(2), found.getBoolean(3)),
                        """
                        select open_lessons, course_revision, exists (select from imported_courses where lab_id = labs.id)
                        from labs where id = ?
                        """,
                        labId))
                .orElseThrow(() -> GrpcErrors.noLab(labId));
        CourseIndex index =
                row.imported() ? read(labId, row.revision()) : BUILT_IN.get().index();
        List<String> open = index.course().getLessonsList().stream()
                .map(Lesson::getId)
                .filter(row.openLessons()::contains)
                .toList();
        return new Taught(index, open, row.imported(), row.revision());
    }

    private CourseIndex read(String labId, int revision) {
        String key = labId + " " + revision;
        CourseIndex index = imported.getIfPresent(key);
        if (index == null) {
            index = database.call(sql -> sql.first(
                            row -> new CourseIndex(Columns.message(row, "definition", Course.parser())),
                            "select definition from imported_courses where lab_id = ?",
                            labId))
                    .orElseGet(() -> BUILT_IN.get().index());
            imported.put(key, index);
        }
        return index;
    }

    ByteString zip(String labId) {
        return database.call(sql -> importedZip(sql, labId))
                .orElseGet(() -> BUILT_IN.get().zip());
    }

    static Optional<ByteString> importedZip(Sql sql, String labId) {
        return sql.first(
                row -> ByteString.copyFrom(row.getBytes(1)),
                "select files from imported_courses where lab_id = ?",
                labId);
    }

    void setOpen(String labId, String lessonId, boolean open) {
        database.transaction(sql -> {
            change(sql, labId);
            sql.update("update labs set open_lessons = array_remove(open_lessons, ?) where id = ?", lessonId, labId);
            if (open) {
                sql.update(
                        "update labs set open_lessons = array_append(open_lessons, ?) where id = ?", lessonId, labId);
            }
        });
    }

    boolean hasImported(String labId, String requestId) {
        return !requestId.isEmpty()
                && database.call(
                        sql -> sql.exists("select from labs where id = ? and course_request_id = ?", labId, requestId));
    }

    /** Null stands for the built-in course. A lesson stays open if it keeps its name. */
    void replace(String labId, @Nullable Packed course, String requestId) {
        Course whole = (course == null ? BUILT_IN.get() : course).index().course();
        database.transaction(sql -> {
            change(sql, labId);
            sql.update("""
                    update labs set course_revision = course_revision + 1, course_request_id = ?,
                        open_lessons = array(select id from unnest(open_lessons) id where id = any(?))
                    where id = ?
                    """, requestId, Columns.texts(whole.getLessonsList(), Lesson::getId), labId);
            sql.update("delete from imported_courses where lab_id = ?", labId);
            if (course != null) {
                sql.update(
                        "insert into imported_courses values (?, ?, ?)",
                        labId,
                        whole.toByteArray(),
                        course.zip().toByteArray());
            }
        });
    }

    private static void change(Sql sql, String labId) {
        LabTable.changeMarks(sql, labId);
        sql.update("update labs set course_version = version where id = ?", labId);
    }
}
