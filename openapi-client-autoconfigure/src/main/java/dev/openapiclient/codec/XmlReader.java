package dev.openapiclient.codec;

import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.jspecify.annotations.Nullable;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads XML as the tree that its schema describes. It takes no DOCTYPE, and so no entity of any kind. */
@Internal
public final class XmlReader {
    private static final DocumentBuilderFactory FACTORY = factory();

    private XmlReader() {}

    static JsonNode read(byte[] body, @Nullable Charset charset, Schema schema) {
        try {
            return XmlValues.ofRoot(parse(body, charset).getDocumentElement(), schema);
        } catch (StackOverflowError endless) {
            throw new IllegalArgumentException("its schema holds itself with no element between");
        }
    }

    /** @throws IllegalArgumentException if the body is malformed or has a DOCTYPE */
    public static org.w3c.dom.Document parse(byte[] body, @Nullable Charset charset) {
        InputSource source = new InputSource(new ByteArrayInputStream(body));
        source.setEncoding(charset == null ? null : charset.name());
        try {
            DocumentBuilder builder;
            synchronized (FACTORY) {
                builder = FACTORY.newDocumentBuilder();
            }
            builder.setErrorHandler(new DefaultHandler());
            return builder.parse(source);
        } catch (SAXParseException malformed) {
            throw new IllegalArgumentException(
                    String.valueOf(malformed.getMessage()).contains("DOCTYPE")
                            ? "it has a DOCTYPE, which is never read"
                            : "it is not valid XML at line " + malformed.getLineNumber() + ", column "
                                    + malformed.getColumnNumber());
        } catch (SAXException | IOException | ParserConfigurationException unreadable) {
            throw new IllegalArgumentException("it is not valid XML", unreadable);
        }
    }

    /** Adds a member. A repeated name makes a list. */
    static void add(ObjectNode object, String name, JsonNode value) {
        JsonNode present = object.get(name);
        object.set(
                name,
                present == null
                        ? value
                        : (present instanceof ArrayNode list
                                        ? list
                                        : Json.NODES.arrayNode().add(present))
                                .add(value));
    }

    private static DocumentBuilderFactory factory() {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.setAttribute("jdk.xml.maxElementDepth", "300");
            // The first builder reads the JDK's configuration files, which an event loop must not.
            factory.newDocumentBuilder();
            return factory;
        } catch (ParserConfigurationException unsupported) {
            throw new IllegalStateException(unsupported);
        }
    }
}
