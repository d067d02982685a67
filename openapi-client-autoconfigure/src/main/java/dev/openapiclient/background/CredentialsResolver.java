package dev.openapiclient.background;

import dev.openapiclient.request.Credentials;
import java.util.Map;

/** A bean that turns a reference from {@link Delivery#credentialsOf} into credentials. It may block. */
@FunctionalInterface
public interface CredentialsResolver {
    /** The credentials by security scheme. If there are none, the call is given up; if it throws, tried again. */
    Map<String, Credentials> resolve(String client, String reference);
}
