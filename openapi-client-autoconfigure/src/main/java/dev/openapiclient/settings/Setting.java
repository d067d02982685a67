package dev.openapiclient.settings;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.support.Internal;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BinaryOperator;
import java.util.function.DoublePredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.LinkedCaseInsensitiveMap;
import org.springframework.util.unit.DataSize;

/**
 * One setting, under the name it has in YAML. In code, any of them can be set on a builder, a scope or a call:
 *
 * <pre>{@code
 * books.operation("exportCatalog").set(Setting.MAX_RETRIES, 0)
 * }</pre>
 *
 * <p>The narrowest level wins, and maps merge. The settings about the document count on a builder only.
 *
 * @param <T> the type of the value
 */
public final class Setting<T> {
    private static final List<Setting<?>> ALL = new CopyOnWriteArrayList<>();

    /** Where the document is: a classpath, file or http(s) location. */
    public static final Setting<String> SPEC = of("spec");

    /** Locations of OpenAPI Overlay files, applied in order. */
    public static final Setting<List<String>> OVERLAYS = of("overlays", List.of());

    /** Whether any finding about the document fails start-up. Default: false. */
    public static final Setting<Boolean> STRICT = of("strict", false);

    /** Headers for fetching a remote document. They go to its origin only. */
    public static final Setting<Map<String, Object>> DOCUMENT_HEADERS = map("document.headers", true);

    /** Bearer token for fetching a remote document. */
    public static final Setting<String> DOCUMENT_TOKEN = of("document.token");

    /** User name for fetching a remote document with basic authentication. */
    public static final Setting<String> DOCUMENT_USERNAME = of("document.username");

    /** Password that goes with that user name. */
    public static final Setting<String> DOCUMENT_PASSWORD = of("document.password", "");

    /** Origins besides its own that the document's references may reach. */
    public static final Setting<List<String>> DOCUMENT_ALLOWED_ORIGINS = of("document.allowed-origins", List.of());

    /** Largest size of the document with the files it refers to. Default: 100MB. */
    public static final Setting<DataSize> DOCUMENT_MAX_SIZE =
            positive(of("document.max-size", DataSize.ofMegabytes(100)));

    /** Deepest nesting in the document. Default: 200. */
    public static final Setting<Integer> DOCUMENT_MAX_DEPTH = positive(of("document.max-depth", 200));

    /** Most values that YAML aliases may add to a file. Default: 1000000. */
    public static final Setting<Integer> DOCUMENT_MAX_ALIAS_NODES =
            notNegative(of("document.max-alias-nodes", 1_000_000));

    /** Most files that the document may refer to. Default: 5000. */
    public static final Setting<Integer> DOCUMENT_MAX_FILES = notNegative(of("document.max-files", 5_000));

    /** Time allowed for fetching a remote document with the files it refers to. Default: 30s. */
    public static final Setting<Duration> DOCUMENT_TIMEOUT = positive(of("document.timeout", Duration.ofSeconds(30)));

    /** Location to read when the document cannot be loaded. */
    public static final Setting<String> DOCUMENT_FALLBACK = of("document.fallback");

    /** Whether the document is loaded at first use and not at start-up. Default: false. */
    public static final Setting<Boolean> DOCUMENT_LAZY = of("document.lazy", false);

    /** How often to look for a new version of the document. */
    public static final Setting<Duration> DOCUMENT_REFRESH = positive(of("document.refresh"));

    /** Replaces the whole server URL, for every operation. */
    public static final Setting<String> BASE_URL = of("base-url");

    /** Replaces the scheme, host and port of the server URL. */
    public static final Setting<String> ORIGIN = of("origin");

    /** Replaces the path of the server URL. */
    public static final Setting<String> BASE_PATH = of("base-path");

    /** Picks one of the document's servers by index (from 0), name or description. */
    public static final Setting<String> SERVER = of("server");

    /** Values for the variables of the server URL. */
    public static final Setting<Map<String, Object>> SERVER_VARIABLES = map("server-variables", false);

    /** Default headers. Names ignore case. */
    public static final Setting<Map<String, Object>> HEADERS = map("headers", true);

    /** Default query values, added to every request. */
    public static final Setting<Map<String, Object>> QUERY = map("query", false);

    /** Default values for parameters, used by each operation that declares them. */
    public static final Setting<Map<String, Object>> PARAMS = map("params", false);

    /** Whether an undeclared parameter is left out and not refused. Default: false. */
    public static final Setting<Boolean> IGNORE_UNKNOWN_PARAMETERS = of("ignore-unknown-parameters", false);

    /** Further names of headers, parameters and body members to mask. */
    public static final Setting<List<String>> SECRET_NAMES = list("secret-names");

    /** What happens when a request breaks its schemas: fail, warn or off. Default: fail. */
    public static final Setting<Validation> REQUEST_VALIDATION = of("validation.request", Validation.FAIL);

    /** What happens when a response breaks the document: fail, warn or off. Default: off. */
    public static final Setting<Validation> RESPONSE_VALIDATION = of("validation.response", Validation.OFF);

    /** Whether values are held to their formats, such as date-time and uuid. Default: true. */
    public static final Setting<Boolean> FORMAT_VALIDATION = of("validation.formats", true);

    /** Share of responses that are checked, from 0 to 1. Default: 1.0. */
    public static final Setting<Double> RESPONSE_SAMPLE_RATE = share(of("validation.sample-rate", 1.0));

    /** Location of an XML Schema for successful XML responses. */
    public static final Setting<String> RESPONSE_XSD = of("validation.xsd");

    /** Irregular names for members of models, each mapped to the name in the document. */
    public static final Setting<Map<String, Object>> MODEL_ALIASES = map("model-aliases", false);

    /** What is sent for a null member of a record or bean: declared (null if the schema allows it) or omit. Default: declared. */
    public static final Setting<Nulls> NULLS = of("nulls", Nulls.DECLARED);

    /** Zone of the times that have no offset, such as a LocalDateTime. */
    public static final Setting<ZoneId> TIME_ZONE = of("time-zone");

    /**
     * Deadline for a whole call, retries included. For a stream or download, until the response begins. Default:
     * 30s.
     */
    public static final Setting<Duration> TIMEOUT = positive(of("timeout", Duration.ofSeconds(30)));

    /** Longest silence in a stream or download. Default: 60s. */
    public static final Setting<Duration> IDLE_TIMEOUT = positive(of("idle-timeout", Duration.ofSeconds(60)));

    /** Time allowed for opening a connection. Boot's global setting if unset, else 10s. */
    public static final Setting<Duration> CONNECT_TIMEOUT = positive(of("connect-timeout"));

    /** Longest wait for the next bytes of a response. Boot's global setting if unset. */
    public static final Setting<Duration> READ_TIMEOUT = positive(of("read-timeout"));

    /** Name of the Boot SSL bundle with the trusted certificates and the client's key. */
    public static final Setting<String> SSL_BUNDLE = of("ssl.bundle");

    /** Host of an HTTP proxy. The JVM's proxy properties apply if unset. */
    public static final Setting<String> PROXY_HOST = of("proxy.host");

    /** Port of the proxy. Default: 8080. */
    public static final Setting<Integer> PROXY_PORT = positive(of("proxy.port", 8080));

    /** User name for the proxy. */
    public static final Setting<String> PROXY_USERNAME = of("proxy.username");

    /** Password for the proxy. */
    public static final Setting<String> PROXY_PASSWORD = of("proxy.password", "");

    /** Whether to offer HTTP/2: by ALPN over TLS, and by upgrade without it. Default: false. */
    public static final Setting<Boolean> HTTP2 = of("http2", false);

    /** Most connections to one host. Default: 500. */
    public static final Setting<Integer> POOL_MAX_CONNECTIONS = positive(of("pool.max-connections", 500));

    /** Most calls that may wait for a connection to one host. Default: 10000. */
    public static final Setting<Integer> POOL_MAX_PENDING = positive(of("pool.max-pending", 10_000));

    /** Idle time after which a connection is closed. Default: 20s. */
    public static final Setting<Duration> POOL_MAX_IDLE_TIME =
            positive(of("pool.max-idle-time", Duration.ofSeconds(20)));

    /** Age after which a connection is not used again. Default: 10m. */
    public static final Setting<Duration> POOL_MAX_LIFE_TIME =
            positive(of("pool.max-life-time", Duration.ofMinutes(10)));

    /** Most redirects to follow. With 0, a redirect is the response. Default: 5. */
    public static final Setting<Integer> MAX_REDIRECTS = notNegative(of("max-redirects", 5));

    /** Most further attempts after the first. Default: 2. */
    public static final Setting<Integer> MAX_RETRIES = notNegative(of("retry.max-retries", 2));

    /** Wait before the first retry. It doubles each time, less up to a quarter of jitter. Default: 500ms. */
    public static final Setting<Duration> RETRY_INITIAL_DELAY =
            notNegative(of("retry.initial-delay", Duration.ofMillis(500)));

    /** Longest wait between attempts, unless the server asks for more. Default: 8s. */
    public static final Setting<Duration> RETRY_MAX_DELAY = notNegative(of("retry.max-delay", Duration.ofSeconds(8)));

    /** Statuses that are retried. Default: 408, 429, 502, 503, 504. */
    public static final Setting<List<Integer>> RETRY_STATUSES = of("retry.statuses", List.of(408, 429, 502, 503, 504));

    /** Most attempts in a period, such as 10/s or 500/5m. Needs Resilience4j. */
    public static final Setting<String> RATE_LIMIT = of("rate-limit");

    /** Whether calls are refused for a while when too many attempts fail. Needs Resilience4j. Default: false. */
    public static final Setting<Boolean> CIRCUIT_BREAKER = of("circuit-breaker.enabled", false);

    /** Share of failed attempts that opens the circuit, from 0 to 1. Default: 0.5. */
    public static final Setting<Double> CIRCUIT_FAILURE_RATE = share(of("circuit-breaker.failure-rate", 0.5));

    /** Number of latest attempts that are judged. Default: 20. */
    public static final Setting<Integer> CIRCUIT_WINDOW = positive(of("circuit-breaker.window", 20));

    /** Time for which an open circuit refuses calls. Default: 30s. */
    public static final Setting<Duration> CIRCUIT_OPEN_FOR =
            positive(of("circuit-breaker.open-for", Duration.ofSeconds(30)));

    /** Header that makes any request safe to repeat. Default: Idempotency-Key. */
    public static final Setting<String> IDEMPOTENCY_HEADER = of("idempotency.header", "Idempotency-Key");

    /** Whether a request that is not idempotent gets a key when it has none. Default: false. */
    public static final Setting<Boolean> IDEMPOTENCY_GENERATE = of("idempotency.generate", false);

    /** Largest response body, counted after decompression. Default: 32MB. */
    public static final Setting<DataSize> MAX_RESPONSE_SIZE =
            positive(of("max-response-size", DataSize.ofMegabytes(32)));

    /** Largest item of a stream. Default: 8MB. */
    public static final Setting<DataSize> MAX_ITEM_SIZE = positive(of("max-item-size", DataSize.ofMegabytes(8)));

    /** Whether an event stream that ends or breaks is resumed from its last id. Default: false. */
    public static final Setting<Boolean> RECONNECT = of("reconnect", false);

    /** How much of each exchange is logged: none, basic, headers or body. Default: none. */
    public static final Setting<Logging> LOGGING = of("logging", Logging.NONE);

    /** JSON pointer or JSONPath to the items of a page. */
    public static final Setting<String> PAGING_ITEMS = of("paging.items");

    /** JSON pointer or JSONPath to the URL of the next page, or "none" if pages have none. */
    public static final Setting<String> PAGING_NEXT_URL = of("paging.next-url");

    /** JSON pointer or JSONPath to the next cursor, "header." and a name, or "none". Index -1 is the last item. */
    public static final Setting<String> PAGING_NEXT_CURSOR = of("paging.next-cursor");

    /** Parameter that takes the cursor, or "body" and a JSON pointer. */
    public static final Setting<String> PAGING_CURSOR_PARAM = of("paging.cursor-param");

    /** Parameter that takes the number of items to skip. */
    public static final Setting<String> PAGING_OFFSET_PARAM = of("paging.offset-param");

    /** Parameter that takes the page number. */
    public static final Setting<String> PAGING_PAGE_PARAM = of("paging.page-param");

    /** Number of the first page, where neither the call nor the document gives one. Default: 1. */
    public static final Setting<Integer> PAGING_FIRST_PAGE = notNegative(of("paging.first-page", 1));

    /** JSON pointer or JSONPath to the number of items in all, or "none" to heed no total. */
    public static final Setting<String> PAGING_TOTAL = of("paging.total");

    /** JSON pointer or JSONPath to the number of pages in all, or "none" to heed no total. */
    public static final Setting<String> PAGING_TOTAL_PAGES = of("paging.total-pages");

    /** JSON pointer or JSONPath to a flag that is false on the last page (true, as in "!/isLast"), or "none". */
    public static final Setting<String> PAGING_HAS_MORE = of("paging.has-more");

    /** Parameter that takes the page size. A page with fewer items is the last. */
    public static final Setting<String> PAGING_LIMIT_PARAM = of("paging.limit-param");

    /** Origins that a next link may name in place of the base URL's, to which it is then sent. */
    public static final Setting<List<String>> PAGING_LINK_ORIGINS = of("paging.link-origins", List.of());

    /** Most pages in a row that may have no items. Default: 250. */
    public static final Setting<Integer> PAGING_MAX_EMPTY_PAGES = positive(of("paging.max-empty-pages", 250));

    /** Deadline for await, from the first request to the result. Default: 30m. */
    public static final Setting<Duration> POLLING_TIMEOUT = positive(of("polling.timeout", Duration.ofMinutes(30)));

    /** Wait between polls, unless the server sends Retry-After. Default: 2s. */
    public static final Setting<Duration> POLLING_INTERVAL = positive(of("polling.interval", Duration.ofSeconds(2)));

    /** Id of the operation that tells the status. */
    public static final Setting<String> POLLING_OPERATION = of("polling.operation");

    /** For each parameter of that operation, a JSON pointer into the first answer, or "header." and a name. */
    public static final Setting<Map<String, Object>> POLLING_PARAMS = map("polling.params", false);

    /** JSON pointer to the status URL in the first answer, or "header." and a name. */
    public static final Setting<String> POLLING_URL = of("polling.url");

    /** JSON pointer to the status in a polled answer. */
    public static final Setting<String> POLLING_STATUS = of("polling.status");

    /** Values of the status that mean success. Usual words, such as succeeded, count if it is unset. */
    public static final Setting<List<String>> POLLING_DONE = of("polling.done");

    /** Values of the status that mean failure. Usual words, such as failed, count if it is unset. */
    public static final Setting<List<String>> POLLING_FAILED = of("polling.failed");

    /** JSON pointer to the result in the last polled answer. */
    public static final Setting<String> POLLING_RESULT = of("polling.result");

    /** JSON pointer to the URL of the result in the last polled answer, or "header." and a name. */
    public static final Setting<String> POLLING_RESULT_URL = of("polling.result-url");

    final int index;
    final BinaryOperator<T> merge;
    private final String name;
    private final @Nullable T fallback;
    private UnaryOperator<T> admit = UnaryOperator.identity();

    private Setting(String name, @Nullable T fallback, BinaryOperator<T> merge) {
        this.name = name;
        this.fallback = fallback;
        this.merge = merge;
        synchronized (ALL) {
            this.index = ALL.size();
            ALL.add(this);
        }
    }

    /** A setting that has no default. */
    @Internal
    public static <T> Setting<T> of(String name) {
        return new Setting<>(name, null, (wider, narrower) -> narrower);
    }

    @Internal
    public static <T> Setting<T> of(String name, T fallback) {
        return new Setting<>(name, fallback, (wider, narrower) -> narrower);
    }

    /** A setting whose entries add up over the levels. */
    @Internal
    public static <V> Setting<Map<String, V>> map(String name, boolean ignoreCase) {
        BinaryOperator<Map<String, V>> merge = (wider, narrower) -> {
            Map<String, V> merged = ignoreCase ? new LinkedCaseInsensitiveMap<>(Locale.ROOT) : new LinkedHashMap<>();
            merged.putAll(wider);
            merged.putAll(narrower);
            return Collections.unmodifiableMap(merged);
        };
        Setting<Map<String, V>> setting = new Setting<>(name, Collections.emptyMap(), merge);
        setting.admit = given -> merge.apply(Map.of(), given);
        return setting;
    }

    /** A setting whose items add up over the levels, widest first. */
    @Internal
    public static <V> Setting<List<V>> list(String name) {
        Setting<List<V>> setting =
                new Setting<>(name, List.of(), (wider, narrower) -> Stream.concat(wider.stream(), narrower.stream())
                        .toList());
        setting.admit = List::copyOf;
        return setting;
    }

    @Internal
    public static Optional<Setting<?>> named(String name) {
        return ALL.stream().filter(each -> each.name.equals(name)).findFirst();
    }

    /** The name in YAML, such as {@code retry.max-retries}. */
    public String name() {
        return name;
    }

    /** Whether the setting is about the document, and so belongs to a whole client. */
    @Internal
    public boolean isAboutDocument() {
        return index <= DOCUMENT_REFRESH.index || this == MODEL_ALIASES;
    }

    @Internal
    public @Nullable T fallback() {
        return fallback;
    }

    @Override
    public String toString() {
        return name;
    }

    static Setting<?> at(int index) {
        return ALL.get(index);
    }

    T admit(T value) {
        return admit.apply(value);
    }

    private static <T> Setting<T> positive(Setting<T> setting) {
        return setting.require(amount -> amount > 0, "more than zero");
    }

    private static <T> Setting<T> notNegative(Setting<T> setting) {
        return setting.require(amount -> amount >= 0, "zero or more");
    }

    private static <T> Setting<T> share(Setting<T> setting) {
        return setting.require(amount -> amount >= 0 && amount <= 1, "from 0 to 1");
    }

    private Setting<T> require(DoublePredicate allowed, String range) {
        admit = value -> {
            double amount = value instanceof Duration time
                    ? time.getSeconds() + time.getNano() / 1e9
                    : value instanceof DataSize size ? (double) size.toBytes() : ((Number) value).doubleValue();
            if (!allowed.test(amount)) {
                throw new ConfigurationException(
                        name, value + " is out of range.", "Give a value that is " + range + ".");
            }
            return value;
        };
        return this;
    }
}
