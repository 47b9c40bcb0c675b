package org.pelorus.alerts.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.util.Base64;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Signs messages as the Standard Webhooks specification has it. */
public final class Signer {
    private static final String ALGORITHM = "HmacSHA256";
    private static final String BASE64_PREFIX = "whsec_";

    private final SecretKeySpec key;

    /** The secret is {@code whsec_} and Base64; or any other text, which stands for its UTF-8 bytes. */
    Signer(String secret) {
        if (secret.isEmpty()) {
            throw new IllegalArgumentException(
                    "A webhook needs a secret to sign with: give --webhook-secret, or secret in its entry.");
        }
        try {
            key = new SecretKeySpec(
                    secret.startsWith(BASE64_PREFIX)
                            ? Base64.getDecoder().decode(secret.substring(BASE64_PREFIX.length()))
                            : secret.getBytes(UTF_8),
                    ALGORITHM);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("A webhook's secret that begins with whsec_ must go on in Base64.", e);
        }
    }

    String sign(String id, long epochSecond, String body) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(key);
            return "v1,"
                    + Base64.getEncoder()
                            .encodeToString(mac.doFinal((id + "." + epochSecond + "." + body).getBytes(UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
