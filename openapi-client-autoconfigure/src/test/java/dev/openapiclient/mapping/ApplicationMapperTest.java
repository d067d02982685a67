package dev.openapiclient.mapping;

import static java.util.Collections.singletonMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.openapiclient.OpenApiClient;
import java.text.SimpleDateFormat;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.AbstractList;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.EnumNamingStrategies;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.ext.javatime.deser.LocalDateDeserializer;
import tools.jackson.databind.ext.javatime.ser.LocalDateSerializer;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.std.ToStringSerializer;

/** The application's mapper is set up for the application's own API, and another's document overrules it. */
class ApplicationMapperTest extends WithEcho {
    private static final String CRATE = """
            {properties: {wineName: {type: string}, bottle_count: {type: integer}, years: {items: {type: integer}},
              colour: {enum: [darkRed]}, filled_on: {type: string, format: date}, sealed_at: {type: string, format: date-time},
              opens_at: {type: string}, rests_for: {type: string}, labels: {type: object}}}""";

    enum Colour {
        DARK_RED
    }

    record Crate(
            String wineName,
            Long bottleCount,
            List<Long> years,
            Colour colour,
            LocalDate filledOn,
            Date sealedAt,
            LocalTime opensAt,
            Duration restsFor,
            Map<String, String> labels) {}

    static Stream<Named<Consumer<JsonMapper.Builder>>> habits() {
        DateTimeFormatter german = DateTimeFormatter.ofPattern("dd.MM.yyyy");
        return Stream.of(
                named("snake case", it -> it.propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)),
                named("Pascal case", it -> it.propertyNamingStrategy(PropertyNamingStrategies.UPPER_CAMEL_CASE)),
                named("enums in kebab case", it -> it.enumNamingStrategy(EnumNamingStrategies.KEBAB_CASE)),
                named("enums by index", it -> it.enable(EnumFeature.WRITE_ENUMS_USING_INDEX)),
                named("numbers as strings", it -> it.enable(JsonWriteFeature.WRITE_NUMBERS_AS_STRINGS)),
                named(
                        "longs as strings",
                        it -> it.addModule(new SimpleModule().addSerializer(Long.class, ToStringSerializer.instance))),
                named(
                        "longs in the shape of strings",
                        it -> it.withConfigOverride(
                                Long.class,
                                type -> type.setFormat(JsonFormat.Value.forShape(JsonFormat.Shape.STRING)))),
                named(
                        "timestamps",
                        it -> it.enable(
                                DateTimeFeature.WRITE_DATES_AS_TIMESTAMPS,
                                DateTimeFeature.WRITE_DURATIONS_AS_TIMESTAMPS)),
                named("a date format", it -> it.defaultDateFormat(new SimpleDateFormat("yyyy-MM-dd HH:mm"))),
                named(
                        "days of its own",
                        it -> it.addModule(new SimpleModule()
                                .addSerializer(LocalDate.class, new LocalDateSerializer(german))
                                .addDeserializer(LocalDate.class, new LocalDateDeserializer(german)))),
                named("root wrapping", it -> it.enable(SerializationFeature.WRAP_ROOT_VALUE)
                        .enable(DeserializationFeature.UNWRAP_ROOT_VALUE)),
                named(
                        "lists of one unwrapped",
                        it -> it.enable(SerializationFeature.WRITE_SINGLE_ELEM_ARRAYS_UNWRAPPED)),
                named("indentation", it -> it.enable(SerializationFeature.INDENT_OUTPUT)),
                named("no nulls", it -> it.changeDefaultPropertyInclusion(all -> JsonInclude.Value.ALL_NON_NULL)));
    }

    @ParameterizedTest
    @MethodSource("habits")
    void noHabitMakesTheWireDiffer(Consumer<JsonMapper.Builder> habit) {
        JsonMapper.Builder mapper = JsonMapper.builder();
        habit.accept(mapper);
        bothWays(
                build(document(CRATE, "").jsonMapper(mapper.build())),
                new Crate(
                        "Soave",
                        12L,
                        List.of(2019L),
                        Colour.DARK_RED,
                        LocalDate.of(2024, 3, 1),
                        Date.from(Instant.parse("2024-03-01T10:00:00Z")),
                        LocalTime.NOON,
                        Duration.ofHours(2),
                        singletonMap("shelf", null)),
                "{'wineName':'Soave','bottle_count':12,'years':[2019],'colour':'darkRed','filled_on':'2024-03-01',"
                        + "'sealed_at':'2024-03-01T10:00:00.000Z','opens_at':'12:00:00','rests_for':'PT2H',"
                        + "'labels':{'shelf':null}}");
    }

    @Test
    void whatADeserializerHandsBackToTheMapperIsGuided() {
        record Label(String wineName) {}
        record Direct(Label label) {}
        record Buffered(Label label) {}
        SimpleModule module = new SimpleModule()
                .addDeserializer(Direct.class, new ValueDeserializer<>() {
                    @Override
                    public Direct deserialize(JsonParser in, DeserializationContext context) {
                        return new Direct(in.readValueAs(Label.class));
                    }
                })
                .addDeserializer(Buffered.class, new ValueDeserializer<>() {
                    @Override
                    public Buffered deserialize(JsonParser in, DeserializationContext context) {
                        return new Buffered(context.readTreeAsValue(context.readTree(in), Label.class));
                    }
                });
        OpenApiClient client = build(document("{items: {properties: {wine_name: {}}}}", "")
                .jsonMapper(JsonMapper.builder().addModule(module).build()));
        String json = "[{'wine_name':'Soave'}]";
        assertThat(read(client, json, Direct[].class)).containsExactly(new Direct(new Label("Soave")));
        assertThat(read(client, json, Buffered[].class)).containsExactly(new Buffered(new Label("Soave")));
    }

    @Test
    void soIsAMemberThatItPicksOut() {
        record Label(String wineName) {}
        record Picked(Label label) {}
        SimpleModule module = new SimpleModule().addDeserializer(Picked.class, new ValueDeserializer<>() {
            @Override
            public Picked deserialize(JsonParser in, DeserializationContext context) {
                return new Picked(context.readTreeAsValue(context.readTree(in).get("the_label"), Label.class));
            }
        });
        OpenApiClient client = build(document("{properties: {the_label: {properties: {wine_name: {}}}}}", "")
                .jsonMapper(JsonMapper.builder().addModule(module).build()));
        assertThat(read(client, "{'the_label':{'wine_name':'a'}}", Picked.class))
                .isEqualTo(new Picked(new Label("a")));
    }

    @Test
    void aHabitOfLeavingOutDefaultsLosesNoValue() {
        record Stock(boolean open, int count, List<String> names, String note) {}
        JsonMapper mapper = JsonMapper.builder()
                .changeDefaultPropertyInclusion(all -> all.withValueInclusion(JsonInclude.Include.NON_DEFAULT))
                .build();
        assertThat(written(
                        build(document("{type: object}", "").jsonMapper(mapper)), new Stock(false, 0, List.of(), null)))
                .isEqualTo("{'open':false,'count':0,'names':[]}");
    }

    @Test
    void aListOfTheUsersOwnKeepsItsForm() {
        assertThat(written(client("{type: string}"), new Joined())).isEqualTo("'a,b'");
    }

    public static class Joined extends AbstractList<String> {
        @Override
        public String get(int index) {
            return index == 0 ? "a" : "b";
        }

        @Override
        public int size() {
            return 2;
        }

        @JsonValue
        public String text() {
            return String.join(",", this);
        }
    }

    @Test
    void itsOwnReaderOfTimesAndItsZoneStillCount() {
        record Day(Date on) {}
        SimpleModule module = new SimpleModule().addDeserializer(Instant.class, new ValueDeserializer<>() {
            @Override
            public Instant deserialize(JsonParser in, DeserializationContext context) {
                return in.getString().equals("epoch") ? Instant.EPOCH : Instant.MAX;
            }
        });
        JsonMapper mapper = JsonMapper.builder()
                .addModule(module)
                .defaultTimeZone(TimeZone.getTimeZone("Asia/Tokyo"))
                .build();
        assertThat(read(build(document("{type: string}", "").jsonMapper(mapper)), "'epoch'", Instant.class))
                .isEqualTo(Instant.EPOCH);
        OpenApiClient client =
                build(document("{properties: {'on': {format: date}}}", "").jsonMapper(mapper));
        assertThat(written(client, read(client, "{'on':'2024-03-01'}", Day.class)))
                .isEqualTo("{'on':'2024-03-01'}");
    }

    @Test
    void itsModulesStillServe() {
        record Money(long cents) {}
        record Price(Money netAmount) {}
        SimpleModule module = new SimpleModule()
                .addSerializer(Money.class, new ValueSerializer<>() {
                    @Override
                    public void serialize(Money money, JsonGenerator out, SerializationContext context) {
                        out.writeStartObject(money)
                                .writeNumberProperty("inCents", money.cents())
                                .writeEndObject();
                    }
                })
                .addDeserializer(Money.class, new ValueDeserializer<>() {
                    @Override
                    public Money deserialize(JsonParser in, DeserializationContext context) {
                        return new Money(context.readTree(in).path("inCents").asLong());
                    }
                });
        OpenApiClient client = build(document("{properties: {net_amount: {properties: {inCents: {maximum: 99}}}}}", "")
                .jsonMapper(JsonMapper.builder().addModule(module).build()));
        bothWays(client, new Price(new Money(5)), "{'net_amount':{'inCents':5}}");
        assertThat(refusal(client, new Price(new Money(100)))).contains("/net_amount/inCents");
    }
}
