package lab.sorcerer.server;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.PemKeyCertOptions;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import javax.net.ssl.X509KeyManager;
import lab.sorcerer.support.Tls;

/** A server with the wrong key would start, and then fail every handshake with no word of why. */
final class KeyCheck {
    private KeyCheck() {}

    /** Throws IllegalArgumentException unless the key can be read, and belongs to the certificate. */
    static void run(Tls tls) {
        boolean belongs;
        try {
            belongs = belongs((X509KeyManager) new PemKeyCertOptions()
                    .setCertValue(Buffer.buffer(Files.readAllBytes(tls.certificate())))
                    .setKeyValue(Buffer.buffer(Files.readAllBytes(tls.key())))
                    .getKeyManagerFactory(null)
                    .getKeyManagers()[0]);
        } catch (Exception e) {
            throw new IllegalArgumentException(
                    tls.key() + " is not an unencrypted RSA or EC key in PEM, for " + tls.certificate(), e);
        }
        if (!belongs) {
            throw new IllegalArgumentException(tls.key() + " is not the key of " + tls.certificate());
        }
    }

    private static boolean belongs(X509KeyManager keys) throws GeneralSecurityException {
        String rsa = keys.chooseServerAlias("RSA", null, null);
        String alias = rsa == null ? keys.chooseServerAlias("EC", null, null) : rsa;
        PrivateKey key = keys.getPrivateKey(alias);
        Signature signature = Signature.getInstance(rsa == null ? "SHA256withECDSA" : "SHA256withRSA");
        signature.initSign(key);
        byte[] signed = signature.sign();
        signature.initVerify(keys.getCertificateChain(alias)[0].getPublicKey());
        return signature.verify(signed);
    }
}
