package dev.openapiclient.actuate;

import dev.openapiclient.support.Internal;

/** Something more that the endpoint shows of each client. */
@Internal
public interface EndpointSection {
    String name();

    /** Plain maps, lists and values, with nothing secret. */
    Object describe(String client);
}
