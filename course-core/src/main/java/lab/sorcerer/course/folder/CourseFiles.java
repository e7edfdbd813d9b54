package lab.sorcerer.course.folder;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.ByteString;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import lab.sorcerer.machine.editing.SourceText;
import org.jspecify.annotations.Nullable;

/** The files of a course, wherever they are. Only those that the course names are read, and those are remembered. */
public final class CourseFiles {
    static final String INDEX = "course.json";

    private static final int LARGEST_FILE = 100_000;
    private static final int LARGEST_COURSE = 1_000_000;
    private static final int MOST_ENTRIES = 5_000;
    private static final int LARGEST_UNPACKED = 16 << 20;
    private static final Place WHOLE = new Place(INDEX, 1);

    private interface Opener {
        @Nullable
        InputStream open(String path) throws IOException;
    }

    private final Opener opener;
    private final Map<String, byte[]> read = new LinkedHashMap<>();
    private int size;

    private CourseFiles(Opener opener) {
        this.opener = opener;
    }

    public static CourseFiles builtIn() {
        return new CourseFiles(path -> CourseFiles.class.getResourceAsStream("/course/" + path));
    }

    public static CourseFiles inFolder(Path folder) {
        return new CourseFiles(
                path -> Files.isRegularFile(folder.resolve(path)) ? Files.newInputStream(folder.resolve(path)) : null);
    }

    /** Files by their paths, as any system writes those. The course is in the outermost folder that has its index. */
    public static CourseFiles of(Map<String, byte[]> given) {
        Map<String, byte[]> files = new HashMap<>();
        given.forEach((path, bytes) -> files.put("/" + path.replace('\\', '/').toLowerCase(Locale.ROOT), bytes));
        List<String> roots = files.keySet().stream()
                .filter(path -> path.endsWith("/" + INDEX) && !path.contains("/__macosx/"))
                .map(path -> path.substring(0, path.length() - INDEX.length()))
                .sorted(Comparator.comparingInt(String::length))
                .toList();
        String root = roots.isEmpty() ? "/" : roots.get(0);
        WHOLE.require(
                roots.stream().allMatch(other -> other.startsWith(root)), "there are several courses here; give one");
        return new CourseFiles(path -> {
            byte[] bytes = files.get(root + path);
            return bytes == null ? null : new ByteArrayInputStream(bytes);
        });
    }

    public static CourseFiles inZip(InputStream zip) {
        Map<String, byte[]> files = new HashMap<>();
        int left = LARGEST_UNPACKED;
        // Windows writes names in a code page of its own. A course's own names are ASCII.
        try (ZipInputStream in = new ZipInputStream(zip, ISO_8859_1)) {
            int entries = 0;
            for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                byte[] bytes = in.readNBytes(left + 1);
                left -= bytes.length;
                WHOLE.require(left >= 0, "the ZIP file unpacks to more than " + (LARGEST_UNPACKED >> 20) + " MB");
                WHOLE.require(++entries <= MOST_ENTRIES, "the ZIP file has more than " + MOST_ENTRIES + " files");
                files.put(entry.getName(), bytes);
            }
        } catch (IOException | IllegalArgumentException e) {
            throw WHOLE.wrong("the ZIP file is damaged, or needs a password: " + e.getMessage());
        }
        WHOLE.require(!files.isEmpty(), "this is not a ZIP file, or it is empty");
        return of(files);
    }

    /** The text of a file, with plain line ends. If there is none, the place that names it is blamed. */
    String text(String path, Place namedAt) {
        Place place = new Place(path, 1);
        byte[] bytes = read.get(path);
        if (bytes == null) {
            try (InputStream in = opener.open(path)) {
                if (in == null) {
                    throw namedAt.wrong("there is no file " + path);
                }
                bytes = in.readNBytes(LARGEST_FILE + 1);
            } catch (IOException e) {
                throw place.wrong("it cannot be read: " + e.getMessage());
            }
            place.require(bytes.length <= LARGEST_FILE, "a file may have at most " + LARGEST_FILE + " bytes");
            read.put(path, bytes);
        }
        // A file counts each time that it is used.
        size += bytes.length;
        place.require(size <= LARGEST_COURSE, "a course may have at most " + LARGEST_COURSE + " bytes");
        return SourceText.decode(bytes).orElseThrow(() -> place.wrong("it is not text; save it as plain text"));
    }

    /** Those that have been read, by path. */
    public Map<String, byte[]> used() {
        return Collections.unmodifiableMap(read);
    }

    /** Those that have been read, in a folder named course. */
    public ByteString toZip() {
        ByteString.Output bytes = ByteString.newOutput();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> file : read.entrySet()) {
                zip.putNextEntry(new ZipEntry("course/" + file.getKey()));
                zip.write(file.getValue());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteString();
    }
}
