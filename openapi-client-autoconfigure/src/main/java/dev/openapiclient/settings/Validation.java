package dev.openapiclient.settings;

/** What happens when a request or a response breaks the document. */
public enum Validation {
    /** The call ends with an error that lists every violation. */
    FAIL,
    /** The violations are logged, and the call goes on. */
    WARN,
    /** Nothing is checked against a schema. */
    OFF
}
