package lab.sorcerer.embedded;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How the installation looks from outside: its TLS, and its public address. */
final class Front {
    @Option(
            names = "--tls-cert",
            paramLabel = "FILE",
            defaultValue = "${env:SORCERER_TLS_CERT}",
            description = "A PEM certificate chain; the port then takes only TLS.")
    @Nullable
    Path certificate;

    @Option(
            names = "--tls-key",
            paramLabel = "FILE",
            defaultValue = "${env:SORCERER_TLS_KEY}",
            description = "Its PEM private key.")
    @Nullable
    Path key;

    @Option(
            names = "--public-url",
            paramLabel = "URL",
            defaultValue = "${env:SORCERER_PUBLIC_URL}",
            description = "Where students reach the page, if not at this computer's own address.")
    @Nullable
    String publicUrl;

    /** The settings for the services, which check them more closely. */
    Map<String, String> environment() throws StartupException {
        Map<String, String> environment = new TreeMap<>();
        if ((certificate == null) != (key == null)) {
            throw new StartupException("TLS needs both --tls-cert and --tls-key");
        }
        if (certificate != null && key != null) {
            read(certificate);
            environment.put("SORCERER_TLS_CERT", certificate.toAbsolutePath().toString());
            environment.put("SORCERER_TLS_KEY", key.toAbsolutePath().toString());
        }
        if (publicUrl != null) {
            environment.put("SORCERER_PUBLIC_URL", publicUrl);
        }
        return environment;
    }

    /** Where the operator's own browser finds the page, with a slash at the end. */
    String page(String listen, int port) throws IOException {
        if (publicUrl != null) {
            return publicUrl.replaceFirst("/?$", "/");
        }
        boolean local = InetAddress.getByName(listen).isAnyLocalAddress() || listen.equals("127.0.0.1");
        return url(certifiedHost().orElse(local ? "localhost" : listen), port, "/")
                .toString();
    }

    URL url(String host, int port, String path) throws IOException {
        return new URL(certificate == null ? "http" : "https", host, port, path);
    }

    /** A connection to one of our own processes, which is known by its certificate and not by its name. */
    HttpURLConnection connect(URL url) throws IOException {
        HttpURLConnection connection = (HttpURLConnection) url.openConnection(Proxy.NO_PROXY);
        if (connection instanceof HttpsURLConnection secure && certificate != null) {
            X509Certificate own = read(certificate);
            secure.setSSLSocketFactory(trusting(own).getSocketFactory());
            secure.setHostnameVerifier((host, session) -> true);
        }
        return connection;
    }

    private Optional<String> certifiedHost() throws IOException {
        if (certificate == null) {
            return Optional.empty();
        }
        try {
            return Optional.ofNullable(read(certificate).getSubjectAlternativeNames()).orElse(List.of()).stream()
                    .map(entry -> String.valueOf(entry.get(1)))
                    .filter(name -> name.matches("[\\w.:-]+"))
                    .findFirst();
        } catch (GeneralSecurityException e) {
            throw new IOException(e);
        }
    }

    private static SSLContext trusting(X509Certificate only) throws IOException {
        try {
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            store.setCertificateEntry("own", only);
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException e) {
            throw new IOException(e);
        }
    }

    private static X509Certificate read(Path file) throws StartupException {
        try (InputStream in = Files.newInputStream(file)) {
            return (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(in);
        } catch (IOException | GeneralSecurityException e) {
            throw new StartupException("cannot read a PEM certificate from " + file);
        }
    }
}
