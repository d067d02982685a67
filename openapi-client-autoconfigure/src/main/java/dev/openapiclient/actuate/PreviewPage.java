package dev.openapiclient.actuate;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.function.Supplier;
import org.springframework.core.io.ClassPathResource;

/** The page for browsers: one self-contained file, which asks the endpoint for JSON. */
final class PreviewPage {
    private static final Supplier<String> PAGE =
            org.springframework.util.function.SingletonSupplier.of(PreviewPage::assemble);

    private PreviewPage() {}

    /** @param depth how many segments of the page's URL follow the endpoint's own */
    static String html(int depth) {
        return PAGE.get().replace("{depth}", String.valueOf(depth));
    }

    private static String assemble() {
        String style = read("page.css");
        String script = read("page.js");
        // The policy lets this one script run and reach this origin only, whatever a document's text may hold.
        return read("page.html")
                .replace("{style-hash}", hash(style))
                .replace("{script-hash}", hash(script))
                .replace("{style}", style)
                .replace("{script}", script);
    }

    private static String read(String name) {
        try {
            return new ClassPathResource(name, PreviewPage.class)
                    .getContentAsString(UTF_8)
                    .replace("\r\n", "\n");
        } catch (IOException missing) {
            throw new UncheckedIOException(missing);
        }
    }

    private static String hash(String text) {
        try {
            return Base64.getEncoder()
                    .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
