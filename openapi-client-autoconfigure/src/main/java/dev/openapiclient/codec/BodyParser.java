package dev.openapiclient.codec;

import java.io.IOException;
import org.springframework.http.MediaType;

/** Reads response bodies of a media type, in the place of the built-in parser if there is one. */
@FunctionalInterface
public interface BodyParser {
    /**
     * @return a tree, maps and lists, or any object. It is converted to the type that the caller asks for, unless it
     *     is of that type already
     */
    Object parse(byte[] body, MediaType type) throws IOException;
}
