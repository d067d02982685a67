package dev.openapiclient.operation;

import java.util.List;

/**
 * One operation of a document.
 *
 * @param id unique, safe in a URL path, and accepted wherever an operation is named. It is the {@code operationId}
 *     where that is such a name, and else made from it or from the method and path
 * @param method the HTTP method
 * @param path the path template as the document has it
 * @param summary the summary, or empty
 * @param tags the tags
 * @param deprecated whether the document says that it should no longer be used
 */
public record OperationInfo(
        String id, String method, String path, String summary, List<String> tags, boolean deprecated) {}
