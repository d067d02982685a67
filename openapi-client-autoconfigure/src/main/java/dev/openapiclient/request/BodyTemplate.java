package dev.openapiclient.request;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.MustacheException;
import com.samskivert.mustache.Template;
import dev.openapiclient.codec.Trees;
import dev.openapiclient.codec.XmlWriter;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.support.Percent;
import java.io.IOException;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.http.MediaType;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * A body made from a Mustache template. Needs {@code com.samskivert:jmustache}.
 *
 * <pre>{@code
 * BodyTemplate order = BodyTemplate.load("classpath:order.json.mustache");
 * shop.operation("placeOrder").body(order.with(Map.of("note", note)))
 * }</pre>
 *
 * <p>The file's name implies the media type, and {@code {{variables}}} are escaped for it. In JSON and YAML, put them
 * inside double quotes. A variable that is missing is an error.
 */
public final class BodyTemplate {
    private static final Map<String, MediaType> TYPES = Map.of(
            "json",
            MediaType.APPLICATION_JSON,
            "xml",
            MediaType.APPLICATION_XML,
            "yaml",
            MediaType.APPLICATION_YAML,
            "yml",
            MediaType.APPLICATION_YAML,
            "form",
            MediaType.APPLICATION_FORM_URLENCODED,
            "html",
            MediaType.TEXT_HTML,
            "txt",
            MediaType.TEXT_PLAIN);

    private final Function<Object, String> renderer;
    private final MediaType type;
    private final Object variables;

    private BodyTemplate(Function<Object, String> renderer, MediaType type, Object variables) {
        this.renderer = renderer;
        this.type = type;
        this.variables = variables;
    }

    /**
     * Reads a template such as {@code classpath:order.json.mustache}. This blocks, so load once and keep the result.
     *
     * @throws OpenApiClientException if it is missing or malformed, or its name implies no media type
     */
    public static BodyTemplate load(String location) {
        MediaType type =
                TYPES.get(String.valueOf(StringUtils.getFilenameExtension(location.replaceFirst("\\.mustache$", ""))));
        if (type == null) {
            throw new OpenApiClientException(
                    "The name of the template " + location + " implies no media type. End it in one of "
                            + new TreeSet<>(TYPES.keySet()) + ", then .mustache.");
        }
        if (!ClassUtils.isPresent("com.samskivert.mustache.Mustache", BodyTemplate.class.getClassLoader())) {
            throw new OpenApiClientException("Body templates need the dependency com.samskivert:jmustache. Add it.");
        }
        try {
            return new BodyTemplate(
                    Engine.compile(
                            Trees.text(
                                    new DefaultResourceLoader()
                                            .getResource(location)
                                            .getContentAsByteArray(),
                                    null),
                            type,
                            location),
                    type,
                    Map.of());
        } catch (IOException unreadable) {
            throw new OpenApiClientException(
                    "The template " + location + " cannot be read: " + unreadable.getMessage(), unreadable);
        }
    }

    /** The template with its variables: a map, a record or a bean. Give the result as a call's body. */
    public BodyTemplate with(Object values) {
        return new BodyTemplate(renderer, type, values);
    }

    MediaType type() {
        return type;
    }

    String render() {
        return renderer.apply(variables);
    }

    /** Apart, so that the class above loads without the library. */
    private static final class Engine {
        static Function<Object, String> compile(String source, MediaType type, String location) {
            try {
                Template template = Mustache.compiler()
                        .withEscaper(text -> escape(text, type))
                        .compile(source);
                return variables -> {
                    try {
                        return template.execute(variables);
                    } catch (MustacheException failure) {
                        throw new IllegalArgumentException(
                                "cannot be made from " + location + ": " + failure.getMessage(), failure);
                    }
                };
            } catch (MustacheException malformed) {
                throw new OpenApiClientException(
                        "The template " + location + " is malformed: " + malformed.getMessage(), malformed);
            }
        }

        private static String escape(String text, MediaType type) {
            if (MediaTypes.isJson(type) || MediaTypes.isYaml(type)) {
                String quoted = Json.NODES.stringNode(text).toString();
                return quoted.substring(1, quoted.length() - 1);
            }
            return MediaTypes.isForm(type)
                    ? Percent.FORM.encode(text)
                    : type.equals(MediaType.TEXT_PLAIN) ? text : XmlWriter.escape(text, true);
        }
    }
}
