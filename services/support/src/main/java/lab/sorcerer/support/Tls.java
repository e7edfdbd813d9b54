package lab.sorcerer.support;

import io.grpc.ChannelCredentials;
import io.grpc.TlsChannelCredentials;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A process's certificate and key. All the processes of an installation carry certificates for one name, and know each
 * other by that name, whatever their addresses.
 *
 * @param name the first host that the certificate is for
 */
public record Tls(Path certificate, Path key, String name, ChannelCredentials peers) {
    private static final int DNS_NAME = 2;
    private static final int IP_ADDRESS = 7;

    /**
     * Reads PEM files.
     *
     * @param authorities who may sign a peer's certificate; by default, those in the certificate's own file
     * @throws IllegalArgumentException naming the file that cannot be used
     */
    public static Tls read(Path certificate, Path key, @Nullable Path authorities) {
        X509Certificate own = certificates(certificate)[0];
        if (!Files.isReadable(key)) {
            throw new IllegalArgumentException("cannot read the key " + key);
        }
        Path trusted = authorities == null ? certificate : authorities;
        certificates(trusted);
        try {
            own.checkValidity();
            return new Tls(
                    certificate.toAbsolutePath(),
                    key.toAbsolutePath(),
                    firstHost(own)
                            .orElseThrow(() -> new IllegalArgumentException(
                                    certificate + " names no host: it needs a subjectAltName")),
                    TlsChannelCredentials.newBuilder()
                            .trustManager(trusted.toFile())
                            .build());
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalArgumentException("cannot use the certificate " + certificate + ": " + e.getMessage(), e);
        }
    }

    /** A name that the certificate is good for, though it be a wildcard's. */
    public String peerName() {
        return name.replace("*", "sorcerer");
    }

    private static Optional<String> firstHost(X509Certificate certificate) throws GeneralSecurityException {
        return Optional.ofNullable(certificate.getSubjectAlternativeNames()).orElse(List.of()).stream()
                .filter(entry -> entry.get(0).equals(DNS_NAME) || entry.get(0).equals(IP_ADDRESS))
                .map(entry -> String.valueOf(entry.get(1)))
                .findFirst();
    }

    private static X509Certificate[] certificates(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            X509Certificate[] found = CertificateFactory.getInstance("X.509")
                    .generateCertificates(in)
                    .toArray(X509Certificate[]::new);
            if (found.length == 0) {
                throw new IOException("no certificate");
            }
            return found;
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalArgumentException("cannot read a PEM certificate from " + file, e);
        }
    }
}
