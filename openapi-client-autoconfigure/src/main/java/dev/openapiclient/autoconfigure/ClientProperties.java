package dev.openapiclient.autoconfigure;

import dev.openapiclient.settings.Logging;
import dev.openapiclient.settings.Nulls;
import dev.openapiclient.settings.Validation;
import dev.openapiclient.support.Internal;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.NestedConfigurationProperty;
import org.springframework.util.unit.DataSize;

/**
 * The keys of a client, and their types. IDEs complete YAML from this record, and properties are read by it.
 *
 * @param spec Where the document is: a classpath, file or http(s) location.
 * @param overlays Locations of OpenAPI Overlay files, applied in order.
 * @param strict Whether any finding about the document fails start-up. Default: false.
 * @param document How the document is loaded.
 * @param baseUrl Replaces the whole server URL, for every operation.
 * @param origin Replaces the scheme, host and port of the server URL.
 * @param basePath Replaces the path of the server URL.
 * @param server Picks one of the document's servers by index (from 0), name or description.
 * @param serverVariables Values for the variables of the server URL.
 * @param headers Default headers. Names ignore case.
 * @param query Default query values, added to every request.
 * @param params Default values for parameters, used by each operation that declares them.
 * @param ignoreUnknownParameters Whether an undeclared parameter is left out and not refused. Default: false.
 * @param secretNames Further names of headers, parameters and body members to mask.
 * @param validation Checks against the document.
 * @param modelAliases Irregular names for members of models, each mapped to the name in the document.
 * @param nulls What is sent for a null member of a record or bean: declared (null if the schema allows it) or omit.
 *     Default: declared.
 * @param timeZone Zone of the times that have no offset, such as a LocalDateTime.
 * @param timeout Deadline for a whole call, retries included. For a stream or download, until the response
 *     begins. Default: 30s.
 * @param idleTimeout Longest silence in a stream or download. Default: 60s.
 * @param connectTimeout Time allowed for opening a connection. Boot's global setting if unset, else 10s.
 * @param readTimeout Longest wait for the next bytes of a response. Boot's global setting if unset.
 * @param ssl TLS.
 * @param proxy The HTTP proxy.
 * @param http2 Whether to offer HTTP/2: by ALPN over TLS, and by upgrade without it. Default: false.
 * @param pool The connection pool.
 * @param maxRedirects Most redirects to follow. With 0, a redirect is the response. Default: 5.
 * @param retry Retries.
 * @param rateLimit Most attempts in a period, such as 10/s or 500/5m. Needs Resilience4j.
 * @param circuitBreaker When calls are refused because the API keeps failing.
 * @param idempotency Idempotency keys.
 * @param maxResponseSize Largest response body, counted after decompression. Default: 32MB.
 * @param maxItemSize Largest item of a stream. Default: 8MB.
 * @param reconnect Whether an event stream that ends or breaks is resumed from its last id. Default: false.
 * @param logging How much of each exchange is logged: none, basic, headers or body. Default: none.
 * @param paging How to get from one page to the next.
 * @param polling How await follows a long-running operation.
 * @param credentials Credentials, by the name of the document's security scheme.
 * @param onStatus What a call gives, by statuses: empty, error, body, or the name of a StatusHandler bean.
 * @param afterResponse Names of ResponseListener beans, by statuses.
 * @param webClient Name of the WebClient.Builder bean to start from, where there are several.
 * @param previews Example calls for the actuator, by name.
 * @param environments Settings that override these in an environment, by its name.
 * @param operations Settings that override these for an operation, by its id.
 */
@Internal
public record ClientProperties(
        @Nullable String spec,
        @Nullable List<String> overlays,
        @Nullable Boolean strict,
        @Nullable DocumentProperties document,
        @Nullable String baseUrl,
        @Nullable String origin,
        @Nullable String basePath,
        @Nullable String server,
        @Nullable Map<String, String> serverVariables,
        @Nullable Map<String, String> headers,
        @Nullable Map<String, String> query,
        @Nullable Map<String, String> params,
        @Nullable Boolean ignoreUnknownParameters,
        @Nullable List<String> secretNames,
        @Nullable ValidationProperties validation,
        @Nullable Map<String, String> modelAliases,
        @Nullable Nulls nulls,
        @Nullable ZoneId timeZone,
        @Nullable Duration timeout,
        @Nullable Duration idleTimeout,
        @Nullable Duration connectTimeout,
        @Nullable Duration readTimeout,
        @Nullable SslProperties ssl,
        @Nullable ProxyProperties proxy,
        @Nullable Boolean http2,
        @Nullable PoolProperties pool,
        @Nullable Integer maxRedirects,
        @Nullable RetryProperties retry,
        @Nullable String rateLimit,
        @NestedConfigurationProperty @Nullable CircuitBreakerProperties circuitBreaker,
        @Nullable IdempotencyProperties idempotency,
        @Nullable DataSize maxResponseSize,
        @Nullable DataSize maxItemSize,
        @Nullable Boolean reconnect,
        @Nullable Logging logging,
        @Nullable PagingProperties paging,
        @NestedConfigurationProperty @Nullable PollingProperties polling,
        @Nullable Map<String, CredentialsProperties> credentials,
        @Nullable Map<String, String> onStatus,
        @Nullable Map<String, String> afterResponse,
        @Nullable String webClient,
        @Nullable Map<String, PreviewProperties> previews,
        @Nullable Map<String, ClientProperties> environments,
        @Nullable Map<String, ClientProperties> operations) {
    /**
     * The keys under {@code document}.
     *
     * @param headers Headers for fetching a remote document. They go to its origin only.
     * @param token Bearer token for fetching a remote document.
     * @param username User name for fetching a remote document with basic authentication.
     * @param password Password that goes with that user name.
     * @param allowedOrigins Origins besides its own that the document's references may reach.
     * @param maxSize Largest size of the document with the files it refers to. Default: 100MB.
     * @param maxDepth Deepest nesting in the document. Default: 200.
     * @param maxAliasNodes Most values that YAML aliases may add to a file. Default: 1000000.
     * @param maxFiles Most files that the document may refer to. Default: 5000.
     * @param timeout Time allowed for fetching a remote document with the files it refers to. Default: 30s.
     * @param fallback Location to read when the document cannot be loaded.
     * @param lazy Whether the document is loaded at first use and not at start-up. Default: false.
     * @param refresh How often to look for a new version of the document.
     */
    public record DocumentProperties(
            @Nullable Map<String, String> headers,
            @Nullable String token,
            @Nullable String username,
            @Nullable String password,
            @Nullable List<String> allowedOrigins,
            @Nullable DataSize maxSize,
            @Nullable Integer maxDepth,
            @Nullable Integer maxAliasNodes,
            @Nullable Integer maxFiles,
            @Nullable Duration timeout,
            @Nullable String fallback,
            @Nullable Boolean lazy,
            @Nullable Duration refresh) {}

    /**
     * The keys under {@code validation}.
     *
     * @param request What happens when a request breaks its schemas: fail, warn or off. Default: fail.
     * @param response What happens when a response breaks the document: fail, warn or off. Default: off.
     * @param formats Whether values are held to their formats, such as date-time and uuid. Default: true.
     * @param sampleRate Share of responses that are checked, from 0 to 1. Default: 1.0.
     * @param xsd Location of an XML Schema for successful XML responses.
     */
    public record ValidationProperties(
            @Nullable Validation request,
            @Nullable Validation response,
            @Nullable Boolean formats,
            @Nullable Double sampleRate,
            @Nullable String xsd) {}

    /**
     * The keys under {@code ssl}.
     *
     * @param bundle Name of the Boot SSL bundle with the trusted certificates and the client's key.
     */
    public record SslProperties(@Nullable String bundle) {}

    /**
     * The keys under {@code proxy}.
     *
     * @param host Host of an HTTP proxy. The JVM's proxy properties apply if unset.
     * @param port Port of the proxy. Default: 8080.
     * @param username User name for the proxy.
     * @param password Password for the proxy.
     */
    public record ProxyProperties(
            @Nullable String host,
            @Nullable Integer port,
            @Nullable String username,
            @Nullable String password) {}

    /**
     * The keys under {@code pool}.
     *
     * @param maxConnections Most connections to one host. Default: 500.
     * @param maxPending Most calls that may wait for a connection to one host. Default: 10000.
     * @param maxIdleTime Idle time after which a connection is closed. Default: 20s.
     * @param maxLifeTime Age after which a connection is not used again. Default: 10m.
     */
    public record PoolProperties(
            @Nullable Integer maxConnections,
            @Nullable Integer maxPending,
            @Nullable Duration maxIdleTime,
            @Nullable Duration maxLifeTime) {}

    /**
     * The keys under {@code retry}.
     *
     * @param maxRetries Most further attempts after the first. Default: 2.
     * @param initialDelay Wait before the first retry. It doubles each time, less up to a quarter of jitter.
     *     Default: 500ms.
     * @param maxDelay Longest wait between attempts, unless the server asks for more. Default: 8s.
     * @param statuses Statuses that are retried. Default: 408, 429, 502, 503, 504.
     */
    public record RetryProperties(
            @Nullable Integer maxRetries,
            @Nullable Duration initialDelay,
            @Nullable Duration maxDelay,
            @Nullable List<Integer> statuses) {}

    /**
     * The keys under {@code idempotency}.
     *
     * @param header Header that makes any request safe to repeat. Default: Idempotency-Key.
     * @param generate Whether a request that is not idempotent gets a key when it has none. Default: false.
     */
    public record IdempotencyProperties(
            @Nullable String header, @Nullable Boolean generate) {}

    /**
     * The keys under {@code paging}.
     *
     * @param items JSON pointer or JSONPath to the items of a page.
     * @param nextUrl JSON pointer or JSONPath to the URL of the next page, or "none" if pages have none.
     * @param nextCursor JSON pointer or JSONPath to the next cursor, "header." and a name, or "none". Index -1 is the
     *     last item.
     * @param cursorParam Parameter that takes the cursor, or "body" and a JSON pointer.
     * @param offsetParam Parameter that takes the number of items to skip.
     * @param pageParam Parameter that takes the page number.
     * @param firstPage Number of the first page, where neither the call nor the document gives one. Default: 1.
     * @param total JSON pointer or JSONPath to the number of items in all, or "none" to heed no total.
     * @param totalPages JSON pointer or JSONPath to the number of pages in all, or "none" to heed no total.
     * @param hasMore JSON pointer or JSONPath to a flag that is false on the last page (true, as in "!/isLast"), or "none".
     * @param limitParam Parameter that takes the page size. A page with fewer items is the last.
     * @param linkOrigins Origins that a next link may name in place of the base URL's, to which it is then sent.
     * @param maxEmptyPages Most pages in a row that may have no items. Default: 250.
     */
    public record PagingProperties(
            @Nullable String items,
            @Nullable String nextUrl,
            @Nullable String nextCursor,
            @Nullable String cursorParam,
            @Nullable String offsetParam,
            @Nullable String pageParam,
            @Nullable Integer firstPage,
            @Nullable String total,
            @Nullable String totalPages,
            @Nullable String hasMore,
            @Nullable String limitParam,
            @Nullable List<String> linkOrigins,
            @Nullable Integer maxEmptyPages) {}

    /**
     * The keys under {@code previews.*}.
     *
     * @param operation Operation to call.
     * @param params Its parameters.
     * @param body Its body, as nested YAML or as JSON text.
     * @param contentType Media type of the body.
     */
    public record PreviewProperties(
            @Nullable String operation,
            @Nullable Map<String, String> params,
            @Nullable Object body,
            @Nullable String contentType) {}
}
