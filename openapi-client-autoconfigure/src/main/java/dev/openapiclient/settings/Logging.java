package dev.openapiclient.settings;

/** How much of each exchange is logged, at INFO, to {@code dev.openapiclient.http.<client>}. Secrets are masked. */
public enum Logging {
    NONE,
    /** Method, URL, status and time. */
    BASIC,
    /** The headers too. */
    HEADERS,
    /** The start of each body too. */
    BODY
}
