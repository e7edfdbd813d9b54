package lab.sorcerer.classroom.classlist;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.base.Utf8;
import java.nio.charset.Charset;
import java.util.Optional;
import java.util.regex.Pattern;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Requests;

/**
 * A class list's text.
 *
 * @param encoding the one that was assumed, or empty if the file is Unicode
 */
record DecodedFile(String text, String encoding) {
    private static final String SAVE_AS_CSV =
            "; save it as CSV (File, Save As, CSV UTF-8), or copy the names and paste them";
    private static final Charset USUAL = Charset.forName("windows-1252");

    static DecodedFile of(byte[] file, String encoding) {
        Charset otherwise = encoding.isEmpty() ? USUAL : charset(encoding);
        String start = new String(file, 0, Math.min(file.length, 100), ISO_8859_1);
        if (start.startsWith("PK\3\4") || start.startsWith("\u00D0\u00CF\u0011\u00E0")) {
            throw GrpcErrors.invalid("this is a workbook or a document (such as .xlsx, .xls or .ods)" + SAVE_AS_CSV);
        }
        Optional<Charset> unicode = unicode(file, start);
        String text = CharMatcher.anyOf("\0\u001A")
                .trimTrailingFrom(new String(file, unicode.orElse(otherwise)))
                .replace("\uFEFF", "");
        if (text.contains("\0") || start.startsWith("%PDF") || start.startsWith("{\\rtf")) {
            throw GrpcErrors.invalid("this file is not plain text" + SAVE_AS_CSV);
        }
        // Some school systems give a web page the ending .xls.
        if (Pattern.compile("(?i)\\s*<(\\?xml|!doctype|html|table)")
                .matcher(text)
                .lookingAt()) {
            throw GrpcErrors.invalid("this is a web page or XML; open it in a spreadsheet" + SAVE_AS_CSV);
        }
        return new DecodedFile(text, unicode.isPresent() ? "" : otherwise.name());
    }

    private static Optional<Charset> unicode(byte[] file, String start) {
        if (start.startsWith("\u00FF\u00FE\0\0") || start.startsWith("\0\0\u00FE\u00FF")) {
            return Optional.of(Charset.forName("UTF-32"));
        }
        if (start.startsWith("\u00FF\u00FE") || start.matches("(?s)([^\0]\0){2}.*")) {
            return Optional.of(UTF_16LE);
        }
        if (start.startsWith("\u00FE\u00FF") || start.matches("(?s)(\0[^\0]){2}.*")) {
            return Optional.of(UTF_16BE);
        }
        // A stray byte spoils only its own row. Other encodings give far more of them than they give letters.
        String utf8 = new String(file, UTF_8);
        int strays = CharMatcher.is('\uFFFD').countIn(utf8);
        int letters = CharMatcher.ascii().negate().countIn(utf8) - strays;
        boolean isUtf8 = utf8.startsWith("\uFEFF") || Utf8.isWellFormed(file) || letters > 3 * strays;
        return isUtf8 ? Optional.of(UTF_8) : Optional.empty();
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(Requests.id("encoding", name));
        } catch (IllegalArgumentException e) {
            throw GrpcErrors.invalid("there is no encoding called " + name + "; try windows-1250 or x-MacRoman");
        }
    }
}
