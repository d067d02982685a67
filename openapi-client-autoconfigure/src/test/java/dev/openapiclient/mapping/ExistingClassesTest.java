package dev.openapiclient.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonRootName;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.typed.Body;
import dev.openapiclient.typed.TypedClients;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.Date;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;

/** Classes and mappers that were not written with this client in mind. */
@ExtendWith(OutputCaptureExtension.class)
class ExistingClassesTest extends WithEcho {
    private static final String AT = "{properties: {at: {type: string, format: date-time}}}";
    private static final String SHAPES = """
            Figure: {required: [kind], properties: {kind: {type: string}, name: {type: string}}, discriminator: {propertyName: kind}}
            Circle: {allOf: [&Figure, {properties: {radius_mm: {type: integer}}}]}
            Square: {allOf: [&Figure, {properties: {side_mm: {type: integer}}}]}
            """;

    record Visit(LocalDateTime at) {}

    interface Visits {
        void write(Visit visit);
    }

    private OpenApiClient withSuffix(String suffix) {
        SimpleModule module = new SimpleModule().addSerializer(LocalDateTime.class, new ValueSerializer<>() {
            @Override
            public void serialize(LocalDateTime time, JsonGenerator out, SerializationContext context) {
                out.writeString(time + suffix);
            }
        });
        return build(document(AT, "")
                .jsonMapper(JsonMapper.builder().addModule(module).build()));
    }

    @Test
    void aModulesDateTimeStandsIfItIsOne() {
        LocalDateTime time = LocalDateTime.of(2024, 3, 1, 10, 0, 5);
        OpenApiClient client = withSuffix(".000Z");
        assertThat(written(client, Map.of("at", time))).isEqualTo("{'at':'2024-03-01T10:00:05.000Z'}");
        TypedClients.create(client, Visits.class).write(new Visit(time));
        assertThat(server.last().text()).contains("10:00:05.000Z");
        assertThat(refusal(withSuffix(" sharp"), new Visit(time))).contains("time-zone");
    }

    @Test
    void aDateKeepsItsDayInTheZoneOfItsAnnotation() {
        record Due(@JsonFormat(timezone = "Asia/Tokyo") Date day) {}
        bothWays(
                client("{properties: {day: {type: string, format: date}}}"),
                new Due(Date.from(Instant.parse("2024-02-29T15:00:00Z"))),
                "{'day':'2024-03-01'}");
    }

    @JsonRootName("user")
    record User(String firstName) {}

    interface Users {
        User read();
    }

    @Test
    void rootWrappingStaysWhereTheDocumentHasTheWrapper() {
        OpenApiClient client = build(document("{properties: {user: {properties: {first_name: {type: string}}}}}", "")
                .jsonMapper(JsonMapper.builder()
                        .enable(SerializationFeature.WRAP_ROOT_VALUE)
                        .enable(DeserializationFeature.UNWRAP_ROOT_VALUE)
                        .build()));
        bothWays(client, new User("Ann"), "{'user':{'first_name':'Ann'}}");
        assertThat(TypedClients.create(client, Users.class).read()).isEqualTo(new User("Ann"));
    }

    static sealed class Figure {
        public String name = "";
    }

    static final class Circle extends Figure {
        public int radiusMm;
    }

    @Test
    void aSealedClassThatIsNotAbstractGivesItsSubtype() {
        OpenApiClient client = client("&Figure", SHAPES);
        assertThat(read(client, "{'radius_mm':3,'kind':'Circle'}", Figure.class))
                .isInstanceOfSatisfying(
                        Circle.class, circle -> assertThat(circle.radiusMm).isEqualTo(3));
        assertThat(read(client, "{'kind':'Square','name':'tile'}", Figure.class).name)
                .isEqualTo("tile");
    }

    @Test
    void aRecordForOneBranchRefusesTheTagOfAnother() {
        record Square(String name) {}
        OpenApiClient client = client("{oneOf: [&Circle, &Square]}", SHAPES);
        assertThat(read(client, "{'kind':'Square','name':'tile'}", Square.class))
                .isEqualTo(new Square("tile"));
        assertThat(failure(client, "{'kind':'Circle','name':'coin'}", Square.class))
                .contains("'Circle' by its tag");
    }

    @Test
    void anotherSpellingIsLoggedWhereNoSchemaSettlesIt(CapturedOutput log) {
        record Address(String zipCode, String city) {}
        assertThat(read(client("{type: object}"), "{'zip_code':'1','city':'Ulm'}", Address.class))
                .isEqualTo(new Address(null, "Ulm"));
        assertThat(log.getAll()).contains("Address has the members [zipCode], which stay unset");
    }

    static class Closed {
        String name = "";
    }

    @Test
    void aClassWhoseFieldsTheMapperCannotReachIsLogged(CapturedOutput log) {
        read(client("{properties: {name: {type: string}}}"), "{'name':'Ann'}", Closed.class);
        assertThat(log.getAll()).contains("Closed has no member that the mapper can reach");
    }

    enum Status {
        SOLD,
        UNKNOWN_DEFAULT_OPEN_API
    }

    interface Statuses {
        void write(@Body Status status);
    }

    @Test
    void aGeneratedEnumMayHaveItsConstantForUnknownValues() {
        server.reply(Loopback.status(204));
        TypedClients.create(client("{enum: [sold]}"), Statuses.class).write(Status.SOLD);
        assertThat(server.last().text()).isEqualTo("\"sold\"");
    }

    @Test
    void secondsKeepTheirFractionWhereTheSchemaHasANumber() {
        record Seen(Instant at) {}
        bothWays(
                client("{properties: {at: {type: number, format: unixtime}}}"),
                new Seen(Instant.ofEpochMilli(1_700_000_000_500L)),
                "{'at':1700000000.5}");
    }

    @Test
    void aBufferIsReadFromEitherAlphabet() {
        record Key(ByteBuffer raw) {}
        assertThat(read(client("{properties: {raw: {type: string, format: base64url}}}"), "{'raw':'-_8'}", Key.class))
                .isEqualTo(new Key(ByteBuffer.wrap(new byte[] {-5, -1})));
    }

    @Test
    void aFractionIsNoStringOfAWholeFormat() {
        OpenApiClient client = client("{properties: {id: {type: string, format: int64}}}");
        assertThat(written(client, Map.of("id", 20.0))).isEqualTo("{'id':'20'}");
        assertThat(refusal(client, Map.of("id", 1.5))).contains("/id", "has a fraction");
    }
}
