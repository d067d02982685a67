package dev.openapiclient.typed;

import dev.openapiclient.Scope;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.UnknownOperationException;
import dev.openapiclient.operation.BaseUrls;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.support.Names;
import dev.openapiclient.support.Percent;
import dev.openapiclient.support.Urls;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.util.StringUtils;
import org.springframework.web.service.annotation.HttpExchange;

/** What Spring's {@code @HttpExchange} annotations say of a method. The method's own go over its interface's. */
final class Route {
    private static final Pattern VARIABLE = Pattern.compile("\\{\\*?([^{}:]+)(?::(?:[^{}]|\\{[^{}]*})*)?}");

    /** Resolves the placeholders of an annotation's text. */
    final UnaryOperator<String> placeholders;

    /** The interface's, then the method's. */
    private final List<HttpExchange> annotations;

    private final boolean declared;
    private final String path;
    private final String query;

    private Route(@Nullable HttpExchange outer, @Nullable HttpExchange own, UnaryOperator<String> placeholders) {
        this.placeholders = placeholders;
        this.declared = own != null;
        this.annotations = own == null
                ? List.of()
                : Stream.of(outer, own).filter(Objects::nonNull).toList();
        String url = annotations.stream()
                .map(each -> placeholders.apply(each.url()))
                .filter(StringUtils::hasText)
                .reduce((left, right) -> left + (left.endsWith("/") || right.matches("[/?].*") ? "" : "/") + right)
                .orElse("");
        String[] parts = url.split("\\?(?![^{]*})", 2);
        this.path = (Urls.isHttp(parts[0]) ? parts[0] : "/" + parts[0]).replaceAll("(?<!:)//+", "/");
        this.query = parts.length > 1 ? parts[1] : "";
    }

    static Route of(Class<?> owner, Method method, UnaryOperator<String> placeholders) {
        return new Route(
                AnnotatedElementUtils.findMergedAnnotation(owner, HttpExchange.class),
                AnnotatedElementUtils.findMergedAnnotation(method, HttpExchange.class),
                placeholders);
    }

    boolean isDeclared() {
        return declared;
    }

    /**
     * The id of the operation that has this method and path. The path may begin with the end of the client's base URL.
     *
     * @throws UnknownOperationException if there is none, or more than one
     */
    String operation(Catalog catalog, Scope scope) {
        String verb = narrowest(HttpExchange::method).toUpperCase(Locale.ROOT);
        if (verb.isEmpty() || path.contains("${")) {
            throw new UnknownOperationException(
                    verb.isEmpty()
                            ? "its @HttpExchange names no HTTP method"
                            : "its URL '" + Urls.shown(path) + "' has a placeholder without a value");
        }
        List<OperationInfo> ofVerb = catalog.operations().stream()
                .filter(each -> each.method().equalsIgnoreCase(verb))
                .toList();
        for (String prefix : prefixes(catalog, scope)) {
            List<OperationInfo> found = ofVerb.stream()
                    .filter(each -> outline(prefix + each.path()).equals(outline(path)))
                    .toList();
            if (found.size() > 1) {
                throw new UnknownOperationException("'" + verb + " " + path + "' fits several operations: "
                        + found.stream().map(OperationInfo::id).toList() + "; choose one with @Operation");
            }
            if (found.size() == 1) {
                return found.get(0).id();
            }
        }
        throw new UnknownOperationException("no operation '" + verb + " " + Urls.shown(path) + "'. "
                + Names.suggest(
                        verb + " " + path,
                        catalog.operations().stream()
                                .map(each -> each.method() + " " + each.path())
                                .toList()));
    }

    /** The document's name for a variable of the path, which is the one in the same place. */
    String pathVariable(String name, Plan plan) {
        List<String> own = variables(path);
        List<String> theirs = variables(plan.path().path());
        return own.size() == theirs.size() && own.contains(name)
                ? theirs.get(own.indexOf(name)).replaceAll("^\\+|\\+$", "")
                : name;
    }

    /** The pairs of the URL's own query, decoded. A value may be a {@code {variable}}. */
    List<Map.Entry<String, String>> query() {
        return Arrays.stream(StringUtils.tokenizeToStringArray(query, "&"))
                .map(pair -> pair.split("=", 2))
                .map(sides -> Map.entry(Percent.decode(sides[0]), sides.length > 1 ? Percent.decode(sides[1]) : ""))
                .toList();
    }

    Map<String, List<String>> headers() {
        Map<String, List<String>> headers = new LinkedHashMap<>();
        for (HttpExchange annotation : annotations) {
            Map<String, List<String>> level = new LinkedHashMap<>();
            for (String header : annotation.headers()) {
                String[] sides = placeholders.apply(header).split("=", 2);
                if (sides.length == 2) {
                    level.computeIfAbsent(sides[0].strip(), name -> new ArrayList<>())
                            .add(sides[1].strip());
                }
            }
            if (annotation.accept().length > 0) {
                level.put(HttpHeaders.ACCEPT, List.of(String.join(", ", annotation.accept())));
            }
            headers.putAll(level);
        }
        return headers;
    }

    /** Empty if none is given. */
    String contentType() {
        return narrowest(HttpExchange::contentType);
    }

    /** Empty if none is given. */
    String version() {
        return narrowest(HttpExchange::version);
    }

    private String narrowest(Function<HttpExchange, String> attribute) {
        return annotations.stream()
                .map(attribute)
                .filter(StringUtils::hasText)
                .reduce((outer, own) -> own)
                .orElse("");
    }

    /** Nothing, and then ever more of the end of the base URL, up to the whole. */
    private static List<String> prefixes(Catalog catalog, Scope scope) {
        List<String> prefixes = new ArrayList<>(List.of(""));
        BaseUrls urls = new BaseUrls(catalog.document());
        try {
            String base = urls.resolve(scope.core().client().settings());
            prefixes.addAll(endings(base));
            prefixes.add(base);
        } catch (ConfigurationException none) {
            // Only single operations have a server.
        }
        urls.servers().forEach(server -> prefixes.addAll(endings(server.url())));
        return prefixes;
    }

    private static List<String> endings(String url) {
        String path = StringUtils.trimTrailingCharacter(url.replaceFirst("^([^/]*:)?//[^/]*", ""), '/');
        List<String> endings = new ArrayList<>();
        for (int at = path.lastIndexOf('/'); at >= 0; at = path.lastIndexOf('/', at - 1)) {
            endings.add(path.substring(at));
        }
        return endings;
    }

    /** The path without the names of its variables. */
    private static String outline(String template) {
        return VARIABLE.matcher(template).replaceAll("{}").replaceFirst("[?#].*", "");
    }

    private static List<String> variables(String template) {
        return VARIABLE.matcher(template).results().map(each -> each.group(1)).toList();
    }
}
