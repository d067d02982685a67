package dev.openapiclient.exchange;

import dev.openapiclient.request.ApiRequest;

/** How far the attempts of one request have come. */
final class Journey {
    /** Where the next attempt starts. Once a redirect has answered a POST, that is the GET that fetches the answer. */
    volatile ApiRequest start;

    /** Whether a server may have acted on any of its requests. */
    volatile boolean left;

    Journey(ApiRequest start) {
        this.start = start;
    }
}
