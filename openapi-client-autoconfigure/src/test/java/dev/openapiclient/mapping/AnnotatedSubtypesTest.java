package dev.openapiclient.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.openapiclient.typed.TypedClients;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** The start-up check looks into the subtypes that Jackson's annotations list. */
@ExtendWith(OutputCaptureExtension.class)
class AnnotatedSubtypesTest extends WithEcho {
    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "pet_type")
    @JsonSubTypes(@JsonSubTypes.Type(value = Cat.class, name = "Cat"))
    interface Pet {}

    record Cat(int livesLeft, String nick) implements Pet {}

    interface Pets {
        Pet read();
    }

    private void start(String tag, String member) {
        String cat = "Cat: {properties: {%s: {type: string}, lives_left: {type: integer}, %s: {type: string}}}";
        TypedClients.create(
                client("{oneOf: [&Cat], discriminator: {propertyName: " + tag + "}}", cat.formatted(tag, member)),
                Pets.class);
    }

    @Test
    void aSubtypeThatFitsIsPassedInSilence(CapturedOutput log) {
        start("pet_type", "nick");
        assertThat(log.getAll()).doesNotContain("Pets.read");
    }

    @Test
    void aMemberThatTheBranchLacksIsWarnedOf(CapturedOutput log) {
        start("pet_type", "nickname");
        assertThat(log.getAll()).contains("Pets.read", "(Cat) has the member 'nick'", "nickname");
    }

    @Test
    void aTagThatTheDocumentLacksIsWarnedOf(CapturedOutput log) {
        start("petType", "nick");
        assertThat(log.getAll()).contains("has its tag in 'pet_type'", "petType");
    }
}
