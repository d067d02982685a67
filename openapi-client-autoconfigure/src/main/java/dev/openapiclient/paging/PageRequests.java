package dev.openapiclient.paging;

import dev.openapiclient.operation.Location;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Hop;
import dev.openapiclient.request.Inputs;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Percent;
import dev.openapiclient.support.Urls;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import tools.jackson.databind.JsonNode;

/** Makes the request for each page of one walk. */
@Internal
public final class PageRequests {
    private static final String PLACEHOLDER = "next-link-goes-here";

    private final Plan plan;
    private final Inputs inputs;
    private final BiFunction<Plan, Inputs, ApiRequest> prepare;
    private final ApiRequest first;

    /** @param prepare makes a request with the settings of the call */
    public PageRequests(Plan plan, Inputs inputs, BiFunction<Plan, Inputs, ApiRequest> prepare) {
        this.plan = plan;
        this.inputs = inputs;
        this.prepare = prepare;
        this.first = prepare.apply(plan, inputs);
    }

    ApiRequest first() {
        return first;
    }

    ApiRequest with(Input input, JsonNode value) {
        return unconditional(prepare.apply(plan, input.set(inputs, first, value)));
    }

    /** @param link the URL as the page wrote it */
    ApiRequest following(URI url, String link) {
        Plan named = namedOperation();
        if (named == null) {
            ApiRequest own = prepare.apply(plan, inputs);
            return unconditional(Hop.follow(own, withQuery(url, own, this::isDefault), true));
        }
        ApiRequest next = prepare.apply(named, inputsFor(named));
        String template = next.uri().toString().replaceFirst("\\?.*", "");
        // The link may be only the part of a path that the operation leaves open.
        boolean part = template.contains(PLACEHOLDER)
                && !named.path().path().matches("/?\\{[^}]*}")
                && !link.startsWith("/")
                && !Urls.isHttp(link);
        URI target = part ? URI.create(template.replace(PLACEHOLDER, Urls.escapeIllegal(link))) : url;
        return unconditional(
                Hop.follow(next, withQuery(target, next, name -> named != plan || isDefault(name)), false));
    }

    /** The operation that {@code x-ms-pageable} names for further pages; null if the document has none. */
    private @Nullable Plan namedOperation() {
        String name = Json.text(plan.node().path(Rules.MICROSOFT).path("operationName"), "");
        List<OperationInfo> found = name.isEmpty() ? List.of() : plan.catalog().named(name);
        return found.size() == 1 ? plan.catalog().plan(found.get(0).id()) : null;
    }

    private Inputs inputsFor(Plan named) {
        Inputs shared = named.body().contents().isEmpty() ? Inputs.NONE : Inputs.NONE.withBody(inputs.body());
        for (Parameter parameter : named.parameters()) {
            List<Parameter> same = plan.parameters(parameter.key());
            JsonNode value = same.size() == 1 ? first.value(same.get(0)) : Json.MISSING;
            if (!value.isMissingNode()) {
                shared = shared.with(parameter.key(), value);
            } else if (parameter.in() == Location.PATH && parameter.onlyValue() == null) {
                shared = shared.with(parameter.key(), PLACEHOLDER);
            }
        }
        return inputs.example() ? shared.withExample() : shared;
    }

    private boolean isDefault(String name) {
        Map<String, Object> defaults = first.settings().get(Setting.QUERY);
        return defaults.containsKey(name) || defaults.containsKey(name.toLowerCase(Locale.ROOT));
    }

    /** The URL with those of the request's query values that are wanted and that it lacks. */
    private static URI withQuery(URI url, ApiRequest request, Predicate<String> wanted) {
        Set<String> present = pairs(url).map(PageRequests::nameOf).collect(Collectors.toSet());
        String lacking = pairs(request.uri())
                .filter(pair -> wanted.test(nameOf(pair)) && !present.contains(nameOf(pair)))
                .collect(Collectors.joining("&"));
        String address = url.toString().replaceFirst("#.*", "");
        return lacking.isEmpty() ? url : URI.create(address + (url.getRawQuery() == null ? "?" : "&") + lacking);
    }

    private static Stream<String> pairs(URI url) {
        return url.getRawQuery() == null
                ? Stream.empty()
                : Arrays.stream(url.getRawQuery().split("&"));
    }

    private static String nameOf(String pair) {
        return Percent.decode(pair.replaceFirst("=.*", ""));
    }

    /** A caller's condition is about the first page. A later one that is "not modified" would be lost. */
    private static ApiRequest unconditional(ApiRequest request) {
        return request.withoutHeader(HttpHeaders.IF_NONE_MATCH).withoutHeader(HttpHeaders.IF_MODIFIED_SINCE);
    }
}
