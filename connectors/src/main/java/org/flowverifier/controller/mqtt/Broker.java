package org.flowverifier.controller.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.config.MqttConfig;
import org.flowverifier.metrology.InputException;

/**
 * A broker's address and credentials. The credential files are read again for each connection, so a renewed certificate
 * or password needs no restart.
 */
public record Broker(String address, MqttConfig.Access access) {
    private static final int MOST_CHARACTERS = 1 << 20;
    private static final Pattern KEY = Pattern.compile("-----BEGIN PRIVATE KEY-----([A-Za-z0-9+/=\\s]+)-----END");

    /** Throws if a certificate, key or password file cannot be used. */
    public Broker checked() {
        var unused = options();
        return this;
    }

    /** The box's own certificate chain. Empty if there is none, or if it cannot be read. */
    List<X509Certificate> ownCertificates() {
        try {
            return access.certificateFile().isEmpty()
                    ? List.of()
                    : Stream.of(certificates(access.certificateFile().get()))
                            .map(X509Certificate.class::cast)
                            .toList();
        } catch (GeneralSecurityException | InputException unreadable) {
            return List.of();
        }
    }

    MqttConnectOptions options() {
        var options = new MqttConnectOptions();
        access.username().ifPresent(options::setUserName);
        access.passwordFile()
                .ifPresent(file -> options.setPassword(TextFiles.read(file, MOST_CHARACTERS)
                        .lines()
                        .findFirst()
                        .orElse("")
                        .toCharArray()));
        if (address.startsWith("ssl:")) {
            options.setHttpsHostnameVerificationEnabled(true);
            try {
                options.setSocketFactory(tls().getSocketFactory());
            } catch (GeneralSecurityException | IOException failure) {
                throw new InputException(
                        "Cannot set up TLS: "
                                + Objects.requireNonNullElse(failure.getMessage(), "a file cannot be used")
                                + ". Check mqtt.ca_file, certificate_file and key_file, which must be PEM.",
                        failure);
            }
        }
        return options;
    }

    /** If the config names no CA, Java's default trust store is used. */
    private SSLContext tls() throws GeneralSecurityException, IOException {
        KeyStore trusted = null;
        if (access.caFile().isPresent()) {
            trusted = emptyStore();
            for (Certificate certificate : certificates(access.caFile().get())) {
                trusted.setCertificateEntry("ca" + trusted.size(), certificate);
            }
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(trusted);
        KeyManager[] own = {};
        if (access.certificateFile().isPresent()) {
            Certificate[] chain = certificates(access.certificateFile().get());
            KeyStore store = emptyStore();
            store.setKeyEntry(
                    "box",
                    key(access.keyFile().orElseThrow(), chain[0].getPublicKey().getAlgorithm()),
                    new char[0],
                    chain);
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(store, new char[0]);
            own = keys.getKeyManagers();
        }
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(own, trust.getTrustManagers(), null);
        return context;
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        return store;
    }

    private static Certificate[] certificates(Path file) throws GeneralSecurityException {
        Certificate[] found = CertificateFactory.getInstance("X.509")
                .generateCertificates(new ByteArrayInputStream(
                        TextFiles.read(file, MOST_CHARACTERS).getBytes(UTF_8)))
                .toArray(Certificate[]::new);
        if (found.length == 0) {
            throw new InputException(file + " holds no certificate.");
        }
        return found;
    }

    private static PrivateKey key(Path file, String algorithm) throws GeneralSecurityException {
        Matcher pem = KEY.matcher(TextFiles.read(file, MOST_CHARACTERS));
        String refusal = file
                + " must be the certificate's own key, as unencrypted PKCS #8. Convert it with: openssl pkcs8 -topk8 -nocrypt";
        if (!pem.find()) {
            throw new InputException(refusal);
        }
        try {
            return KeyFactory.getInstance(algorithm)
                    .generatePrivate(
                            new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
        } catch (InvalidKeySpecException | IllegalArgumentException damaged) {
            throw new InputException(refusal, damaged);
        }
    }
}
