package dev.openapiclient.background;

import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.operation.Location;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Masking;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Secrets;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Percent;
import dev.openapiclient.support.Urls;
import java.util.List;
import org.springframework.http.HttpHeaders;
import tools.jackson.databind.JsonNode;

/** Refuses to store a value that a preview of the request masks. */
final class SecretCheck {
    static final String BY_REFERENCE =
            "Configure credentials on the client, or store a reference with Delivery.credentialsOf and add a CredentialsResolver bean.";

    private final ApiRequest request;
    private final Masking masking;
    private final Secrets secrets;
    private final List<String> plainNames;

    SecretCheck(ApiRequest request, List<String> plainNames) {
        this.request = request;
        this.masking = request.masking();
        this.secrets = masking.secrets();
        this.plainNames = plainNames;
    }

    /** The path or URL of a raw call. */
    void target(String target) {
        String path = target.replaceFirst("(?s)[?#].*", "");
        if (path.matches("(?s)[^/]*//[^/]*@.*") || !masking.text(path).equals(path)) {
            throw new InvalidRequestException(
                            "not queued: its path holds a secret, and secrets are not stored. " + BY_REFERENCE)
                    .in(request.client(), Urls.shown(masking.text(path)));
        }
        pairs(target.substring(path.length()));
    }

    void value(String name, Location in, JsonNode value, Schema schema) {
        // A declared path value says what the call is about, as its body does.
        if (Json.isAbsent(value)
                || (in == Location.PATH && !request.plan().isRaw())
                || name.equalsIgnoreCase(request.settings().get(Setting.IDEMPOTENCY_HEADER))
                || plainNames.stream().anyMatch(name::equalsIgnoreCase)) {
            return;
        }
        if (isMasked(name, in, value, schema)) {
            throw new InvalidRequestException("not queued: its " + in + " value '" + name
                    + "' is taken for a secret, and secrets are not stored. " + BY_REFERENCE
                    + " If it is no secret, add its name to openapi.background.plain-names.");
        }
        if (in == Location.QUERYSTRING && value.isString()) {
            pairs(value.stringValue());
        } else if (in == Location.QUERY || in == Location.QUERYSTRING) {
            // The members of an exploded object are pairs of the query.
            value.properties().forEach(member -> value(member.getKey(), Location.QUERY, member.getValue(), any()));
        }
    }

    private void pairs(String query) {
        for (String pair : query.split("[?&#]", -1)) {
            String[] sides = pair.split("=", 2);
            if (sides.length == 2) {
                value(Percent.decode(sides[0]), Location.QUERY, Json.NODES.stringNode(Percent.decode(sides[1])), any());
            }
        }
    }

    private boolean isMasked(String name, Location in, JsonNode value, Schema schema) {
        boolean byName =
                in == Location.COOKIE || (in == Location.PATH ? secrets.coversMember(name) : secrets.covers(name));
        if (!(byName ? Secrets.maskAll(value) : secrets.mask(value, schema)).equals(value)) {
            return true;
        }
        List<String> texts = Json.texts(value);
        if (in != Location.HEADER || byName) {
            return holdsKnownSecret(value);
        }
        // A header such as Referer holds a URL, which may have a secret of its own.
        HttpHeaders header = new HttpHeaders();
        header.addAll(name, texts);
        return holdsKnownSecret(value) || !texts.equals(masking.headers(header).getOrEmpty(name));
    }

    /** Such as the client's key under an innocent name. */
    private boolean holdsKnownSecret(JsonNode value) {
        String text = Json.text(value);
        return text != null
                ? !masking.text(text).equals(text)
                : value.valueStream().anyMatch(this::holdsKnownSecret);
    }

    private Schema any() {
        return request.plan().catalog().schemas().any();
    }
}
