package dev.openapiclient.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UrlsTest {
    /** The examples of RFC 3986, 5.4, and empty segments. */
    @ParameterizedTest
    @CsvSource({
        "g, http://a/b/c/g",
        "./g, http://a/b/c/g",
        "g/, http://a/b/c/g/",
        "/g, http://a/g",
        "//g, http://g",
        "?y, http://a/b/c/d;p?y",
        "#s, http://a/b/c/d;p?q#s",
        "'', http://a/b/c/d;p?q",
        "., http://a/b/c/",
        ".., http://a/b/",
        "../.., http://a/",
        "../../../g, http://a/g",
        "/./g, http://a/g",
        "/../g, http://a/g",
        "g.., http://a/b/c/g..",
        "./g/., http://a/b/c/g/",
        "g;x=1/../y, http://a/b/c/y",
        "g?y/../x, http://a/b/c/g?y/../x",
        "g:h, g:h",
        "g//h, http://a/b/c/g//h",
        "https://e//f/../g, https://e//g",
        "é%2F x, http://a/b/c/%C3%A9%2F%20x",
        "Ã©, http://a/b/c/%C3%A9"
    })
    void resolves(String reference, String target) {
        assertThat(Urls.resolve(URI.create("http://a/b/c/d;p?q"), reference)).hasToString(target);
    }

    @ParameterizedTest
    @CsvSource({
        "http://u:p@h/a?k=1, http://h/a",
        "http://u:p/w==@h/a, http://h/a",
        "http://u:p#w@h/a, http://h/a",
        "http://h:80/@me, http://h:80/@me",
        "http://[::1]/@me, http://[::1]/@me"
    })
    void showsNoUser(String url, String shown) {
        assertThat(Urls.shown(url)).isEqualTo(shown);
    }
}
