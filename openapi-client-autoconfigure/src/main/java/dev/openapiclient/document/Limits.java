package dev.openapiclient.document;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;

/** What one load may use, and how much of it is used up. */
final class Limits {
    private final long maxSize;
    private final int maxDepth;
    private final int maxAliasNodes;
    private final int maxFiles;
    private long bytesRead;
    private int files;

    Limits(Settings settings) {
        maxSize = Math.min(settings.get(Setting.DOCUMENT_MAX_SIZE).toBytes(), Integer.MAX_VALUE - 16);
        maxDepth = settings.get(Setting.DOCUMENT_MAX_DEPTH);
        maxAliasNodes = settings.get(Setting.DOCUMENT_MAX_ALIAS_NODES);
        maxFiles = settings.get(Setting.DOCUMENT_MAX_FILES);
    }

    void checkRoomFor(long bytes) {
        checkSize(bytesRead + bytes);
    }

    void countBytes(long bytes) {
        checkRoomFor(bytes);
        bytesRead += bytes;
    }

    void checkSize(long bytes) {
        check(bytes > maxSize, Setting.DOCUMENT_MAX_SIZE, "is larger than " + maxSize + " bytes");
    }

    void checkDepth(int depth) {
        if (depth > maxDepth) {
            throw passed(Setting.DOCUMENT_MAX_DEPTH, "nests deeper than " + maxDepth + " levels");
        }
    }

    void checkAliasNodes(long nodes) {
        check(
                nodes > maxAliasNodes,
                Setting.DOCUMENT_MAX_ALIAS_NODES,
                "has YAML aliases that expand to more than " + maxAliasNodes + " values");
    }

    void countFile() {
        check(++files > maxFiles, Setting.DOCUMENT_MAX_FILES, "refers to more than " + maxFiles + " files");
    }

    private static void check(boolean passed, Setting<?> setting, String problem) {
        if (passed) {
            throw passed(setting, problem);
        }
    }

    private static ConfigurationException passed(Setting<?> setting, String problem) {
        return new ConfigurationException(
                setting.name(),
                "the document " + problem + ".",
                "If that is as it should be, raise '" + setting + "'.");
    }
}
