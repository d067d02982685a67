package dev.openapiclient.request;

import dev.openapiclient.mapping.ValueMapper;
import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.support.MediaTypes;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.http.MediaTypeFactory;

/** Chooses which of an operation's media types a body is sent as. */
final class BodyTypes {
    private BodyTypes() {}

    /** The media type to send, with no wildcard. */
    static MediaType choose(Plan plan, Object body, @Nullable MediaType wanted, ValueMapper mapper) {
        List<Content> declared = plan.body().contents();
        if (declared.isEmpty()) {
            throw new IllegalArgumentException("the operation takes no body; leave it out, or make a raw call");
        }
        if (wanted != null) {
            if (!wanted.isConcrete() || Content.covering(declared, wanted) == null) {
                throw undeclared(wanted, declared);
            }
            return wanted;
        }
        Content content = declared.size() == 1
                ? declared.get(0)
                : declared.stream()
                        .filter(each -> suits(each, body, mapper))
                        .findFirst()
                        .orElse(declared.get(0));
        if (body instanceof BodyTemplate template && !suits(content, body, mapper)) {
            throw undeclared(template.type(), declared);
        }
        if (content.type().isConcrete()) {
            return content.type();
        }
        return natural(body, content)
                .filter(content.type()::includes)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "the operation takes " + content.type() + "; say which with contentType()"));
    }

    static boolean isRaw(Object body) {
        return body instanceof byte[] || ValueMapper.isContent(body);
    }

    private static boolean suits(Content content, Object body, ValueMapper mapper) {
        MediaType type = content.type();
        if (body instanceof BodyTemplate template) {
            MediaType implied = template.type();
            return type.includes(implied)
                    || Stream.<Predicate<MediaType>>of(
                                    MediaTypes::isJson,
                                    MediaTypes::isXml,
                                    MediaTypes::isYaml,
                                    each -> !BodySyntax.isStructured(each))
                            .anyMatch(family -> family.test(type) && family.test(implied));
        }
        if (isRaw(body)) {
            MediaType named =
                    MediaTypeFactory.getMediaType(Payload.fileName(body)).orElse(null);
            return named != null
                    ? type.includes(named) || type.equals(MediaType.APPLICATION_OCTET_STREAM)
                    : !BodySyntax.isStructured(type);
        }
        return body instanceof String
                || MediaTypes.isMultipart(type)
                || (BodySyntax.isStructured(type)
                        && !BodySyntax.holds(mapper.toTree(body, content.schema()), ValueMapper::isContent));
    }

    private static Stream<MediaType> natural(Object body, Content content) {
        if (body instanceof BodyTemplate template) {
            return Stream.of(template.type());
        }
        if (isRaw(body)) {
            return Stream.concat(
                    MediaTypeFactory.getMediaType(Payload.fileName(body)).stream(),
                    Stream.of(MediaType.APPLICATION_OCTET_STREAM, MediaType.TEXT_PLAIN, MediaType.APPLICATION_JSON));
        }
        boolean text = body instanceof String given
                && (content.schema().is("string")
                        || (content.schema().types().isEmpty()
                                && !given.stripLeading().matches("(?s)[{\\[].*")));
        return Stream.of(
                text ? MediaType.TEXT_PLAIN : MediaType.APPLICATION_JSON,
                MediaType.APPLICATION_JSON,
                MediaType.TEXT_PLAIN,
                MediaType.MULTIPART_FORM_DATA,
                new MediaType("application", "vnd.api+json"));
    }

    private static IllegalArgumentException undeclared(MediaType type, List<Content> declared) {
        return new IllegalArgumentException("the operation does not take " + type + ". Declared: "
                + declared.stream().map(each -> each.type().toString()).collect(Collectors.joining(", ")));
    }
}
