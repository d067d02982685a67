package dev.openapiclient.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.document.Yaml;
import dev.openapiclient.error.DecodingException;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class XmlTest extends WithServer {
    private static final String COMPONENTS = """
            components:
              schemas:
                Jar: {type: object, discriminator: {propertyName: kind}, properties: {kind: {type: string}}}
                Jam: {allOf: [$ref: '#/components/schemas/Jar', properties: {grams: {type: integer, xml: {name: Weight}}}]}
                Lid: {type: object, properties: {size: {type: integer}}}
            """;

    @Test
    void theExampleOfTheDocsHolds() throws IOException {
        String[] page = Files.readString(Path.of("../docs/xml.md")).split("`+");
        Call call = operation(
                "3.2.0",
                "POST /x",
                """
                requestBody: &both {content: {application/xml: {schema: {$ref: '#/components/schemas/Price'}}}}
                responses: {'200': *both}""",
                "components:\n  schemas:\n" + page[3].substring("yaml".length()).indent(4));
        String xml = page[7].substring("xml".length()).strip();
        server.reply(Loopback.text("application/xml", xml));
        assertThat(call.body(Yaml.read(page[5])).blocking().retrieve(JsonNode.class))
                .isEqualTo(Yaml.read(page[5]));
        assertThat(server.last().text()).endsWith(xml);
    }

    @Test
    void aListOfAttributesHoldsOne() {
        String schema =
                "{xml: {name: x}, properties: {a: {type: array, items: {type: integer, xml: {attribute: true}}}}}";
        assertBothWays(schema, "<x a='1'></x>", "{a: [1]}");
        assertThat(refusals(call(schema).body(Yaml.read("{a: [1, 2]}"))))
                .containsExactly("body: has two values for the attribute 'a'");
    }

    @Test
    void aBooleanMayBeADigit() {
        assertRead(
                "{properties: {a: {type: boolean}, b: {type: boolean, xml: {attribute: true}}, n: {type: integer}}}",
                "<x b='0'><a> 1 </a><n>1</n></x>",
                "{a: true, b: false, n: 1}");
    }

    @Test
    void membersAreToldApartByNamespace() {
        String schema = """
                {properties: {own: {xml: {name: id, prefix: o, namespace: 'urn:own'}},
                              other: {xml: {name: id, prefix: c, namespace: 'urn:other'}}}}""";
        assertRead(schema, "<x xmlns:a='urn:own'><id xmlns='urn:other'>c</id><a:id>o</a:id></x>", "{own: o, other: c}");
        assertRead(schema, "<x xmlns:c='urn:other'><c:id>c</c:id></x>", "{other: c}");
        assertRead(
                "{properties: {link: {type: string}}}",
                "<x xmlns:atom='urn:atom'><atom:link>self</atom:link><link>home</link></x>",
                "{link: home, 'atom:link': self}");
    }

    @Test
    void aNamespaceThatOnlyOneSideNamesIsNoObstacle() {
        assertRead(
                "{properties: {a: {type: integer, xml: {namespace: 'urn:a'}}, b: {type: integer}}}",
                "<x xmlns:n='urn:n'><a>1</a><n:b>2</n:b></x>",
                "{a: 1, b: 2}");
    }

    @Test
    void aDeclaredAttributeIsReadWhateverItsNamespace() {
        String xml = "<x xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xsi:type='Jam'><a xsi:nil='1'/></x>";
        assertRead(
                "{properties: {kind: {xml: {attribute: true, name: type, prefix: xsi}}}}", xml, "{kind: Jam, a: null}");
        assertRead("{}", xml, "{a: null}");
    }

    @Test
    void textBesideAttributesIsKept() {
        String xml = "<price currency='EUR'>1.50</price>";
        String currency = "currency: {xml: {attribute: true}}";
        assertRead("{properties: {" + currency + ", value: {type: number}}}", xml, "{currency: EUR, value: 1.50}");
        assertRead("{properties: {" + currency + "}}", xml, "{currency: EUR, value: '1.50'}");
        assertBothWays(
                "{xml: {name: price}, properties: {" + currency + ", sum: {type: number, xml: {x-ms-text: true}}}}",
                xml,
                "{currency: EUR, sum: 1.50}");
    }

    @Test
    void aSubtypeIsReadAsItIsWritten() {
        assertBothWays(
                "{xml: {name: shelf}, properties: {jar: {type: array, items: {$ref: '#/components/schemas/Jar'}}}}",
                "<shelf><jar><kind>Jam</kind><Weight>5</Weight></jar></shelf>",
                "{jar: [{grams: 5, kind: Jam}]}");
    }

    @Test
    void alternativesAreToldApartByTheirElements() {
        assertBothWays("""
                {type: array, xml: {name: all, wrapped: true}, items: {oneOf: [
                  {xml: {name: cork}, required: [n], properties: {n: {type: integer}}},
                  {xml: {name: label}, required: [n], properties: {n: {type: string}}}]}}""", "<all><label><n>x</n></label><cork><n>2</n></cork></all>", "[{n: x}, {n: 2}]");
    }

    @Test
    void whatIsNoNodeStandsInItsParent() {
        assertBothWays("""
                {xml: {name: jar}, properties: {label: {xml: {nodeType: none},
                  properties: {id: {type: integer, xml: {nodeType: attribute}}, by: {type: string}}}}}""", "<jar id='5'><by>hand</by></jar>", "{label: {id: 5, by: hand}}");
        assertBothWays(
                "{xml: {nodeType: none}, properties: {jar: {properties: {n: {type: integer}}}}}",
                "<jar><n>1</n></jar>",
                "{jar: {n: 1}}");
        assertBothWays(
                "{xml: {name: jar}, properties: {top: {$ref: '#/components/schemas/Lid', xml: {nodeType: none}}}}",
                "<jar><Lid><size>1</size></Lid></jar>",
                "{top: {size: 1}}");
    }

    @Test
    void anElementMayBeNamedAfterItsComponent() {
        assertRead(
                "{properties: {top: {$ref: '#/components/schemas/Lid'}}}",
                "<jar><Lid><size>1</size></Lid></jar>",
                "{top: {size: 1}}");
    }

    @Test
    void orderedTextAndElementsKeepTheirPlaces() {
        String schema = """
                {type: array, xml: {nodeType: element, name: note}, prefixItems: [
                  {type: string, xml: {nodeType: text}}, {type: integer, xml: {name: grams}}, {type: string, xml: {nodeType: text}}]}""";
        assertBothWays(schema, "<note>about<grams>5</grams>each</note>", "[about, 5, each]");
        assertRead(schema, "<note><grams>5</grams>a<!-- b -->c</note>", "['', 5, ac]");
        assertThatThrownBy(() -> read(schema, "<note>about<litres>5</litres></note>"))
                .isInstanceOf(DecodingException.class)
                .hasMessageContaining("where the schema has <grams>");
    }

    @Test
    void theIndentationAroundCdataIsNoText() {
        assertRead(
                "{properties: {html: {type: string, xml: {nodeType: cdata}}}}",
                "<doc>\n  <![CDATA[ <p> ]]>\n</doc>",
                "{html: ' <p> '}");
    }

    @Test
    void whatXmlCannotWriteIsMadeUpForByTheSchema() {
        assertRead("""
                {required: [tag], properties: {count: {type: [integer, 'null'], xml: {nodeType: attribute}},
                  tag: {type: array}, note: {type: array}}}""", "<x/>", "{count: null, tag: []}");
    }

    @Test
    void anEmptyElementIsNoNumber() {
        assertRead("{properties: {n: {type: integer}, s: {type: string}}}", "<x><n/><s/></x>", "{n: null, s: ''}");
    }

    @Test
    void anElementThatStandsTwiceIsNotDropped() {
        assertRead("{properties: {n: {type: integer}}}", "<x><n>1</n><n>2</n></x>", "{n: [1, 2]}");
    }

    private void assertBothWays(String schema, String xml, String value) {
        assertRead(schema, xml, value);
        assertThat(sent(call(schema).body(Yaml.read(value))).text()).endsWith("?>" + xml.replace('\'', '"'));
    }

    private void assertRead(String schema, String xml, String value) {
        assertThat(read(schema, xml)).isEqualTo(Yaml.read(value));
    }

    private JsonNode read(String schema, String xml) {
        server.reply(Loopback.text("application/xml", xml));
        return call(schema).blocking().retrieve(JsonNode.class);
    }

    private Call call(String schema) {
        return operation(
                "3.2.0",
                "POST /x",
                "requestBody: &both {content: {application/xml: {schema: " + schema.replace('\n', ' ')
                        + "}}}\nresponses: {'200': *both}",
                COMPONENTS);
    }
}
