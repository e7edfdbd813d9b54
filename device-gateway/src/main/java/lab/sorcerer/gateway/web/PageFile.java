package lab.sorcerer.gateway.web;

import com.google.common.hash.Hashing;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.zip.GZIPOutputStream;

/** One of the page's files, in memory, ready to send. */
record PageFile(Buffer plain, Buffer gzipped, String tag) {
    private static final int PIECE = 32 << 10;

    static PageFile of(byte[] bytes) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        String tag = "W/\"" + Hashing.sha256().hashBytes(bytes) + '"';
        return new PageFile(Buffer.buffer(bytes), Buffer.buffer(packed.toByteArray()), tag);
    }

    void answer(HttpServerRequest request) {
        HttpServerResponse response =
                request.response().putHeader(HttpHeaders.ETAG, tag).putHeader(HttpHeaders.VARY, "accept-encoding");
        if (tag.equals(request.getHeader(HttpHeaders.IF_NONE_MATCH))) {
            response.setStatusCode(304).end();
            return;
        }
        Buffer content = plain;
        if (String.valueOf(request.getHeader(HttpHeaders.ACCEPT_ENCODING)).contains("gzip")) {
            content = gzipped;
            response.putHeader(HttpHeaders.CONTENT_ENCODING, "gzip");
        }
        send(response.putHeader(HttpHeaders.CONTENT_LENGTH, Integer.toString(content.length())), content, 0);
    }

    /** A piece at a time, so that a client that does not read holds one piece, and no copy of the whole. */
    private static void send(HttpServerResponse response, Buffer content, int from) {
        if (content.length() - from <= PIECE) {
            response.end(content.slice(from, content.length()));
        } else {
            response.write(content.slice(from, from + PIECE)).onSuccess(sent -> send(response, content, from + PIECE));
        }
    }
}
