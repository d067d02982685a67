package dev.openapiclient.support;

import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.UUID;

/** Unguessable identifiers that are safe to make on an event loop. */
@Internal
public final class RandomIds {
    // The default generator reads a device for every value; this one reads it once, for its seed.
    private static final SecureRandom RANDOM = seeded();

    private RandomIds() {}

    /** A version 4 UUID. */
    public static String next() {
        return new UUID((RANDOM.nextLong() & ~0xF000L) | 0x4000L, (RANDOM.nextLong() >>> 2) | Long.MIN_VALUE)
                .toString();
    }

    private static SecureRandom seeded() {
        try {
            SecureRandom random = SecureRandom.getInstance("DRBG");
            random.nextBytes(new byte[1]);
            return random;
        } catch (NoSuchAlgorithmException restrictedProviders) {
            return new SecureRandom();
        }
    }
}
