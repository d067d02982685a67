package dev.openapiclient.request;

import dev.openapiclient.operation.Location;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Urls;
import java.net.URI;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;

/** Makes the request that follows a link or a redirect. */
@Internal
public final class Hop {
    private static final Pattern FOR_ANY_ORIGIN = Pattern.compile("(?i)accept(-language|-encoding)?|range|if-range");
    private static final Pattern CONTENT =
            Pattern.compile("(?i)content-(type|encoding|language|disposition|range|md5|digest)|(repr-)?digest");
    private static final Pattern PRECONDITION = Pattern.compile("(?i)if-(match|none-match|(un)?modified-since)");

    private Hop() {}

    /**
     * Once a request has left its origin it carries no credentials, and no header but those without which it
     * would mean something else: what it accepts, what its content is, its preconditions and its idempotency key.
     *
     * @param asGet whether it becomes a GET without a body
     */
    public static ApiRequest follow(ApiRequest from, URI target, boolean asGet) {
        boolean stays = !from.isOnOtherOrigin() && Urls.origin(target).equals(Urls.origin(from.uri()));
        boolean wasGet = from.method().equals(HttpMethod.GET);
        String key = from.settings().get(Setting.IDEMPOTENCY_HEADER);
        Fields kept = from.fields.only(name -> {
            if (CONTENT.matcher(name).matches()) {
                return !asGet || (stays && wasGet && !name.equalsIgnoreCase(HttpHeaders.CONTENT_TYPE));
            }
            if (PRECONDITION.matcher(name).matches() || name.equalsIgnoreCase(key)) {
                return !asGet || (stays && wasGet);
            }
            return stays || FOR_ANY_ORIGIN.matcher(name).matches();
        });
        String address = target.toASCIIString().replaceFirst("#.*", "").replaceFirst("^([^/]*//)[^/?]*@", "$1");
        return new ApiRequest(
                        from.client(),
                        from.draft,
                        asGet ? HttpMethod.GET : from.method(),
                        address,
                        kept,
                        asGet ? null : from.payload(),
                        stays ? ApiRequest.Route.SAME_ORIGIN : ApiRequest.Route.OTHER_ORIGIN,
                        from.learned)
                .withFixedCredentials(Location.QUERY::equals);
    }
}
