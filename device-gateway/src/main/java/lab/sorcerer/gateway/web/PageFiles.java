package lab.sorcerer.gateway.web;

import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Serves the resources under {@code page/}. A path with no ending, such as {@code /name}, is {@code name.html}. */
final class PageFiles {
    private static final Pattern PATH = Pattern.compile("(/[a-z0-9-]{1,40}){1,4}\\.[a-z]{1,4}");
    private static final Pattern PACKAGE_IMPORT =
            Pattern.compile("^(import .* from )'(?:@[a-z]+/)?([a-z0-9-]+)'", Pattern.MULTILINE);
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
            + " connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none';"
            + " require-trusted-types-for 'script'";
    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "json", "application/json",
            "svg", "image/svg+xml",
            "bas", "text/plain; charset=utf-8");

    private final Map<String, PageFile> loaded = new ConcurrentHashMap<>();

    PageFiles() {
        loaded.put("/machine.json", PageFile.of(MachineFacts.json().getBytes(StandardCharsets.UTF_8)));
    }

    /** Answers the request if it names one of the files, and says whether it did. */
    boolean serve(RoutingContext http) {
        String asked = http.normalizedPath();
        String path = asked.equals("/") ? "/index.html" : asked.contains(".") ? asked : asked + ".html";
        String type = TYPES.get(path.substring(path.lastIndexOf('.') + 1));
        PageFile file =
                type != null && PATH.matcher(path).matches() ? loaded.computeIfAbsent(path, PageFiles::load) : null;
        if (file == null) {
            return false;
        }
        http.response()
                .putHeader(HttpHeaders.CONTENT_TYPE, type)
                .putHeader(HttpHeaders.CACHE_CONTROL, "no-cache")
                .putHeader("content-security-policy", POLICY)
                .putHeader("x-content-type-options", "nosniff")
                .putHeader("referrer-policy", "no-referrer");
        file.answer(http.request());
        return true;
    }

    private static @Nullable PageFile load(String path) {
        try (InputStream in = PageFiles.class.getResourceAsStream("/page" + path)) {
            if (in == null) {
                return null;
            }
            byte[] bytes = in.readAllBytes();
            return PageFile.of(path.startsWith("/vendor/") ? withRelativeImports(bytes) : bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A browser finds a package by its name only through an import map, which is an inline script, and so forbidden. */
    private static byte[] withRelativeImports(byte[] module) {
        return PACKAGE_IMPORT
                .matcher(new String(module, StandardCharsets.UTF_8))
                .replaceAll("$1'./$2.js'")
                .getBytes(StandardCharsets.UTF_8);
    }
}
