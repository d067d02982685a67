package dev.openapiclient.actuate;

import dev.openapiclient.Call;

/**
 * An example call that the actuator lists beside the generated ones. Declare it as a bean. It is never sent.
 *
 * @param name what it shows, such as "a gift order"
 * @param call the call
 */
public record NamedPreview(String name, Call call) {}
