package dev.openapiclient.codec;

import java.io.IOException;
import org.springframework.http.MediaType;

/** Writes request bodies of a media type, in the place of the built-in writer if there is one. */
@FunctionalInterface
public interface BodyWriter {
    /**
     * @param body the value that was given as the body
     * @param type the media type that the request is sent with
     */
    byte[] write(Object body, MediaType type) throws IOException;
}
