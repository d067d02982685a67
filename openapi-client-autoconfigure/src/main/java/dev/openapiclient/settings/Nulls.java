package dev.openapiclient.settings;

/** What is sent for a member of a record or bean that is null. A null in a map or a tree is always sent. */
public enum Nulls {
    /** It is sent as null if its schema allows null, and is left out otherwise. */
    DECLARED,
    /** It is left out. */
    OMIT
}
