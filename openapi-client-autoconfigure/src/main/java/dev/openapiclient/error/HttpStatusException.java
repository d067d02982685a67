package dev.openapiclient.error;

import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.net.URI;
import java.util.Optional;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import tools.jackson.databind.JsonNode;

/**
 * The server answered with a status that is no success, and no callback handled it. Catch a nested class for one
 * status, such as {@link NotFound}, or for a class of them, such as {@link ServerError}.
 */
public class HttpStatusException extends OpenApiClientException {
    private static final long serialVersionUID = 1L;

    private final HttpStatusCode status;
    private final transient ErrorResponse response;

    private HttpStatusException(String message, ErrorResponse response) {
        super(message);
        this.status = response.status();
        this.response = response;
    }

    @Internal
    public static HttpStatusException of(String message, ErrorResponse response) {
        HttpStatusCode status = response.status();
        return switch (status.value()) {
            case 400 -> new BadRequest(message, response);
            case 401 -> new Unauthorized(message, response);
            case 403 -> new Forbidden(message, response);
            case 404 -> new NotFound(message, response);
            case 409 -> new Conflict(message, response);
            case 422 -> new UnprocessableContent(message, response);
            case 429 -> new TooManyRequests(message, response);
            case 503 -> new ServiceUnavailable(message, response);
            default ->
                status.is4xxClientError()
                        ? new ClientError(message, response)
                        : status.is5xxServerError()
                                ? new ServerError(message, response)
                                : new HttpStatusException(message, response);
        };
    }

    public HttpStatusCode status() {
        return status;
    }

    /** The whole response, with its headers and its body in any form. */
    public ErrorResponse response() {
        return response;
    }

    /** The decoded body: a tree if it can be parsed, else its text as a string node. */
    public JsonNode body() {
        try {
            return response.json();
        } catch (DecodingException unparseable) {
            return Json.NODES.stringNode(response.text());
        }
    }

    /** The RFC 9457 problem details, if the body is marked as such or has their members. */
    public Optional<ProblemDetail> problem() {
        JsonNode body = body();
        MediaType type = response.contentType();
        boolean marked = type != null && type.getSubtype().startsWith("problem+");
        if (!body.isObject() || !(marked || (body.has("title") && (body.has("status") || body.has("type"))))) {
            return Optional.empty();
        }
        ProblemDetail problem = ProblemDetail.forStatus(status.value());
        // RFC 9457 3.1.1: this is the type of a problem that names none.
        problem.setType(URI.create("about:blank"));
        body.forEachEntry((name, value) -> {
            // RFC 9457 3.1: a member of the wrong type is ignored.
            switch (name) {
                case "type" -> uri(value).ifPresent(problem::setType);
                case "instance" -> uri(value).ifPresent(problem::setInstance);
                case "title" -> problem.setTitle(Json.text(value));
                case "detail" -> problem.setDetail(Json.text(value));
                case "status" -> problem.setStatus(value.isInt() ? value.intValue() : status.value());
                default -> problem.setProperty(name, Json.MAPPER.treeToValue(value, Object.class));
            }
        });
        return Optional.of(problem);
    }

    private static Optional<URI> uri(JsonNode value) {
        try {
            return Optional.ofNullable(Json.text(value)).map(URI::create);
        } catch (IllegalArgumentException noUri) {
            return Optional.empty();
        }
    }

    /** Any 4xx status. */
    public static class ClientError extends HttpStatusException {
        private static final long serialVersionUID = 1L;

        private ClientError(String message, ErrorResponse response) {
            super(message, response);
        }
    }

    /** Any 5xx status. */
    public static class ServerError extends HttpStatusException {
        private static final long serialVersionUID = 1L;

        private ServerError(String message, ErrorResponse response) {
            super(message, response);
        }
    }

    /** Status 400. */
    public static final class BadRequest extends ClientError {
        private static final long serialVersionUID = 1L;

        private BadRequest(String message, ErrorResponse response) {
            super(message, response);
        }
    }

    /** Status 401. */
    public static final class Unauthorized extends ClientError {
        private static final long serialVersionUID = 1L;

        private Unauthorized(String message, ErrorResponse response) {
            super(message, response);
        }
    }

    /** Status 403. */
    public static final class Forbidden extends ClientError {
        private static final long serialVersionUID = 1L;

        private Forbidden(String message, ErrorResponse response) {
            super(message, response);
        }
    }

    /** Status 404. */
    public static final class NotFound extends ClientError {
        private static final long serialVersionUID = 1L;

        private NotFound(String message, ErrorResponse response) {
            super(message, response);
        }
    }

    /** Status 409. */
    public static final class Conflict extends ClientError {
        private static final long serialVersionUID = 1L;

        private Conflict(String message, ErrorResponse response) {
            super(message, response);
        }
    }

    /** Status 422. */
    public static final class UnprocessableContent extends ClientError {
        private static final long serialVersionUID = 1L;

        private UnprocessableContent(String message, ErrorResponse response) {
            super(message, response);
        }
    }

    /** Status 429. */
    public static final class TooManyRequests extends ClientError {
        private static final long serialVersionUID = 1L;

        private TooManyRequests(String message, ErrorResponse response) {
            super(message, response);
        }
    }

    /** Status 503. */
    public static final class ServiceUnavailable extends ServerError {
        private static final long serialVersionUID = 1L;

        private ServiceUnavailable(String message, ErrorResponse response) {
            super(message, response);
        }
    }
}
