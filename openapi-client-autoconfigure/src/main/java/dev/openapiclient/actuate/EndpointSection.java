package dev.openapiclient.actuate;

import dev.openapiclient.support.Internal;

/** Something more that the endpoint shows beside the clients. */
@Internal
public interface EndpointSection {
    String name();

    /** Plain maps, lists and values, with nothing secret. */
    Object describe();
}
