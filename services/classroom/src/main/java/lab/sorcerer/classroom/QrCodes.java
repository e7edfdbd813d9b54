package lab.sorcerer.classroom;

import com.google.common.base.CharMatcher;
import com.google.common.base.Joiner;
import com.google.common.primitives.Bytes;
import com.google.zxing.WriterException;
import com.google.zxing.qrcode.decoder.ErrorCorrectionLevel;
import com.google.zxing.qrcode.encoder.Encoder;
import lab.sorcerer.proto.v1.QrCode;
import lab.sorcerer.support.GrpcErrors;

/** Links as QR codes, for the page to draw. */
final class QrCodes {
    private static final int LINK_LENGTH = 300;

    private QrCodes() {}

    static QrCode encode(String link) {
        if (link.isEmpty()
                || link.length() > LINK_LENGTH
                || !CharMatcher.ascii().matchesAllOf(link)) {
            throw GrpcErrors.invalid("a link must have 1 to " + LINK_LENGTH + " characters of ASCII");
        }
        try {
            QrCode.Builder code = QrCode.newBuilder();
            for (byte[] modules :
                    Encoder.encode(link, ErrorCorrectionLevel.M).getMatrix().getArray()) {
                code.addRows(Joiner.on("").join(Bytes.asList(modules)));
            }
            return code.build();
        } catch (WriterException e) {
            throw new IllegalStateException("a link of that length always fits", e);
        }
    }
}
