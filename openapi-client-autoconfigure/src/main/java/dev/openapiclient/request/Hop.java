package dev.openapiclient.request;

import dev.openapiclient.operation.Location;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Urls;
import java.net.URI;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;

/** Makes the request that follows a link or a redirect. */
@Internal
public final class Hop {
    private static final Pattern FOR_ANY_ORIGIN = Pattern.compile("(?i)accept|content-type|range|if-range");

    private Hop() {}

    /**
     * Once a request has left its origin it carries no credentials, and no header but those that describe the content.
     *
     * @param asGet whether it becomes a GET without a body
     */
    public static ApiRequest follow(ApiRequest from, URI target, boolean asGet) {
        boolean stays = !from.isOnOtherOrigin() && Urls.origin(target).equals(Urls.origin(from.uri()));
        Fields kept = stays
                ? from.fields
                : from.fields.only(name -> FOR_ANY_ORIGIN.matcher(name).matches());
        String address = target.toASCIIString().replaceFirst("#.*", "").replaceFirst("^([^/]*//)[^/?]*@", "$1");
        return new ApiRequest(
                        from.client(),
                        from.draft,
                        asGet ? HttpMethod.GET : from.method(),
                        address,
                        asGet ? kept.without(HttpHeaders.CONTENT_TYPE) : kept,
                        asGet ? null : from.payload(),
                        stays ? ApiRequest.Route.SAME_ORIGIN : ApiRequest.Route.OTHER_ORIGIN)
                .withFixedCredentials(Location.QUERY::equals);
    }
}
