package dev.openapiclient.actuate;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.MimeType;
import org.springframework.web.util.HtmlUtils;

/** The page for browsers, which asks the endpoint for JSON. It has nothing inline, so that any policy with 'self' lets it run. */
final class PreviewPage {
    private static final Map<String, String> ASSETS = Map.of(
            "page.js",
            "text/javascript",
            "schemas.js",
            "text/javascript",
            "text.js",
            "text/javascript",
            "page.css",
            "text/css",
            "icon.svg",
            "image/svg+xml");

    private final String lastSegment;

    /** @param path the endpoint's path under the actuator's */
    PreviewPage(String path) {
        this.lastSegment = path.replaceAll("/+$", "").replaceFirst(".*/", "");
    }

    /**
     * Its files are named relative to it, so that no proxy's prefix or context path matters.
     *
     * @param depth how many segments of the page's URL follow the endpoint's own
     */
    String html(int depth) {
        String root = depth == 0 ? "./" + HtmlUtils.htmlEscape(lastSegment) + "/" : "../".repeat(depth - 1);
        return read("page.html").replace("{depth}", String.valueOf(depth)).replace("{assets}", root + "-/-/");
    }

    /** Null if the page has no file of that name. */
    static @Nullable WebEndpointResponse<Object> asset(String name) {
        String type = ASSETS.get(name);
        return type == null ? null : new WebEndpointResponse<>(read(name), MimeType.valueOf(type + ";charset=UTF-8"));
    }

    private static String read(String name) {
        try {
            return new ClassPathResource(name, PreviewPage.class).getContentAsString(UTF_8);
        } catch (IOException missing) {
            throw new UncheckedIOException(missing);
        }
    }
}
