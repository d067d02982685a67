package dev.openapiclient.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import dev.openapiclient.testing.Apps;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.util.ObjectUtils;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;

/** Holds the settings, the records, the metadata and the docs to each other. */
class ReferenceTest {
    private static final Path ROOT = Path.of("..");
    private static final String DEFAULTS = "openapi.defaults.";

    private final Map<String, JsonNode> metadata = new TreeMap<>();

    @BeforeEach
    void readMetadata() {
        Json.MAPPER
                .readTree(Path.of("target/classes/META-INF/spring-configuration-metadata.json"))
                .get("properties")
                .forEach(each -> metadata.put(each.get("name").asString(), each));
    }

    @Test
    void everySettingIsAPropertyOfItsTypeThatStatesItsDefault() throws Exception {
        Set<String> others = metadata.keySet().stream()
                .filter(name -> name.startsWith(DEFAULTS))
                .map(name -> name.substring(DEFAULTS.length()))
                .collect(Collectors.toSet());
        for (Field field : Setting.class.getFields()) {
            Setting<?> setting = (Setting<?>) field.get(null);
            assertThat(others.remove(setting.name())).as(setting.name()).isTrue();
            JsonNode property = metadata.get(DEFAULTS + setting);
            ResolvableType type = ResolvableType.forField(field).getGeneric(0);
            assertThat(property.get("type").asString())
                    .startsWith(type.toClass().getName());
            String[] stated = property.get("description").asString().split(" Default: ");
            Object fallback = ObjectUtils.isEmpty(setting.fallback()) ? null : setting.fallback();
            assertThat(
                            stated.length == 1
                                    ? null
                                    : Property.convert(StringUtils.trimTrailingCharacter(stated[1], '.'), type, null))
                    .as(setting.name())
                    .isEqualTo(fallback);
        }
        assertThat(others)
                .containsOnly(
                        "credentials",
                        "on-status",
                        "after-response",
                        "web-client",
                        "previews",
                        "environments",
                        "operations");
    }

    /** Run with -Dreference.update=true to rewrite the tables. */
    @Test
    void theReferenceListsEveryPropertyAsTheMetadataDescribesIt() throws IOException {
        Path page = ROOT.resolve("docs/properties.md");
        String text = Files.readString(page).replace("\r\n", "\n");
        String expected = Pattern.compile("(?s)(<!-- (\\w+) -->\n).*?(<!-- end -->)")
                .matcher(text)
                .replaceAll(table -> Matcher.quoteReplacement(
                        table.group(1) + table(table.group(2).equals("client")) + table.group(3)));
        if (Boolean.getBoolean("reference.update")) {
            Files.writeString(page, expected);
        }
        assertThat(Files.readString(page))
                .contains("<!-- client -->", "<!-- application -->")
                .isEqualToNormalizingNewlines(expected);
        Stream.of(
                        CredentialsProperties.class,
                        ClientProperties.PreviewProperties.class,
                        BackgroundProperties.QueueProperties.class)
                .flatMap(record -> PropertyTree.keys(record).keySet().stream())
                .forEach(key -> assertThat(text).contains("." + key + "`"));
    }

    @Test
    void theYamlInTheDocsHasKnownKeysOnly() throws IOException {
        List<String> blocks = new ArrayList<>();
        try (Stream<Path> pages =
                Stream.concat(Stream.of(ROOT.resolve("README.md")), Files.list(ROOT.resolve("docs")))) {
            for (Path page :
                    pages.filter(each -> each.toString().endsWith(".md")).toList()) {
                Pattern.compile("(?s)```yaml\\R(openapi:.*?)```")
                        .matcher(Files.readString(page))
                        .results()
                        .forEach(block -> blocks.add(block.group(1)));
            }
        }
        assertThat(blocks).isNotEmpty().allSatisfy(yaml -> {
            GenericApplicationContext context = new GenericApplicationContext();
            Apps.yaml(yaml).initialize(context);
            assertThatCode(() -> PropertyTree.read(context.getEnvironment())).doesNotThrowAnyException();
            assertThat(Property.all(context.getEnvironment()))
                    .map(property -> property.name().replaceFirst("\\[\\d+]$", ""))
                    .filteredOn(name -> !name.matches("openapi\\.(clients|defaults|background\\.queues)\\..*"))
                    .isSubsetOf(metadata.keySet());
        });
    }

    private String table(boolean client) {
        return metadata.entrySet().stream()
                .filter(each -> each.getKey().startsWith(DEFAULTS) == client)
                .map(each -> "| `" + each.getKey().replace(DEFAULTS, "") + "` | "
                        + each.getValue().get("description").asString()
                        + (each.getValue().has("defaultValue")
                                ? " Default: "
                                        + each.getValue().get("defaultValue").asString() + "."
                                : "")
                        + " |\n")
                .collect(Collectors.joining("", "| Key | Meaning |\n|---|---|\n", ""));
    }
}
