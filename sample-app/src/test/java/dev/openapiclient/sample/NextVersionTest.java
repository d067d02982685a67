package dev.openapiclient.sample;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.scaffold.Scaffold;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Asks whether a version of the catalog's document would break the shop, with no application and no server. */
class NextVersionTest {
    private static final Path TODAY = Path.of("src/main/resources/api/books.yaml");

    private static void check(Path document) {
        Scaffold.main(new String[] {"--check", "--client", "books", "--spec", document.toString()});
    }

    @Test
    void todaysDocumentFits() {
        assertThatCode(() -> check(TODAY)).doesNotThrowAnyException();
    }

    @Test
    void aRenamedMemberIsFoundBeforeItIsDeployed(@TempDir Path folder) throws IOException {
        Path next = Files.writeString(
                folder.resolve("next.yaml"), Files.readString(TODAY).replace("price", "cost"));

        assertThatThrownBy(() -> check(next)).hasMessageContainingAll("Catalog does not fit", "'price'");
    }
}
