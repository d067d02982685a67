package dev.openapiclient.paging;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Urls;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import tools.jackson.databind.JsonNode;

/** Reads the links that pages give, and says where they lead. */
final class Links {
    private static final String QUOTED = "\"(?:[^\"\\\\]++|\\\\.)*+\"";
    private static final Pattern LINK = Pattern.compile("<([^>]*+)>((?:[^<\"]++|" + QUOTED + ")*+)");
    private static final Pattern PARAMETER =
            Pattern.compile(";\\s*+([^=;,\\s]++)\\s*+(?:=\\s*+(" + QUOTED + "|[^;,]*+))?");

    private Links() {}

    /** The target of a relation in the {@code Link} headers (RFC 8288); null if they have none. */
    static @Nullable String inHeader(HttpHeaders headers, String relation) {
        return headers.getOrEmpty(HttpHeaders.LINK).stream()
                .flatMap(header -> LINK.matcher(header).results())
                .filter(link -> relations(link.group(2)).contains(relation))
                .map(link -> link.group(1))
                .findFirst()
                .orElse(null);
    }

    /** Whether the {@code Link} headers say that no page follows this one. */
    static boolean marksLast(ApiResponse response) {
        HttpHeaders headers = response.headers();
        String last = inHeader(headers, "last");
        return inHeader(headers, "next") == null
                && last != null
                && (last.isEmpty() || last.equals(response.request().uri().toString()));
    }

    /** Whether the server pages by {@code Link} headers, so that the lack of a next one means something. */
    static boolean leadsBack(ApiResponse response) {
        return Stream.of("prev", "previous", "first").anyMatch(each -> inHeader(response.headers(), each) != null);
    }

    /** Whether {@link #target} would give a URL. */
    static boolean canFollow(Page page, Way way, Rules rules) {
        try {
            target(page, way, rules);
            return true;
        } catch (OpenApiClientException refused) {
            return false;
        }
    }

    /** The URL of the next page, which is on the origin of the base URL. */
    static URI target(Page page, Way way, Rules rules) {
        JsonNode link = way.valueIn(page);
        URI url;
        try {
            if (!link.isString()) {
                throw new IllegalArgumentException();
            }
            url = resolve(page, way, link.stringValue().strip(), rules);
        } catch (IllegalArgumentException invalid) {
            throw new ConfigurationException(
                    Setting.PAGING_NEXT_URL.name(),
                    "the link to the next page is no URL.",
                    "Point at the text of the URL, as in /links/next/href.");
        }
        String home = Urls.origin(URI.create(rules.plan.baseUrls().resolve(rules.settings)));
        String origin = Urls.origin(url);
        if (origin.equals(home)) {
            return url;
        }
        if (url.isOpaque()
                || rules.settings.get(Setting.PAGING_LINK_ORIGINS).stream()
                        .map(Links::origin)
                        .noneMatch(origin::equals)) {
            throw new ConfigurationException(
                    Setting.PAGING_LINK_ORIGINS.name(),
                    "the next page is on another origin, " + origin + ", and is not fetched.",
                    "If the API lives there, set 'base-url' to it. If that is the server's name behind a proxy,"
                            + " this sends such links to the base URL:"
                            + Advice.yaml(page.response().request(), Map.of("link-origins", origin)));
        }
        return URI.create(home + pathAtHome(page, url) + (url.getRawQuery() == null ? "" : "?" + url.getRawQuery()));
    }

    private static URI resolve(Page page, Way way, String link, Rules rules) {
        URI from = page.response().request().uri();
        Pointer pointer = way.pointer();
        if (pointer == null) {
            return Urls.resolve(from, link);
        }
        if (pointer.toString().matches("/@(odata\\.)?nextLink")) {
            // OData JSON Format, "Relative URLs": the context URL is the base, where there is one.
            String context = Json.text(
                    Json.or(page.body().path("@odata.context"), page.body().path("@context")), "");
            return Urls.resolve(
                    link.startsWith("?") ? from : Urls.resolve(from, context.replaceFirst("#.*", "")), link);
        }
        URI url = Urls.resolve(from, link);
        // A server that does not know its base path gives the rest of this page's own path.
        boolean partial = !rules.statesWay() && link.startsWith("/") && !link.startsWith("//");
        return partial ? Urls.resolve(from, pathAtHome(page, url) + link.replaceFirst("^[^?]*", "")) : url;
    }

    /** The link's path, with the prefix that the page's own path has before it. */
    private static String pathAtHome(Page page, URI link) {
        String own = page.response().request().uri().getRawPath();
        return link.getRawPath().length() > 1 && own.endsWith(link.getRawPath()) ? own : link.getRawPath();
    }

    private static String origin(String text) {
        try {
            if (Urls.isHttp(text)) {
                return Urls.origin(URI.create(text));
            }
        } catch (IllegalArgumentException invalid) {
            // The same refusal follows.
        }
        throw new ConfigurationException(
                Setting.PAGING_LINK_ORIGINS.name(),
                "'" + Urls.shown(text) + "' is no origin.",
                "Give a scheme, a host and maybe a port, as in http://books.internal:8080.");
    }

    private static List<String> relations(String parameters) {
        return PARAMETER
                .matcher(parameters)
                .results()
                .filter(parameter -> parameter.group(1).equalsIgnoreCase("rel") && parameter.group(2) != null)
                .findFirst()
                .map(rel -> List.of(rel.group(2)
                        .replaceAll("[\"'\\\\]", "")
                        .strip()
                        .toLowerCase(Locale.ROOT)
                        .split("\\s+")))
                .orElse(List.of());
    }
}
