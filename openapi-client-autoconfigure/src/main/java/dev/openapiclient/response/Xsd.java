package dev.openapiclient.response;

import dev.openapiclient.codec.XmlReader;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.Violation;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Urls;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import javax.xml.XMLConstants;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** An XML Schema that response bodies are checked against. */
@Internal
public final class Xsd {
    private final javax.xml.validation.Schema schema;

    /** Blocks. The schema may include local files, and nothing remote. */
    public Xsd(Resource resource) {
        try (InputStream in = resource.getInputStream()) {
            SchemaFactory factory = SchemaFactory.newDefaultInstance();
            factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
            factory.setProperty(
                    XMLConstants.ACCESS_EXTERNAL_SCHEMA,
                    Urls.isHttp(resource.getURI().toString()) ? "" : "file,jar,nested");
            schema = factory.newSchema(new StreamSource(in, resource.getURI().toString()));
        } catch (IOException | SAXException failure) {
            throw new ConfigurationException(
                    Setting.RESPONSE_XSD.name(),
                    "the XML Schema cannot be read: " + failure.getMessage(),
                    "Give the location of a valid XSD.",
                    failure);
        }
    }

    List<Violation> check(byte[] body, @Nullable Charset charset) {
        List<Violation> violations = new ArrayList<>();
        Validator validator = schema.newValidator();
        validator.setErrorHandler(new DefaultHandler() {
            @Override
            public void error(SAXParseException error) throws SAXException {
                // A message about a value quotes it, so only its code is kept.
                String message = String.valueOf(error.getMessage());
                boolean structural = message.matches("(?s)cvc-(complex-type\\.(2\\.4|4|3\\.2)|elt\\.1).*");
                Node element =
                        (Node) validator.getProperty("http://apache.org/xml/properties/dom/current-element-node");
                violations.add(new Violation(
                        "body",
                        pathOf(element),
                        structural
                                ? message
                                : "has a value that breaks " + message.replaceFirst("(?s)\\W*[: ].*", "")));
            }
        });
        try {
            validator.validate(new DOMSource(XmlReader.parse(body, charset)));
        } catch (SAXException | IOException failure) {
            violations.add(new Violation("body", "", "cannot be checked against the XSD"));
        }
        return violations;
    }

    private static String pathOf(@Nullable Node node) {
        return node == null || node.getLocalName() == null
                ? ""
                : pathOf(node.getParentNode()) + "/" + node.getLocalName();
    }
}
